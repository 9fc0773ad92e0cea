/** What the declaration of a function shows that it can do with its arguments. */
import ts from "typescript";
import { parametersOf } from "../../syntax/nodes.js";
import { alternativesOf } from "../../types/classify.js";
import type { Machine } from "./machine.js";

export const NULLISH = ts.TypeFlags.VoidLike | ts.TypeFlags.Null;

export const PRIMITIVE =
  ts.TypeFlags.StringLike |
  ts.TypeFlags.NumberLike |
  ts.TypeFlags.BooleanLike |
  ts.TypeFlags.BigIntLike |
  ts.TypeFlags.ESSymbolLike |
  NULLISH |
  ts.TypeFlags.Never;

/** The overload that the checker chose or, for a function that is passed on, its only one. */
export function signatureOf(m: Machine, type: ts.Type, node: ts.Node): ts.Signature | undefined {
  const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
  const resolved = ts.isCallLikeExpression(node) ? m.checker.getResolvedSignature(node) : undefined;
  const isOwn = signatures.some(({ declaration }) => declaration === resolved?.declaration);
  if (isOwn) return resolved;
  const returns = new Set(signatures.map((signature) => signature.getReturnType()));
  return returns.size === 1 ? signatures[0] : undefined;
}

/** The name of the interface or namespace that holds a declaration. */
export function ownerOf(declaration: ts.Node | undefined): string {
  const owner = ts.findAncestor(
    declaration,
    (each) => ts.isInterfaceDeclaration(each) || ts.isModuleDeclaration(each),
  ) as ts.InterfaceDeclaration | undefined;
  return owner?.name.text ?? "";
}

/** A function's own type parameters, and those of the class or interface around it. */
export function typeParametersOf(node: ts.Node | undefined): ts.TypeParameterDeclaration[] {
  if (!node) return [];
  const { typeParameters = [] } = node as Partial<ts.SignatureDeclaration>;
  return [...typeParameters, ...typeParametersOf(node.parent)];
}

/** With `T extends { amount: number }`, a function can change a `T` and not only pass it on. */
export function knowsFields(m: Machine, declaration: ts.Node): boolean {
  return typeParametersOf(declaration).some(
    ({ constraint }) => constraint && namesFields(m, m.checker.getTypeFromTypeNode(constraint)),
  );
}

/** Whether a type, or that of its elements, has fields that hold data. */
export function namesFields(m: Machine, type: ts.Type, seen = new Set<ts.Type>()): boolean {
  if (seen.has(type)) return false;
  seen.add(type);
  if (type.isUnionOrIntersection()) return type.types.some((each) => namesFields(m, each, seen));
  if (!(type.flags & ts.TypeFlags.Object)) return false;
  const element = type.getNumberIndexType() ?? type.getStringIndexType();
  if (element) return namesFields(m, element, seen);
  const holdsData = (key: ts.Symbol): boolean =>
    key.name !== "length" && m.checker.getTypeOfSymbol(key).getCallSignatures().length === 0;
  return type.getProperties().some(holdsData);
}

/** The type that the argument at `index` is declared with, before any inference. */
export function parameterTypeAt(
  m: Machine,
  declaration: ts.SignatureDeclaration | undefined,
  index: number,
): ts.Type {
  const parameters = declaration ? parametersOf(declaration) : [];
  const last = parameters.at(-1);
  const parameter = parameters[index] ?? (last?.dotDotDotToken && last);
  const type = parameter && m.checker.getTypeAtLocation(parameter);
  return (parameter?.dotDotDotToken ? type?.getNumberIndexType() : type) ?? m.checker.getAnyType();
}

/**
 * Whether a parameter only says which values to take or how to order them: a count, a key, or a
 * callback whose answer has no type with which to become part of the result.
 */
export function isSelector(m: Machine, type: ts.Type): boolean {
  const { checker } = m;
  const options = alternativesOf(type)
    .flatMap((each) =>
      checker.isArrayType(each) ? alternativesOf(each.getNumberIndexType()!) : each,
    )
    .flatMap((each) => alternativesOf(checker.getBaseConstraintOfType(each) ?? each))
    .filter(({ flags }) => !(flags & NULLISH));
  const answers = options.flatMap((each) => each.getCallSignatures());
  const isOpen = ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Instantiable;
  const mayHoldData = (each: ts.Type): boolean =>
    Boolean(each.flags & isOpen) || checker.isArrayLikeType(each) || namesFields(m, each);
  return (
    (answers.length > 0 || options.some(({ flags }) => flags & PRIMITIVE)) &&
    options.every(({ flags }) => !(flags & isOpen)) &&
    answers
      .flatMap((each) => alternativesOf(each.getReturnType()))
      .every((each) => each.flags & ts.TypeFlags.Unknown || !mayHoldData(each))
  );
}

/** Whether a parameter takes values as a logger's do: with a type that gives no way to write to them. */
export function isOnlyPassed(
  m: Machine,
  declaration: ts.SignatureDeclaration,
  index: number,
): boolean {
  const type = parameterTypeAt(m, declaration, index);
  const isRest = (declaration.parameters[index] ?? declaration.parameters.at(-1))?.dotDotDotToken;
  if (type.flags & ts.TypeFlags.Any) return Boolean(isRest);
  return alternativesOf(type).every(
    (each) =>
      !(each.flags & ts.TypeFlags.Instantiable) &&
      !m.checker.isArrayLikeType(each) &&
      !namesFields(m, each),
  );
}
