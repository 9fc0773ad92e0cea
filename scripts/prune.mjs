import { existsSync, readFileSync, readdirSync, rmSync } from "node:fs";
import path from "node:path";

/** Removes the declaration files of `dist` that no entry point leads to. */
export function pruneDeclarations() {
  const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
  const declarationOf = (script) => path.normalize(script).replace(/\.js$/, ".d.ts");
  const entries = Object.values(exports).flatMap((each) =>
    typeof each === "string" ? each : Object.values(each),
  );
  const reached = new Set(entries.map(declarationOf).filter((file) => file.endsWith(".d.ts")));
  for (const file of reached) {
    if (!existsSync(file)) continue;
    for (const [, name] of readFileSync(file, "utf8").matchAll(/"(\.\.?\/[^"]+\.js)"/g)) {
      reached.add(declarationOf(path.join(path.dirname(file), name)));
    }
  }
  for (const name of readdirSync("dist", { recursive: true })) {
    const file = path.join("dist", name);
    if (file.endsWith(".d.ts") && !reached.has(file)) rmSync(file);
  }
}
