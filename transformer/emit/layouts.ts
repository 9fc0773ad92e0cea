import { describe } from "../ir/describe.js";
import { indexesOf } from "../ir/indexes.js";
import type { Recursion } from "../plan/recursion.js";
import type { Catalog } from "../ir/plan.js";
import {
  isContainer,
  type Container,
  type FieldRepairs,
  type Literal,
  type Shape,
  type Tag,
} from "../ir/shapes.js";
import type { Checks } from "./checks/checks.js";
import { TRUE, array, code, commas, quote, record, type Code } from "./code/code.js";
import { construct } from "./code/value.js";

type Entries = Parameters<typeof record>[0];

/** Writes the table that the runtime follows when a check fails. */
export class Layouts {
  private readonly ids = new Map<Shape, number>();

  constructor(
    private readonly checks: Checks,
    private readonly catalog: Catalog,
    private readonly recursion: Recursion,
  ) {}

  readonly id = (shape: Shape): Code => {
    if (!this.ids.has(shape)) this.ids.set(shape, this.ids.size);
    return code`${this.ids.get(shape)}`;
  };

  /** The layouts of all shapes that have an id, and of those inside them. */
  table(): Code {
    const rows: Code[] = [];
    for (const shape of this.ids.keys()) {
      const row = record({
        ...this.structure(shape),
        expected: quote(describe(shape)),
        is: this.checks.function(shape),
        tags: "tags" in shape && constraints(shape.tags),
        recursive: this.recursion.isRecursive(shape) && code`1`,
        ...(isContainer(shape) && this.container(shape)),
      });
      rows.push(code`${row},`);
    }
    return code`[\n${rows}\n]`;
  }

  private container(shape: Container): Entries {
    const tags = this.checks.tags(shape);
    return {
      model: shape.brand && array([quote(shape.brand.model), quote(shape.brand.version)]),
      satisfies: tags !== TRUE && code`(value) => ${tags}`,
      counted: this.recursion.isCounted(shape) && code`1`,
    };
  }

  private structure(shape: Shape): Entries {
    const kind = quote(shape.kind);
    const ids = (shapes: readonly Shape[]): Code | false =>
      shapes.length > 0 && array(shapes.map(this.id));
    switch (shape.kind) {
      case "literal":
        return { kind, value: quote(shape.value) };
      case "native":
        return {
          kind: quote(shape.methods ? "opaque" : shape.name === "Date" ? "date" : "binary"),
        };
      case "union":
        return { kind, members: array(shape.members.map(this.id)) };
      case "map":
        return { kind, key: this.id(shape.key), value: this.id(shape.value) };
      case "set":
        return { kind, element: this.id(shape.element) };
      case "list":
        return {
          kind,
          head: ids(shape.head),
          rest: shape.rest && this.id(shape.rest),
          tail: ids(shape.tail),
          minLength: shape.minLength > 0 && quote(shape.minLength),
        };
      case "object": {
        const fields = shape.fields.map(({ key, shape, optional, alias, repairs }) => {
          const rest = [
            code`${Number(optional)}`,
            quote(alias),
            ...(repairs ? [repairsOf(repairs)] : []),
          ];
          const used = repairs ? 3 : alias !== undefined ? 2 : Number(optional);
          return array([quote(key), this.id(shape), ...rest.slice(0, used)]);
        });
        const indexes = indexesOf(shape).map(({ key, value }) => array([key, value].map(this.id)));
        const absent = this.catalog.absentKeys(shape);
        return {
          kind,
          fields: array(fields),
          indexes: indexes.length > 0 && array(indexes),
          absent: absent.length > 0 && array(absent.map(quote)),
        };
      }
      default:
        return { kind };
    }
  }
}

function repairsOf(repairs: FieldRepairs): Code {
  return record({
    default: repairs.default && code`() => (${construct(repairs.default.value)})`,
    fallback: repairs.fallback && code`() => (${construct(repairs.fallback.value)})`,
    dropInvalid: repairs.dropInvalid && code`1`,
  });
}

function constraints(tags: readonly Tag[]): Code | false {
  const entries = tags
    .filter(({ validate, value }) => validate && typeof value !== "object")
    .map(({ kind, value }) => code`[${quote(kind)}]: ${quote(value as Literal)}`);
  return entries.length > 0 && code`{ ${commas(entries)} }`;
}
