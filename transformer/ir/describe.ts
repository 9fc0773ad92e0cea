import { isContainer, type Brand, type Literal, type Shape, type Tag } from "./shapes.js";

const SHOWN_MEMBERS = 12;

export function describeBrand({ model, version }: Brand): string {
  return `${model} ${version}`;
}

export function describeLiteral(value: Literal): string {
  if (typeof value === "string") return JSON.stringify(value);
  return typeof value === "bigint" ? `${value}n` : String(value);
}

/** A short name for a type, for messages. */
export function describe(shape: Shape, depth = 0): string {
  const inner = (child: Shape): string => (depth > 2 ? "…" : describe(child, depth + 1));
  const tagged = (text: string, tags: readonly Tag[]): string =>
    [text, ...tags.filter((tag) => tag.validate).map((tag) => tag.name)].join(" & ");

  if (isContainer(shape) && shape.brand) return tagged(describeBrand(shape.brand), shape.tags);
  switch (shape.kind) {
    case "literal":
      return describeLiteral(shape.value);
    case "native":
      return shape.name;
    case "unknown":
      return shape.written;
    case "unsupported":
      return shape.text;
    case "union": {
      const names = [...new Set(shape.members.map((member) => describe(member, depth)))];
      if (names.length > SHOWN_MEMBERS) names.splice(SHOWN_MEMBERS, Infinity, "…");
      return names.join(" | ") || (shape.name ?? "never");
    }
    case "string":
    case "number":
    case "bigint":
    case "boolean":
      return tagged(shape.kind, shape.tags);
    case "object": {
      const [index] = shape.indexes;
      if (index && shape.fields.length === 0) {
        return tagged(`Record<string, ${inner(index.value)}>`, shape.tags);
      }
      const keys = shape.fields.slice(0, 4).map((field) => field.key + (field.optional ? "?" : ""));
      if (shape.fields.length > keys.length) keys.push("…");
      return tagged(shape.name ?? (keys.length ? `{ ${keys.join(", ")} }` : "{}"), shape.tags);
    }
    case "list": {
      const rest = shape.rest ? [`Array<${inner(shape.rest)}>`] : [];
      if (rest[0] && shape.head.length + shape.tail.length === 0)
        return tagged(rest[0], shape.tags);
      const parts = [...shape.head.map(inner), ...rest.map((text) => `...${text}`)];
      return tagged(`[${[...parts, ...shape.tail.map(inner)].join(", ")}]`, shape.tags);
    }
    case "map":
      return tagged(`Map<${inner(shape.key)}, ${inner(shape.value)}>`, shape.tags);
    case "set":
      return tagged(`Set<${inner(shape.element)}>`, shape.tags);
  }
}
