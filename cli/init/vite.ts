import path from "node:path";
import ts from "typescript";
import type { Edits } from "./edits.js";
import type { Package } from "./package.js";

type Tool = "vite" | "vitest";

const EXTENSIONS = ["js", "mjs", "ts", "cjs", "mts", "cts"];

const IMPORT = 'import instar from "instar/vite";';

export function findViteConfig(edits: Edits, { root }: Package, tool: Tool): string | undefined {
  return EXTENSIONS.map((extension) => path.join(root, `${tool}.config.${extension}`)).find(
    (file) => edits.exists(file),
  );
}

export function hasVitePlugin(config: string): boolean {
  return config.includes("instar/vite");
}

/** Adds the plugin to the config that a tool reads. vitest falls back on Vite's. */
export function setUpVite(edits: Edits, pkg: Package, tool: Tool): void {
  const file = findViteConfig(edits, pkg, tool) ?? findViteConfig(edits, pkg, "vite");
  if (!file) {
    const config = `${IMPORT}\n\nexport default { plugins: [instar()] };\n`;
    return edits.create(path.join(pkg.root, `${tool}.config.mjs`), config);
  }
  const text = edits.read(file);
  const extendsVite = tool === "vitest" && text.includes("./vite.config");
  if (hasVitePlugin(text) || extendsVite) return;
  const edited = withPlugin(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true));
  if (edited) edits.edit(file, edited, "added the plugin");
  else
    edits.todo.push(
      `In ${path.relative(".", file)}, add \`${IMPORT}\` and put instar() in plugins.`,
    );
}

/** `undefined` unless the config is written out plainly enough to be sure of the edit. */
function withPlugin(file: ts.SourceFile): string | undefined {
  const exported = file.statements.find(ts.isExportAssignment);
  const config = exported && !exported.isExportEquals && objectOf(exported.expression);
  if (!config || /\binstar\s*[,=(]|import instar\b/.test(file.text)) return undefined;

  const index = config.properties.findLastIndex(
    (each) => ts.isSpreadAssignment(each) || each.name.getText().replace(/["']/g, "") === "plugins",
  );
  const plugins = config.properties[index];
  let text: string;
  if (!plugins) text = prepend(config, config.properties, "plugins: [instar()]");
  else if (ts.isPropertyAssignment(plugins) && ts.isArrayLiteralExpression(plugins.initializer)) {
    text = prepend(plugins.initializer, plugins.initializer.elements, "instar()");
  } else return undefined;

  const first = file.statements.find(ts.isImportDeclaration);
  const isBefore = first && first.pos < exported.pos;
  const at = (isBefore ? first : file.statements[0]!).getStart();
  const quoted = first?.moduleSpecifier.getText().startsWith("'")
    ? IMPORT.replaceAll('"', "'")
    : IMPORT;
  const line = first && !first.getText().endsWith(";") ? quoted.slice(0, -1) : quoted;
  return text.slice(0, at) + line + (text.includes("\r\n") ? "\r\n" : "\n") + text.slice(at);
}

/** The object in `{…}`, `defineConfig({…})`, `defineConfig(() => ({…}))` and the like. */
function objectOf(node: ts.Node): ts.ObjectLiteralExpression | undefined {
  if (ts.isObjectLiteralExpression(node)) return node;
  if (ts.isParenthesizedExpression(node) || ts.isSatisfiesExpression(node)) {
    return objectOf(node.expression);
  }
  if (ts.isArrowFunction(node)) return objectOf(node.body);
  const isDefinition = ts.isCallExpression(node) && node.expression.getText() === "defineConfig";
  return isDefinition && node.arguments[0] ? objectOf(node.arguments[0]) : undefined;
}

/** The file's text with `item` first in a list, on a line of its own if the others are. */
function prepend(list: ts.Node, items: readonly ts.Node[], item: string): string {
  const { text } = list.getSourceFile();
  const at = list.getStart() + 1;
  const [space] = /^\s*/.exec(text.slice(at))!;
  const rest = items.length === 0 ? "" : space === "" ? ", " : ",";
  return text.slice(0, at) + space + item + rest + text.slice(at);
}
