import { findNesting } from "../../transformer/history/compare/nesting.js";
import { describe, describeBrand } from "../../transformer/ir/describe.js";
import { createCatalog } from "../../transformer/plan/catalog.js";
import {
  isContainer,
  membersOf,
  sameBrand,
  type Brand,
  type Constant,
  type Container,
  type Literal,
  type Member,
  type Shape,
  type Tag,
} from "../../transformer/ir/shapes.js";
import type { JsonSchema } from "../shared/types.js";
import type { ListedVersion, Versions } from "../shared/versions.js";
import { described, listSchema, objectSchema, type Place, type Subschema } from "./containers.js";
import { keywordsOf, merge } from "./keywords.js";
import { idOf, referenceTo, safeName, stemOf } from "./names.js";

export interface Settings {
  readonly separate: boolean;
  readonly refTemplate: string;
}

export interface SchemaDocument {
  readonly schema: JsonSchema;
  /** The versions whose files it refers to. */
  readonly references: readonly Brand[];
  /** The types that JSON cannot hold. If there are any, the schema must not be written. */
  readonly errors: readonly string[];
  readonly warnings: readonly string[];
}

/** RFC 3339, with the separators and offsets that databases write. */
const DATE = {
  type: "string",
  format: "date-time",
  pattern: String.raw`^\d{4}-\d{2}-\d{2}[Tt ]\d{2}:\d{2}:\d{2}(\.\d+)?([Zz]|[+-]\d{2}(:?\d{2})?)$`,
};

export function writeDocument(
  root: ListedVersion,
  versions: Versions,
  settings: Settings,
): SchemaDocument {
  // A first draft counts the uses of each type, which decides what goes to `$defs`.
  const draft = new Writer(root, versions, settings, () => true);
  draft.document();
  const isShared = (shape: Container): boolean => draft.uses.get(shape)! > 1;
  return new Writer(root, versions, settings, isShared).document();
}

class Writer {
  readonly uses = new Map<Container, number>();
  private readonly names = new Map<object, string>();
  private readonly definitions = new Map<string, Subschema>();
  private readonly references: Brand[] = [];
  private readonly errors = new Set<string>();
  private readonly warnings = new Set<string>();
  private readonly catalog;

  constructor(
    private readonly root: ListedVersion,
    private readonly versions: Versions,
    private readonly settings: Settings,
    private readonly isShared: (shape: Container) => boolean,
  ) {
    this.catalog = createCatalog(root.plan.models);
  }

  document(): SchemaDocument {
    const body = this.version(this.root, "");
    const schema = {
      $schema: "https://json-schema.org/draft/2020-12/schema",
      $id: idOf(this.root, this.settings.refTemplate),
      ...body,
      ...(this.definitions.size > 0 && { $defs: Object.fromEntries(this.definitions) }),
    };
    const { references, errors, warnings } = this;
    return { schema, references, errors: [...errors], warnings: [...warnings] };
  }

  private version(version: ListedVersion, path: string): JsonSchema {
    const members = membersOf(version.shape).map((member) => this.member(member, path));
    const schema = described(anyOf(members), version.description) as JsonSchema;
    return { title: describeBrand(version), ...schema };
  }

  private place(shape: Shape, path: string, constants: readonly Constant[] = []): Subschema {
    const { models, others } = findNesting(shape, this.versions.equivalence, this.versions.shapeOf);
    const literals = others.flatMap((each) => (each.kind === "literal" ? [each] : []));
    const splitsBoolean = constants.some(({ value }) => typeof value === "boolean");
    const isListed = ({ kind }: Member): boolean =>
      kind === "literal" || (kind === "boolean" && splitsBoolean);
    const values = literals.filter((each) => this.isStorable(each, path)).map(({ value }) => value);
    if (splitsBoolean && others.some(({ kind }) => kind === "boolean")) values.push(true, false);
    return anyOf([
      ...models.map((brand) => this.model(this.versions.find(brand)!, path)),
      ...others.filter((each) => !isListed(each)).map((each) => this.use(each, path)),
      ...literalSchemas(values, constants),
    ]);
  }

  private model(version: ListedVersion, path: string): JsonSchema {
    if (sameBrand(version, this.root)) return { $ref: "#" };
    if (!version.ref && !this.settings.separate) {
      return this.define(version, stemOf(version), () => this.version(version, path));
    }
    this.references.push(version);
    return { $ref: referenceTo(version, this.settings.refTemplate) };
  }

