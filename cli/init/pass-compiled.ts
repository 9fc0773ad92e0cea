import path from "node:path";
import ts from "typescript";
import type { PlannedCall } from "../../transformer/project/compile.js";
import { generatedPathOf } from "../generate/names.js";
import { compiledFor, generatedImportsOf } from "../generate/wiring.js";
import type { Project } from "../shared/project.js";
import type { Edits } from "./files/edits.js";
import type { Package } from "./files/package.js";
import { importAtEnd, insert, prepend, type Insertion } from "./files/source.js";
import { specifierOf } from "./module-style.js";

/** Gives the migrators that a project already has their generated code. */
export function passCompiled(
  edits: Edits,
  pkg: Package,
  { program, files, migrators }: Project,
): void {
  for (const file of files) {
    const calls = migrators.filter(({ node }) => node.getSourceFile() === file);
    const bare = calls.filter((call) => !isGivenCode(program, call));
    // Where a file is partly done, `generate` says what is missing.
    if (bare.length === 0 || generatedImportsOf(file).length > 0) continue;

    const local = hasIdentifier(file, "compiled") ? "instarCompiled" : "compiled";
    const from = specifierOf(generatedPathOf(file.fileName), pkg, program.getCompilerOptions());
    const imported = local === "compiled" ? local : `compiled as ${local}`;
    const insertions = bare.flatMap((call) => {
      const value = compiledFor(call, calls.length === 1, local);
      return addOption(call.node, value === "compiled" ? value : `compiled: ${value}`);
    });
    insertions.push(importAtEnd(file, `import { ${imported} } from ${JSON.stringify(from)};`));

    const name = path.resolve(file.fileName);
    // The compiler's text has no byte-order mark.
    const mark = edits.read(name).startsWith("\uFEFF") ? "\uFEFF" : "";
    edits.edit(name, mark + insert(file.text, insertions), "passes the generated code");
  }
}

function isGivenCode(program: ts.Program, { node }: PlannedCall): boolean {
  const [steps, options] = node.arguments;
  if (!steps) return true;
  const property =
    options && program.getTypeChecker().getTypeAtLocation(options).getProperty("compiled");
  return property !== undefined && !(property.flags & ts.SymbolFlags.Optional);
}

function addOption(call: ts.CallExpression, option: string): Insertion[] {
  const [steps, options] = call.arguments;
  if (!options) return [{ at: steps!.end, text: `, { ${option} }` }];
  if (ts.isObjectLiteralExpression(options)) return [prepend(options, options.properties, option)];
  if (options.getText() === "undefined")
    return [{ at: options.getStart(), text: `{ ${option} }`, replaces: options.getWidth() }];
  return [
    { at: options.getStart(), text: "{ ..." },
    { at: options.end, text: `, ${option} }` },
  ];
}

function hasIdentifier(node: ts.Node, name: string): boolean {
  if (ts.isIdentifier(node)) return node.text === name;
  return ts.forEachChild(node, (child) => hasIdentifier(child, name)) ?? false;
}
