import ts from "typescript";

/**
 * Every source that can change the code generated for `file`: what it imports, however indirectly,
 * and what reaches it with no import.
 */
export function inputsOf(program: ts.Program, file: ts.SourceFile): Set<ts.SourceFile> {
  const checker = program.getTypeChecker();
  const inputs = new Set([file, ...ambientFiles(program)]);
  for (const input of inputs) {
    for (const specifier of specifiersOf(input)) {
      const declarations = checker.getSymbolAtLocation(specifier)?.declarations ?? [];
      for (const declaration of declarations) inputs.add(declaration.getSourceFile());
    }
  }
  return inputs;
}

/** Scripts, and modules that add to the global scope or to other modules. */
function ambientFiles(program: ts.Program): ts.SourceFile[] {
  const reachesOut = (node: ts.Statement): boolean =>
    ts.isNamespaceExportDeclaration(node) ||
    (ts.isModuleDeclaration(node) &&
      (ts.isStringLiteral(node.name) || (node.flags & ts.NodeFlags.GlobalAugmentation) !== 0));
  return program
    .getSourceFiles()
    .filter((file) =>
      ts.isExternalModule(file)
        ? file.statements.some(reachesOut)
        : !file.fileName.endsWith(".json"),
    );
}

/** The compiler's own list, which has `import("…")` types too. It is left out of its declarations. */
function specifiersOf(file: ts.SourceFile): readonly ts.StringLiteralLike[] {
  return (file as ts.SourceFile & { imports: readonly ts.StringLiteralLike[] }).imports;
}