  private use(member: Member, path: string): Subschema {
    if (!isContainer(member) || isSimple(member)) return this.member(member, path);
    this.uses.set(member, (this.uses.get(member) ?? 0) + 1);
    if (!this.isShared(member)) return this.member(member, path);
    return this.define(member, safeName(member.name ?? "Type"), () => this.member(member, path));
  }

  private define(owner: object, stem: string, write: () => Subschema): JsonSchema {
    if (!this.names.has(owner)) {
      let name = stem;
      // Ajv resolves a pointer through plain objects, where `constructor` is always taken.
      for (let n = 2; this.definitions.has(name) || name in {}; n++) name = `${stem}_${n}`;
      this.names.set(owner, name);
      this.definitions.set(name, true).set(name, write());
    }
    return { $ref: `#/$defs/${encodeURIComponent(this.names.get(owner)!)}` };
  }

  private member(member: Member, path: string): Subschema {
    if (!this.isStorable(member, path)) return false;
    const place: Place = {
      child: (shape, segment) =>
        this.place(
          shape,
          path + segment,
          isContainer(member) ? member.constants?.get(segment) : [],
        ),
      warn: (problem) => this.warnings.add(this.message(path, problem)),
    };
    switch (member.kind) {
      case "object": {
        const schema = objectSchema(member, this.catalog.absentKeys(member), place);
        return described(tagged(schema, member.tags, place), member.description);
      }
      case "list":
        return described(tagged(listSchema(member, place), member.tags, place), member.description);
      case "string":
      case "number":
      case "boolean":
        return tagged({ type: member.kind }, member.tags, place);
      case "native":
        return { ...DATE };
      case "unknown":
        return member.written !== "object" || { anyOf: [{ type: "object" }, { type: "array" }] };
      default:
        return false;
    }
  }

  private isStorable(member: Member, path: string): boolean {
    if (fitsJson(member)) return true;
    const problem = `JSON cannot hold ${describe(member)}, so it has no JSON Schema`;
    this.errors.add(this.message(path, problem));
    return false;
  }

  private message(path: string, problem: string): string {
    const at = path === "" ? "" : `, at ${path.replace(/^\./, "")}`;
    return `${describeBrand(this.root)}${at}: ${problem}.`;
  }
}

function fitsJson(member: Member): boolean {
  if (member.kind === "native") return member.name === "Date";
  if (member.kind !== "literal") return !["bigint", "map", "set"].includes(member.kind);
  const { value } = member;
  return typeof value === "number" ? Number.isFinite(value) : typeof value !== "bigint";
}

/** An array of primitives or of models is shorter than a reference to it. */
function isSimple(shape: Container): boolean {
  if (shape.kind !== "list" || shape.head.length + shape.tail.length > 0) return false;
  const isFlat = (each: Member): boolean =>
    !isContainer(each) || (each.kind === "object" && each.brand !== undefined);
  return shape.rest === undefined || membersOf(shape.rest).every(isFlat);
}

function tagged(schema: JsonSchema, tags: readonly Tag[], { warn }: Place): JsonSchema {
  return tags.reduce((merged, tag) => {
    const keywords = keywordsOf(tag);
    if (!keywords) warn(`JSON Schema has no way to say ${tag.name}, so the schema accepts more`);
    return merge(merged, keywords ?? {});
  }, schema);
}

/** Skips `undefined`, which JSON cannot hold. */
function literalSchemas(all: readonly Literal[], constants: readonly Constant[]): JsonSchema[] {
  const titled = all.flatMap((value) => constants.find((each) => each.value === value) ?? []);
  const values = all.filter((value) => !titled.some((each) => each.value === value));
  const schemas = ["string", "number", "boolean"].flatMap((type): JsonSchema[] => {
    const own = [...new Set(values.filter((value) => typeof value === type))];
    if (own.length === 0) return [];
    return [own.length === 1 ? { type, const: own[0] } : { type, enum: own }];
  });
  return [
    ...titled.map(({ value, schema }) => ({ type: typeof value, const: value, ...schema })),
    ...schemas,
    ...(values.includes(null) ? [{ type: "null" }] : []),
  ];
}

function anyOf(schemas: readonly Subschema[]): Subschema {
  return schemas.length > 1 ? { anyOf: schemas } : (schemas[0] ?? false);
}
