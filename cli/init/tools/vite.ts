import path from "node:path";
import ts from "typescript";
import type { Edits } from "../files/edits.js";
import type { Package } from "../files/package.js";
import { importAtTop, insert, parse, prepend, type Insertion } from "../files/source.js";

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
  const edited = withPlugin(parse(file, text));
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
  let added: Insertion;
  if (!plugins) added = prepend(config, config.properties, "plugins: [instar()]");
  else if (ts.isPropertyAssignment(plugins) && ts.isArrayLiteralExpression(plugins.initializer)) {
    added = prepend(plugins.initializer, plugins.initializer.elements, "instar()");
  } else return undefined;
  return insert(file.text, [importAtTop(file, IMPORT), added]);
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
