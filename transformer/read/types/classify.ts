import ts from "typescript";
import type { Brand, Leaf } from "../../ir/shapes.js";

export const TAG_KEY = "typia.tag";

const BRAND_KEY = "~version";

const OPAQUE_KEY = "~opaque";

/** Enough to tell one class from another. */
const TESTED_METHODS = 4;

/** Globals that Node's types declare, and in part the DOM's. */
const HOST_CLASSES = /^(?:Buffer|Blob|File)$/;

const NATIVES = /^(?:Date|ArrayBuffer|(?:Big)?(?:Int|Uint|Float)\d+(?:Clamped)?Array)$/;

export type Builtin =
  | { readonly kind: "native"; readonly name: string }
  | { readonly kind: "map" | "set"; readonly arguments: readonly ts.Type[] };

export function partsOf(type: ts.Type): readonly ts.Type[] {
  return type.isIntersection() ? type.types : [type];
}

export function alternativesOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

/** The class of the standard library that a type is, or extends. */
export function builtinOf(program: ts.Program, type: ts.Type): Builtin | undefined {
  for (const part of partsOf(type)) {
    const name = part.getSymbol()?.name ?? "";
    const declarations = part.getSymbol()?.declarations ?? [];
    const files = declarations.map((node) => node.getSourceFile());
    const isStandard = files.some((file) => program.isSourceFileDefaultLibrary(file));
    const isNodes = files.some(({ fileName }) => fileName.includes("/@types/node/"));
    if ((isStandard || isNodes) && HOST_CLASSES.test(name)) return { kind: "native", name };
    if (isStandard) {
      if (NATIVES.test(name)) return { kind: "native", name };
      const collection = /^(?:Readonly)?(Map|Set)$/.exec(name)?.[1];
      if (collection) {
        const typeArguments = program.getTypeChecker().getTypeArguments(part as ts.TypeReference);
        return { kind: collection === "Map" ? "map" : "set", arguments: typeArguments };
      }
    }
    for (const base of part.getBaseTypes() ?? []) {
      const inherited = builtinOf(program, base);
      if (inherited) return inherited;
    }
  }
  return undefined;
}

/** The properties that stand for data: no brand, no tag, and no symbol, which no store keeps. */
export function dataKeysOf(checker: ts.TypeChecker, type: ts.Type): ts.Symbol[] {
  return checker
    .getPropertiesOfType(type)
    .filter(
      ({ name, escapedName }) =>
        name !== BRAND_KEY && name !== TAG_KEY && !/^__[@#]/.test(escapedName as string),
    );
}

/** A property that the user added to a built-in collection, where no walk or store would see it. */
export function extraKeyOf(program: ts.Program, type: ts.Type): string | undefined {
  const checker = program.getTypeChecker();
  if (checker.isArrayType(type) || checker.isTupleType(type)) return undefined;
  const isOwn = ({ declarations = [], flags }: ts.Symbol): boolean =>
    !(flags & ts.SymbolFlags.Method) &&
    declarations.length > 0 &&
    declarations.every((node) => {
      const file = node.getSourceFile();
      return !program.isSourceFileDefaultLibrary(file) && !file.fileName.includes("/@types/node/");
    });
  const isBrand = ({ name }: ts.Symbol): boolean =>
    /^_*brand_*$/i.test(name) && name.startsWith("_");
  return dataKeysOf(checker, type).find((key) => isOwn(key) && !isBrand(key))?.name;
}

/** A type's methods, which mark it as a class: `RegExp`, `URL`, a driver's `ObjectId`. */
export function methodsOf(checker: ts.TypeChecker, type: ts.Type): ts.Symbol[] {
  return dataKeysOf(checker, type).filter(
    ({ flags, valueDeclaration }) =>
      flags & ts.SymbolFlags.Method &&
      !(valueDeclaration && ts.isObjectLiteralExpression(valueDeclaration.parent)),
  );
}

/** The shape of an `Opaque<T>`. */
export function opaqueOf(checker: ts.TypeChecker, type: ts.Type): Leaf | undefined {
  if (!checker.getPropertyOfType(type, OPAQUE_KEY)) return undefined;
  const inner = partsOf(type).filter((part) => !checker.getPropertyOfType(part, OPAQUE_KEY));
  const methods = methodsOf(checker, type)
    .filter(({ flags, name }) => !(flags & ts.SymbolFlags.Optional) && !(name in Object.prototype))
    .map(({ name }) => name)
    .sort()
    .slice(0, TESTED_METHODS);
  const name = `Opaque<${inner.map((part) => checker.typeToString(part)).join(" & ")}>`;
  return methods.length > 0
    ? { kind: "native", name, methods }
    : { kind: "unknown", written: "object" };
}

/** The brands that a type carries, or `undefined` if one is not made of literals. */
export function brandsOf(checker: ts.TypeChecker, type: ts.Type): Brand[] | undefined {
  const property = checker.getPropertyOfType(type, BRAND_KEY);
  if (!property) return [];
  const brand = checker.getNonNullableType(checker.getTypeOfSymbol(property));
  if (brand.flags & ts.TypeFlags.Never) return [];
  const options = alternativesOf(brand);
  if (!options.every((option) => option.isStringLiteral())) return undefined;
  return options.map(({ value }) => {
    const at = value.lastIndexOf("@");
    return { model: value.slice(0, at), version: value.slice(at + 1) };
  });
}

export function isUnresolved(type: ts.Type): boolean {
  const { intrinsicName } = type as { intrinsicName?: string };
  return Boolean(type.flags & ts.TypeFlags.Any) && intrinsicName !== "any";
}
