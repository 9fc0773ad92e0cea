import type ts from "typescript";
import type { Brand } from "../../../transformer/ir/shapes.js";
import { literalOf } from "./step-tables.js";

/** A version's entry in the option `checks`. Where no literal shows the entries, any that may exist. */
export function findCheck(
  checker: ts.TypeChecker,
  { arguments: [, options] }: ts.CallExpression,
  { model, version }: Brand,
): ts.Symbol | undefined {
  if (!options) return undefined;
  let type = checker.getTypeAtLocation(literalOf(checker, options) ?? options);
  let entry: ts.Symbol | undefined;
  for (const key of ["checks", model, version]) {
    entry = type.getNonNullableType().getProperty(key);
    if (!entry) return undefined;
    const literal = literalOf(checker, entry.valueDeclaration);
    type = literal ? checker.getTypeAtLocation(literal) : checker.getTypeOfSymbol(entry);
  }
  return entry;
}
