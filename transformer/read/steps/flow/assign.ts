import ts from "typescript";
import { Draft, type DraftField } from "./build.js";
import { noteCollisions } from "./collisions.js";
import { primitive, write } from "./heap.js";
import { objectFrom } from "./literals.js";
import type { Machine } from "./machine.js";
import { expand } from "./typed.js";
import { EMPTY, NOTHING, type Call, type Value } from "./values.js";

/** The arguments as the parts of a spread, if the first is a literal, which nothing else can hold. */
export function spreadParts({ node, given, spread }: Call): Value[] | undefined {
  const written = ts.isCallExpression(node) ? node.arguments[0] : undefined;
  if (!written || !ts.isObjectLiteralExpression(written) || spread) return undefined;
  return given.slice(written.properties.length > 0 ? 0 : 1);
}

export function spreadAll(m: Machine, node: ts.Node, values: readonly Value[]): Value {
  const parts = values.map((value) => ({ key: undefined, value }));
  return objectFrom(m, node, parts);
}

/** `Object.assign(target, ...sources)` */
export function assignAll(m: Machine, call: Call): Value {
  const { node, given, spread } = call;
  const [target = EMPTY, ...sources] = given;
  const parts = spreadParts(call);
  if (parts) return spreadAll(m, node, parts);
  for (const source of spread ? [...sources, { ...spread, leaves: NOTHING.leaves }] : sources) {
    const { fields, entries, spreadFrom } = new Draft("object").spread(m, source);
    for (const object of target.objects) {
      for (const each of spreadFrom)
        noteCollisions(m, each, [...expand(m, object).fields.keys()], true);
      for (const each of spreadFrom.filter((each) => each !== object)) {
        object.spreadFrom.add(each);
        (object.assignedFrom ??= new Set()).add(each);
      }
    }
    for (const value of entries.values()) write(m, target, primitive(m, "string"), value, node);
    writeAll(m, target, fields, node);
  }
  return target;
}

/** An optional field may leave the target's own value in place. */
export function writeAll(
  m: Machine,
  target: Value,
  fields: Iterable<[string, DraftField]>,
  node: ts.Node,
): void {
  for (const [key, { value, optional }] of fields) {
    const task = (): void => write(m, target, m.literal(key), value, node);
    if (optional) m.branch(task);
    else task();
  }
}
