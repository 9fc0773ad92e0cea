/** Next.js and jest, whose configs go through a `withInstar`. */
import path from "node:path";
import {
  addToJestConfig,
  type JestConfig,
} from "../../../transformer/hosts/loaders/jest-config.js";
import type { Edits } from "../files/edits.js";
import type { Package } from "../files/package.js";
import { parse, wrapExport } from "../files/source.js";

type Tool = "next" | "jest";

const EXTENSIONS = ["js", "mjs", "ts", "cjs", "mts", "cts"];

export function setUpNext(edits: Edits, pkg: Package): void {
  wrapConfig(edits, pkg, "next");
}

export function setUpJest(edits: Edits, pkg: Package): void {
  const json = path.join(pkg.root, "jest.config.json");
  if (edits.exists(json)) editJestJson(edits, json, [], edits.readJson(json));
  else if (pkg.manifest.jest) editJestJson(edits, pkg.manifestPath, ["jest"], pkg.manifest.jest);
  else wrapConfig(edits, pkg, "jest");
}

function wrapConfig(edits: Edits, pkg: Package, tool: Tool): void {
  const module = `instar/${tool}`;
  const pathOf = (extension: string): string => path.join(pkg.root, `${tool}.config.${extension}`);
  const file = EXTENSIONS.map(pathOf).find((each) => edits.exists(each));
  if (!file) {
    const config = tool === "jest" ? firstJestConfig(pkg) : "{}";
    const text = `import { withInstar } from "${module}";\n\nexport default withInstar(${config});\n`;
    return edits.create(pathOf("mjs"), text);
  }
  const text = edits.read(file);
  if (text.includes(module)) return;
  const edited = wrapExport(parse(file, text), module);
  if (edited) return edits.edit(file, edited, "added withInstar");
  edits.todo.push(
    `In ${path.relative(".", file)}, pass the config through withInstar of "${module}".`,
  );
}

function firstJestConfig({ packages }: Package): string {
  if (packages.has("ts-jest")) return '{ preset: "ts-jest" }';
  return packages.has("@swc/jest")
    ? String.raw`{ transform: { "\\.[jt]sx?$": "@swc/jest" } }`
    : "{}";
}

function editJestJson(edits: Edits, file: string, at: readonly string[], config: JestConfig): void {
  let edited: JestConfig;
  try {
    edited = addToJestConfig(config, path.dirname(file));
  } catch {
    const name = path.relative(".", file);
    return void edits.todo.push(`Install the jest preset of ${name}, and run this again.`);
  }
  const key = config.projects ? "projects" : "transform";
  if (JSON.stringify(edited[key]) === JSON.stringify(config[key])) return;
  edits.setJson(file, [...at, key], edited[key], "jest now runs instar/jest first");
}
