import ts from "typescript";
import { isIdentifier, printKey, printLiteral, reindent, type Style } from "../source/style.js";

const MAX_INLINE = 56;

/** Names that drafted code uses, or that a strict-mode parameter may not have. */
const UNAVAILABLE = [
  "todo",
  "undefined",
  "Object",
  "Array",
  "Map",
  "Set",
  "Date",
  "arguments",
  "eval",
  "await",
];

/** Hands out the variable names of one step. */
export class Variables {
  private readonly taken = new Set(UNAVAILABLE);

  take(wanted: string): string {
    const stem = isIdentifier(wanted) && !isReserved(wanted) ? wanted : "value";
    let name = stem;
    for (let n = 2; this.taken.has(name); n++) name = `${stem}${n}`;
    this.taken.add(name);
    return name;
  }

  release(name: string): void {
    this.taken.delete(name);
  }
}

export function objectLiteral(parts: readonly string[], { indent }: Style): string {
  const inline = `{ ${parts.join(", ")} }`;
  if (inline.length <= MAX_INLINE && !inline.includes("\n")) return inline;
  return `{${parts.map((part) => reindent(`\n${part},`, "", indent)).join("")}\n}`;
}

/** For an object literal or a pattern. */
export function property(key: string, value: string, style: Style): string {
  if (key === "__proto__") return `[${printLiteral(key, style)}]: ${value}`;
  return key === value ? key : `${printKey(key, style)}: ${value}`;
}

export function access(object: string, key: string, style: Style): string {
  return isIdentifier(key) ? `${object}.${key}` : `${object}[${printLiteral(key, style)}]`;
}

export function arrow(parameter: string, body: string): string {
  return `(${parameter}) => ${body.startsWith("{") ? `(${body})` : body}`;
}

/** `items` gives `item`, to name a callback's parameter. */
export function singular(name: string): string {
  return /[^s]s$/.test(name) ? name.replace(/ies$/, "y").replace(/s$/, "") : "item";
}

function isReserved(name: string): boolean {
  const kind = ts.identifierToKeywordKind(ts.factory.createIdentifier(name));
  return kind !== undefined && kind <= ts.SyntaxKind.LastFutureReservedWord;
}
