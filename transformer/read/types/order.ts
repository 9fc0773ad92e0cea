/**
 * The checker lists a union's members, and the keys of a type mapped over one, in the order in which
 * it happened to meet them. These orders depend on the types alone, so generated code does too.
 */
import type ts from "typescript";
import { literalOf } from "./literals.js";

const KEY_DEPTH = 4;

export function orderedMembers(checker: ts.TypeChecker, union: ts.UnionType): ts.Type[] {
  return union.types
    .map((type) => ({ type, key: sortKey(checker, type, KEY_DEPTH) }))
    .sort((a, b) => compare(a.key, b.key))
    .map(({ type }) => type);
}

/** As declared, which puts inherited fields first: the order that stored data tends to have. */
export function orderedKeys(symbols: readonly ts.Symbol[]): ts.Symbol[] {
  return symbols.toSorted((a, b) => {
    const [left, right] = [a.declarations?.[0], b.declarations?.[0]];
    return (
      compare(left?.getSourceFile().fileName ?? "", right?.getSourceFile().fileName ?? "") ||
      (left?.pos ?? 0) - (right?.pos ?? 0) ||
      compare(a.name, b.name)
    );
  });
}

function compare(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

function sortKey(checker: ts.TypeChecker, type: ts.Type, depth: number): string {
  const literal = literalOf(checker, type);
  if (literal) {
    // People write `null` and `undefined` last.
    return `${literal.value == null ? "~" : ""}${String(literal.value)} ${typeof literal.value}`;
  }
  if (depth === 0) return "";
  const inner = (types: readonly ts.Type[]): string[] =>
    types.map((each) => sortKey(checker, each, depth - 1));
  if (type.isUnionOrIntersection()) return inner(type.types).sort().join();

  const name = (type.aliasSymbol ?? type.getSymbol())?.name;
  const typeArguments = type.aliasTypeArguments ?? (type as ts.TypeReference).typeArguments;
  if (checker.isTupleType(type) || (name !== undefined && !name.startsWith("__"))) {
    return `${name ?? ""}<${inner(typeArguments ?? []).join()}>`;
  }
  if (name === undefined) return checker.typeToString(type);
  const properties = type
    .getProperties()
    .map((each) => `${each.name}:${inner([checker.getTypeOfSymbol(each)]).join()}`);
  const indexes = inner(checker.getIndexInfosOfType(type).map((index) => index.type));
  return `{${[...properties.sort(), ...indexes].join()}}`;
}
