import path from "node:path";
import ts from "typescript";
import type { PlannedCall } from "../../transformer/project/compile.js";

/** `models.ts` and `models.tsx` give `models.instar.ts`; `.mts` and `.cts` stay what they are. */
export function generatedPathOf(source: string): string {
  return path.resolve(source).replace(/\.([cm]?)[jt]sx?$/, ".instar.$1ts");
}

/** The files for which `generated` would be written. */
export function sourcePathsOf(generated: string): string[] {
  const source = generated.replace(/\.instar(\.[cm]?ts)$/, "$1");
  return source.endsWith(".ts") ? [source, `${source}x`] : [source];
}

export function isGeneratedPath(path: string): boolean {
  return /\.instar\.[cm]?ts$/.test(path);
}

/** The generated file that an import in `source` names, whether or not it exists. */
export function generatedPathIn(specifier: string, source: string): string | undefined {
  const match = /^(\.\.?\/.*\.instar)(?:\.([cm]?)[jt]s)?$/.exec(specifier);
  if (!match) return undefined;
  return path.resolve(path.dirname(source), `${match[1]}.${match[2] ?? ""}ts`);
}

/**
 * What tells a migrator from the others in its file: the name of the nearest declaration around it.
 * A position would not do, since moving a call would hand it another's validators.
 */
export function nameOf({ node }: PlannedCall): string {
  for (let at: ts.Node = node; !ts.isSourceFile(at); at = at.parent) {
    const isHolder =
      ts.isVariableDeclaration(at) ||
      ts.isFunctionDeclaration(at) ||
      ts.isObjectLiteralElement(at) ||
      ts.isClassElement(at);
    const name = isHolder ? ts.getNameOfDeclaration(at as ts.Declaration) : undefined;
    if (name && (ts.isMemberName(name) || ts.isStringLiteral(name))) return name.text;
  }
  return "default";
}
