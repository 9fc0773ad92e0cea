import path from "node:path";
import ts from "typescript";
import type { PlannedCall } from "../../project/compile.js";
import { INSTAR_ROOT, isInstalled, realPathOf } from "../../project/disk.js";
import { inputsOf } from "../../read/inputs.js";

/** Constraint tags and the platform's types, whose meaning no upgrade changes. */
const STABLE_PACKAGES = /\/node_modules\/(?:typia|@typia|@types\/node|typescript)\//;

/**
 * A source that a file's migrators depend on, and whose edits `tsc -b` would not notice. It looks
 * only at a project's own files, and at the declarations of those that it refers to directly.
 */
export function findUntrackedInput(
  program: ts.Program,
  file: ts.SourceFile,
  calls: readonly PlannedCall[],
): string | undefined {
  const outputs = (program.getResolvedProjectReferences() ?? []).flatMap((reference) => {
    const config = reference?.commandLine;
    const sources = config?.fileNames.filter((name) => !/\.d\.[cm]?ts$/.test(name)) ?? [];
    return sources.flatMap((name) =>
      name.endsWith(".json") ? name : ts.getOutputFileNames(config!, name, false),
    );
  });
  const tracked = new Set([...program.getRootFileNames(), ...outputs].map(realPathOf));
  const candidates = [
    ...[...inputsOf(program, file)].filter(({ fileName }) => !isInstalled(fileName)),
    ...filesDeclaring(program, calls),
  ];
  return candidates.find(
    (each) => !isStable(program, each) && !tracked.has(realPathOf(each.fileName)),
  )?.fileName;
}

function isStable(program: ts.Program, file: ts.SourceFile): boolean {
  return (
    program.isSourceFileDefaultLibrary(file) ||
    STABLE_PACKAGES.test(file.fileName) ||
    path.resolve(file.fileName).startsWith(path.join(INSTAR_ROOT, "dist"))
  );
}

/** The files of all that the models' types name, at any distance. */
function filesDeclaring(program: ts.Program, calls: readonly PlannedCall[]): ts.SourceFile[] {
  const checker = program.getTypeChecker();
  const declarations = new Set<ts.Node>(calls.flatMap(({ node }) => node.typeArguments?.[0] ?? []));
  const visit = (node: ts.Node): void => {
    const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    const isAlias = symbol && symbol.flags & ts.SymbolFlags.Alias;
    const found = (isAlias ? checker.getAliasedSymbol(symbol) : symbol)?.declarations ?? [];
    if (!found.some((each) => isStable(program, each.getSourceFile()))) {
      // The member of a namespace is visited by its own name.
      const isNamespace = (each: ts.Node): boolean =>
        ts.isSourceFile(each) || ts.isModuleDeclaration(each);
      for (const each of found) if (!isNamespace(each)) declarations.add(each);
    }
    ts.forEachChild(node, visit);
  };
  for (const declaration of declarations) visit(declaration);
  return [...new Set([...declarations].map((each) => each.getSourceFile()))];
}
