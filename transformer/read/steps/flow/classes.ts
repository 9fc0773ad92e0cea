/** Instances of the user's own classes, as objects that hold their methods. */
import ts from "typescript";
import { declarationOf } from "../../syntax/nodes.js";
import { Draft, create } from "./build.js";
import { closure } from "./functions.js";
import { write } from "./heap.js";
import { Frame, type Machine } from "./machine.js";
import { argumentAt, objectValue, type Call, type Value } from "./values.js";
import { isCalledImplicitly } from "./implicit-calls.js";
import { keyOf } from "./variables.js";

/** `new Name(…)`, if the class and its bases are plain enough to follow. */
export function construct(m: Machine, name: ts.Expression, call: Call): Value | undefined {
  const classes = lineageOf(m, name);
  if (!classes) return undefined;
  const members = classes.flatMap(({ members }) => members).filter((member) => !isStatic(member));
  const draft = new Draft("object");
  for (const method of members.filter(ts.isMethodDeclaration).filter(({ body }) => body)) {
    draft.set(method.name.getText(), { value: closure(m, method, m.module), optional: false });
  }
  const self = objectValue(create(m, call.node, draft));

  const constructor = members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
  constructor?.parameters.forEach((parameter, index) => {
    if (!ts.isParameterPropertyDeclaration(parameter, constructor)) return;
    write(m, self, keyOf(m, parameter.name), argumentAt(call, index), parameter);
  });
  const { frame } = m;
  m.frame = frame.memo(call.node, "fields", () => new Frame(classes[0], m.module));
  m.frame.receiver = self;
  for (const { name, initializer } of members.filter(ts.isPropertyDeclaration)) {
    if (initializer) write(m, self, keyOf(m, name), m.evaluate(initializer), initializer);
  }
  m.frame = frame;
  if (constructor) m.call(closure(m, constructor, m.module), { ...call, receiver: self });
  return self;
}

/** The class and its bases, the first base first. */
function lineageOf(m: Machine, name: ts.Expression): ts.ClassDeclaration[] | undefined {
  const found = declarationOf(m.checker, name);
  const isOwn = found && ts.isClassDeclaration(found) && ts.isSourceFile(found.parent);
  if (!isOwn || found.parent.isDeclarationFile || !isPlain(found)) return undefined;
  const base = found.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
  const bases = base ? lineageOf(m, base.types[0]!.expression) : [];
  return bases && [...bases, found];
}

function isPlain(node: ts.Node): boolean {
  const isDefaulted =
    ts.isParameter(node) &&
    node.initializer &&
    ts.isParameterPropertyDeclaration(node, node.parent);
  const isSpecial =
    node.kind === ts.SyntaxKind.SuperKeyword ||
    ts.isAccessor(node) ||
    ts.isDecorator(node) ||
    (ts.isClassElement(node) && isCalledImplicitly(node));
  const isAmbient = node.kind === ts.SyntaxKind.DeclareKeyword;
  return (
    !isSpecial && !isAmbient && !isDefaulted && !ts.forEachChild(node, (child) => !isPlain(child))
  );
}

function isStatic(member: ts.ClassElement): boolean {
  return Boolean(ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static);
}
