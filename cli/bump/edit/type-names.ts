/** `UserV2`, `UserV2_1` and `user_v2` name a version. `User` and `IPv4` do not. */
const SUFFIX = /^(.+?)(_?V|_v)\d+(?:_\d+)*$/;

export function hasVersionSuffix(name: string): boolean {
  return SUFFIX.test(name);
}

/** Names for a type at a version, shortest first: `UserV2`, `UserV2_0`, `UserV2_0_0`. */
export function versionedNames(name: string, version: string): string[] {
  const [, stem = name, marker = "V"] = SUFFIX.exec(name) ?? [];
  const parts = version.split(".");
  return [1, 2, 3]
    .filter((length) => parts.slice(length).every((part) => part === "0"))
    .map((length) => stem + marker + parts.slice(0, length).join("_"));
}
