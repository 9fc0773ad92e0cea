/** Turns generated text into a node for the compiler to print. */
import ts from "typescript";

export function expressionFor(text: string, settings: ts.CompilerOptions): ts.Expression {
  // With nothing to lower, parsing and printing the text would only slow the build.
  // The printer writes an identifier's text as it is.
  if ((settings.target ?? ts.ScriptTarget.ES5) >= ts.ScriptTarget.ES2022)
    return ts.factory.createIdentifier(text);
  return parseExpression(targetsES5(settings) ? lowerToES5(text) : text);
}

function targetsES5({ target, module = ts.ModuleKind.None }: ts.CompilerOptions): boolean {
  if (target !== undefined) return target === ts.ScriptTarget.ES5;
  const isNode = module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  return !isNode && ts.versionMajorMinor.startsWith("5.");
}

/**
 * The host would get this wrong, and say nothing: it lowers block scopes by asking a checker that
 * has never seen our code, and by default takes all that `for…of` visits for an array.
 */
function lowerToES5(expression: string): string {
  const { outputText } = ts.transpileModule(`var compiled = ${expression};`, {
    compilerOptions: { target: ts.ScriptTarget.ES5, downlevelIteration: true },
  });
  return `(function () {\n${outputText}\nreturn compiled;\n})()`;
}

/** Parses generated code into nodes with no positions, which the printer would look up in the user's file. */
function parseExpression(text: string): ts.Expression {
  const source = `(${text})`;
  const file = ts.createSourceFile("", source, ts.ScriptTarget.Latest, false, ts.ScriptKind.JS);
  const nowhere = { pos: -1, end: -1 };
  const kept = ts.NodeFlags.BlockScoped | ts.NodeFlags.OptionalChain;
  const detach = (node: ts.Node): void => {
    ts.setTextRange(node, nowhere);
    (node as { flags: ts.NodeFlags }).flags = (node.flags & kept) | ts.NodeFlags.Synthesized;
    ts.forEachChild(node, detach, (nodes) => ts.setTextRange(nodes, nowhere).forEach(detach));
  };
  const { expression } = file.statements[0] as ts.ExpressionStatement;
  detach(expression);
  return (expression as ts.ParenthesizedExpression).expression;
}
