import ts from "typescript";
import type { Diagnostic } from "../../ir/diagnostics.js";
import {
  NEVER,
  UNDEFINED,
  UNKNOWN,
  membersOf,
  unionOf,
  type Container,
  type Field,
  type Index,
  type Leaf,
  type ListShape,
  type PrimitiveShape,
  type Shape,
  type Tag,
  type UnsupportedShape,
} from "../../ir/shapes.js";
import type { TagTarget } from "../../typia/index.js";
import {
  brandsOf,
  builtinOf,
  dataKeysOf,
  extraKeyOf,
  isUnresolved,
  methodsOf,
  opaqueOf,
  partsOf,
} from "./classify.js";
import { NO_COMMENT, commentOf, type Comment } from "./comments.js";
import { constantsIn } from "./constants.js";
import { readField } from "./fields.js";
import { inheritedParts } from "./inheritance.js";
import { NUMERIC_KEY, casingTag, literalOf, templateTags } from "./literals.js";
import { orderedKeys, orderedMembers } from "./order.js";
import { reporterAt } from "./problems.js";
import { RepairReader, type ReportProblem } from "./repairs.js";
import { tagsInComment, typeTags, type Tags } from "./tags.js";
import { unboundOnIndex, unboundOnType } from "./unbound-tags.js";

/** How often one generic type may occur inside itself, each time with new arguments. */
const MAX_EXPANSIONS = 64;

const PRIMITIVES = [
  ["string", ts.TypeFlags.StringLike],
  ["number", ts.TypeFlags.NumberLike],
  ["bigint", ts.TypeFlags.BigIntLike],
] as const;

const OPEN = ts.TypeFlags.InstantiableNonPrimitive | ts.TypeFlags.Index;

/** Turns the checker's types into shapes. One type always gives the same shape. */
export class TypeReader {
  readonly checker: ts.TypeChecker;
  /** What is wrong with the tags and repairs of the types read so far. */
  readonly problems = new Map<string, Diagnostic>();
  private readonly repairs = new RepairReader();
  private place: ts.Declaration | undefined;
  private depth = 0;
  private readonly shapes = new Map<ts.Type, Shape>();
  private readonly leaves = new Map<string, Leaf>();
  private readonly expansions = new Map<ts.Symbol | undefined, number>();

  constructor(readonly program: ts.Program) {
    this.checker = program.getTypeChecker();
  }

  read(type: ts.Type): Shape {
    this.depth++;
    // Outside any field, as in a model that is an array, the type itself is the place to report.
    const symbol = type.aliasSymbol ?? type.getSymbol();
    const isInField =
      this.place &&
      !ts.isTypeAliasDeclaration(this.place) &&
      !ts.isInterfaceDeclaration(this.place);
    const node = isInField || this.isBuiltIn(symbol) ? undefined : symbol?.declarations?.[0];
    const shape = this.shapes.get(type) ?? this.within(node, () => this.convert(type, NO_COMMENT));
    this.shapes.set(type, shape);
    if (--this.depth === 0) this.repairs.finish();
    return shape;
  }

  private convert(type: ts.Type, comment: Comment): Shape {
    if (isUnresolved(type)) return this.unsupported("unresolved", type);
    if (type.flags & ts.TypeFlags.Any) return this.leaf({ kind: "unknown", written: "any" });
    if (type.flags & ts.TypeFlags.Unknown) return UNKNOWN;
    if (type.flags & ts.TypeFlags.Never) return NEVER;
    if (type.flags & ts.TypeFlags.NonPrimitive) {
      return this.leaf({ kind: "unknown", written: "object" });
    }
    if (type.isUnion()) return this.union(type, comment);

    const parts = partsOf(type);
    if (parts.some((part) => part.flags & OPEN)) return this.unsupported("open_type", type);
    const opaque = opaqueOf(this.checker, type);
    for (const problem of unboundOnType(this.checker, type, comment))
      this.report("bad_tag", problem, "strict");
    if (opaque) return this.leaf(opaque);
    return this.primitive(type, comment) ?? this.instance(type, comment);
  }

