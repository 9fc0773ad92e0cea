/** Patterns are compiled without flags here, and with `u` by JSON Schema, which is stricter. */

const CASINGS: Readonly<Record<string, string>> = {
  Uppercase: String.raw`^\P{Changes_When_Uppercased}*$`,
  Lowercase: String.raw`^\P{Changes_When_Lowercased}*$`,
  Capitalize: String.raw`^(?!\p{Changes_When_Uppercased})`,
  Uncapitalize: String.raw`^(?!\p{Changes_When_Lowercased})`,
};

export function casingPattern(casing: string): string {
  return CASINGS[casing]!;
}

/** An equivalent pattern that is valid with the `u` flag, or `undefined` if none is found. */
export function portablePattern(source: string): string | undefined {
  const escapes: string[] = source.match(/\\./gs) ?? [];
  // Without `u`, `\p{L}` is the text "p{L}".
  if (escapes.includes("\\p") || escapes.includes("\\P") || source.includes("\\u{"))
    return undefined;
  const rewritten = source.replace(/\\([dsw])-|\\(.)/gis, (whole, set?: string, char?: string) => {
    if (set) return `\\${set}\\x2d`;
    if (char === "-") return String.raw`\x2d`;
    return /[\^$\\.*+?()[\]{}|/a-z\d]/i.test(char!) ? whole : char!;
  });
  return [source, rewritten].find(isPortable);
}

function isPortable(source: string): boolean {
  try {
    new RegExp(source, "u");
    return true;
  } catch {
    return false;
  }
}

export function exactly(texts: readonly string[]): string {
  return `^(?:${texts.map((text) => text.replace(/[\^$\\.*+?()[\]{}|/]/g, "\\$&")).join("|")})$`;
}

/** Matches where each of `wanted` does, and none of `unwanted`. */
export function combine(wanted: readonly string[], unwanted: readonly string[]): string {
  if (wanted.length === 1 && unwanted.length === 0) return wanted[0]!;
  const anywhere = (pattern: string): string => String.raw`[\s\S]*?(?:${pattern})`;
  return [
    "^",
    ...unwanted.map((pattern) => `(?!${anywhere(pattern)})`),
    ...wanted.map((pattern) => `(?=${anywhere(pattern)})`),
  ].join("");
}
