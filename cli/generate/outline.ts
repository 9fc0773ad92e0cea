/** Spells out `Outline<Models>` (src/types/generated.ts), as the compiler evaluates it for a call. */
import ts from "typescript";
import { quote } from "../../transformer/emit/code/code.js";

/** How deep to look for a difference between two members of a union, to put them in order. */
const SORT_DEPTH = 3;

/** The outlines of one generated file. Each object is an interface, so that it may hold itself. */
export class Outlines {
  private readonly names = new Map<ts.Type, string>();

  constructor(private readonly checker: ts.TypeChecker) {}

  /** The type of the `compiled` that fits a call. */
  compiledTypeOf(call: ts.CallExpression): string {
    const outline = this.outlineOf(call);
    return outline ? `Generated<${this.print(outline)}>` : "Compiled";
  }

  /** The declarations of all that the types so far refer to. */
  declarations(): string[] {
    if (this.names.size === 0) return [];
    const lines = [
      'interface Generated<Models> extends Compiled { readonly "~models"?: (models: Models) => Models }',
    ];
    for (const [type, name] of this.names) {
      lines.push(`interface ${name} ${this.members(type, (each) => this.print(each))}`);
    }
    return lines;
  }

  /** A call with no options has none. It is not given the generated code either. */
  private outlineOf(call: ts.CallExpression): ts.Type | undefined {
    const { checker } = this;
    const typeOf = (symbol: ts.Symbol | undefined): ts.Type | undefined =>
      symbol && checker.getTypeOfSymbol(symbol).getNonNullableType();
    const options = typeOf(checker.getResolvedSignature(call)?.parameters[1]);
    const compiled = typeOf(options?.getProperty("compiled"));
    return typeOf(compiled?.getProperty("~models"))?.getCallSignatures()[0]?.getReturnType();
  }

  private print(type: ts.Type): string {
    if (type.isUnion()) {
      const keyed = type.types.map((each) => [this.sortKey(each, SORT_DEPTH), each] as const);
      const sorted = keyed.sort(([a], [b]) => (a < b ? -1 : Number(a > b)));
      return sorted.map(([, each]) => this.print(each)).join(" | ");
    }
    if (!(type.flags & ts.TypeFlags.Object)) return this.scalar(type);
    if (!this.names.has(type)) this.names.set(type, `T${this.names.size + 1}`);
    return this.names.get(type)!;
  }

  /** The compiler's own order of a union differs between its versions. */
  private sortKey(type: ts.Type, depth: number): string {
    if (type.isUnion())
      return type.types
        .map((each) => this.sortKey(each, depth))
        .sort()
        .join();
    if (!(type.flags & ts.TypeFlags.Object)) return this.scalar(type);
    return depth === 0 ? "" : this.members(type, (each) => this.sortKey(each, depth - 1));
  }

  private members(type: ts.Type, print: (type: ts.Type) => string): string {
    const members = type
      .getProperties()
      .toSorted((a, b) => (a.name < b.name ? -1 : 1))
      .map((each) => `${quote(each.name).text}: ${print(this.checker.getTypeOfSymbol(each))}`);
    return `{ ${members.join("; ")} }`;
  }

  /** What is neither a literal nor `never` could not be evaluated, and is left unchecked. */
  private scalar(type: ts.Type): string {
    if (type.isStringLiteral()) return quote(type.value).text;
    return type.flags & ts.TypeFlags.Never ? "never" : "any";
  }
}