  private union(type: ts.UnionType, comment: Comment): Shape {
    const members = orderedMembers(this.checker, type).flatMap((member) =>
      membersOf(comment === NO_COMMENT ? this.read(member) : this.convert(member, comment)),
    );
    const booleans = members.filter(
      (member) => member.kind === "literal" && typeof member.value === "boolean",
    );
    if (new Set(booleans).size < 2) return unionOf(members);
    const boolean = this.leaf({ kind: "boolean", tags: [] });
    return unionOf(members.map((member) => (booleans.includes(member) ? boolean : member)));
  }

  /** Other parts of an intersection with a primitive are nominal brands, which hold no data. */
  private primitive(type: ts.Type, comment: Comment): Shape | undefined {
    const parts = partsOf(type);
    const literal = parts.map((part) => literalOf(this.checker, part)).find(Boolean);
    const [kind] = PRIMITIVES.find(([, flags]) => parts.some((part) => part.flags & flags)) ?? [];
    if ((literal || kind) && type.isIntersection() && brandsOf(this.checker, type)?.length !== 0) {
      return this.unsupported("not_data", type);
    }
    if (literal) {
      return literal.value === undefined ? UNDEFINED : this.leaf({ kind: "literal", ...literal });
    }
    if (!kind) return undefined;

    const implied = parts.flatMap((part) => {
      if (part.flags & ts.TypeFlags.StringMapping) return [casingTag(part as ts.StringMappingType)];
      if (!(part.flags & ts.TypeFlags.TemplateLiteral)) return [];
      return templateTags(this.checker, part as ts.TemplateLiteralType, (hole) => this.read(hole));
    });
    if (!implied.every((tag) => tag !== undefined)) return this.unsupported("open_type", type);
    const tags = this.tags(type, comment, kind);
    if (typeof tags === "string") return this.unsupported("bad_tag", tags);
    return this.leaf({ kind, tags: [...implied, ...tags] });
  }

  private instance(type: ts.Type, comment: Comment): Shape {
    const { checker, program } = this;
    const callable = type.getCallSignatures().length + type.getConstructSignatures().length > 0;
    if (callable || partsOf(type).some((part) => part.flags & ts.TypeFlags.ESSymbolLike)) {
      return this.unsupported("not_data", type);
    }
    const builtin = builtinOf(program, type);
    const isList = !builtin && checker.isArrayLikeType(type);
    if ((builtin || isList) && extraKeyOf(program, type)) return this.unsupported("not_data", type);
    const brands = brandsOf(checker, type);
    if (!brands) return this.unsupported("open_type", type);
    const isClass =
      !builtin && !isList && brands.length === 0 && methodsOf(checker, type).length > 0;
    if (isClass) return this.unsupported("class", type);
    const tags = this.tags(type, comment, isList ? "array" : "object");
    if (typeof tags === "string") return this.unsupported("bad_tag", tags);
    if (builtin?.kind === "native") {
      const plain = brands.length === 0 && !tags.some((tag) => tag.validate);
      return plain ? this.leaf(builtin) : this.unsupported("not_data", type);
    }
    // A comment changes only lists, so other containers keep their one shape.
    if (comment !== NO_COMMENT && !isList) return this.read(type);

    const symbol = type.aliasSymbol ?? (builtin || isList ? undefined : type.getSymbol());
    const expansions = this.expansions.get(symbol) ?? 0;
    if (symbol && expansions >= MAX_EXPANSIONS) {
      this.expansions.set(symbol, Infinity);
      return this.unsupported("endless", symbol.name);
    }

    // Registered before its contents are read, since they may lead back to it.
    const shape = {
      kind: builtin?.kind ?? (isList ? "list" : "object"),
      name: symbol?.name.startsWith("__") ? undefined : symbol?.name,
      brand: brands.length === 1 ? brands[0] : undefined,
      ...(brands.length > 1 && { mixedBrands: brands }),
      tags,
      description: this.isBuiltIn(symbol) ? undefined : commentOf(symbol).description,
      ...(!builtin && constantsIn(checker, type)),
    } as Container;
    if (comment === NO_COMMENT) this.shapes.set(type, shape);

    this.expansions.set(symbol, expansions + 1);
    const [first, second] = builtin?.arguments.slice(0, 2).map((each) => this.read(each)) ?? [];
    if (shape.kind === "map") Object.assign(shape, { key: first, value: second });
    else if (shape.kind === "set") Object.assign(shape, { element: first });
    else if (shape.kind === "list") Object.assign(shape, this.elements(type));
    else Object.assign(shape, { fields: this.fields(type), indexes: this.indexes(type) });
    this.expansions.set(symbol, this.expansions.get(symbol)! - 1);
    return shape;
  }

