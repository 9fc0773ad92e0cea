import path from "node:path";
import ts from "typescript";

/** The version of a package, as code in `folder` would find it. */
export function installedVersion(
  name: string,
  folder: string,
  system: ts.System = ts.sys,
): string | undefined {
  const manifest = ts.findConfigFile(
    folder,
    (file) => system.fileExists(file),
    path.posix.join("node_modules", name, "package.json"),
  );
  const text = manifest && system.readFile(manifest);
  return text ? (JSON.parse(text) as { version?: string }).version : undefined;
}