  private elements(type: ts.Type): Pick<ListShape, "head" | "rest" | "tail" | "minLength"> {
    const tuple = partsOf(type).find((part) => this.checker.isTupleType(part));
    if (!tuple) {
      return { head: [], rest: this.read(type.getNumberIndexType()!), tail: [], minLength: 0 };
    }
    const { elementFlags, minLength } = (tuple as ts.TupleTypeReference).target;
    const types = this.checker.getTypeArguments(tuple as ts.TupleTypeReference);
    const shapes = elementFlags.map((_, index) => this.read(types[index]!));
    const at = elementFlags.findIndex((flags) => flags & ts.ElementFlags.Variable);
    if (at < 0) return { head: shapes, rest: undefined, tail: [], minLength };
    return { head: shapes.slice(0, at), rest: shapes[at], tail: shapes.slice(at + 1), minLength };
  }

  private fields(type: ts.Type): Field[] {
    const { checker, repairs } = this;
    return orderedKeys(dataKeysOf(checker, type)).map((symbol) =>
      this.within(symbol.declarations?.[0], () =>
        readField(
          {
            checker,
            repairs,
            report: this.report,
            read: (each, comment) =>
              comment === NO_COMMENT ? this.read(each) : this.convert(each, comment),
            badTag: (problem) => this.unsupported("bad_tag", problem),
          },
          symbol,
        ),
      ),
    );
  }

  /** Runs `task` with what it finds reported at `node`. */
  private within<Result>(node: ts.Declaration | undefined, task: () => Result): Result {
    const outer = this.place;
    this.place = node ?? outer;
    const result = task();
    this.place = outer;
    return result;
  }

  private get report(): ReportProblem {
    return this.place ? reporterAt(this.program, this.place, this.problems) : () => {};
  }

  /** The most specific first: a plain `string` key takes what the others leave. */
  private indexes(type: ts.Type): Index[] {
    return this.checker
      .getIndexInfosOfType(type)
      .flatMap((index) => {
        const { keyType, type: value } = index;
        for (const problem of unboundOnIndex(this.checker, index))
          this.report("bad_tag", problem, "strict");
        const key = this.read(keyType);
        if (key.kind === "string") return { key, value: this.read(value) };
        if (key.kind !== "number") return [];
        const numeric = this.leaf<PrimitiveShape>({ kind: "string", tags: [NUMERIC_KEY] });
        return { key: numeric, value: this.read(value) };
      })
      .sort((a, b) => b.key.tags.length - a.key.tags.length);
  }

  private tags(type: ts.Type, comment: Comment, target: TagTarget): Tags {
    const parts = [...partsOf(type), ...inheritedParts(this.checker, type, comment)];
    const lists = [typeTags(this.checker, parts, target), tagsInComment(comment, target)];
    return lists.find((list) => typeof list === "string") ?? (lists.flat() as Tag[]);
  }

  private isBuiltIn(symbol: ts.Symbol | undefined): boolean {
    const file = symbol?.declarations?.[0]?.getSourceFile();
    return file !== undefined && this.program.isSourceFileDefaultLibrary(file);
  }

  private unsupported(reason: UnsupportedShape["reason"], what: ts.Type | string): Shape {
    const text = typeof what === "string" ? what : this.checker.typeToString(what);
    return this.leaf({ kind: "unsupported", reason, text });
  }

  private leaf<Kind extends Leaf>(shape: Kind): Kind {
    const key = JSON.stringify(shape, (_, value: unknown) =>
      // JSON cannot write a bigint, and would write an infinite number as `null`.
      typeof value === "bigint" || typeof value === "number"
        ? { [typeof value]: String(value) }
        : value,
    );
    if (!this.leaves.has(key)) this.leaves.set(key, shape);
    return this.leaves.get(key) as Kind;
  }
}
