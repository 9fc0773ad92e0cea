/** Object and array literals. */
import ts from "typescript";
import { Draft, create, elementsOf, forEachVariant, sublistOf } from "./build.js";
import { closure } from "./functions.js";
import { isCalledImplicitly } from "./implicit-calls.js";
import { Unfollowable, type Machine } from "./machine.js";
import { expand } from "./typed.js";
import { keyOf } from "./variables.js";
import { EMPTY, NOTHING, keysIn, objectValue, type Value } from "./values.js";

/** A spread has no key. */
export interface ObjectPart {
  readonly key: Value | undefined;
  readonly value: Value;
  readonly node?: ts.Node;
}

export function objectLiteral(m: Machine, node: ts.ObjectLiteralExpression): Value {
  const parts = node.properties.flatMap((part): ObjectPart | [] => {
    if (ts.isSpreadAssignment(part)) return { key: undefined, value: m.evaluate(part.expression) };
    if (isCalledImplicitly(part)) throw new Unfollowable(part);
    const key = keyOf(m, part.name);
    let value: Value;
    if (ts.isPropertyAssignment(part)) value = m.evaluate(part.initializer);
    else if (ts.isShorthandPropertyAssignment(part)) value = m.evaluate(part.name);
    else value = closure(m, part, m.frame);
    return { key, value: ts.isGetAccessor(part) ? m.invoke(value, part) : value, node: part.name };
  });
  return objectFrom(m, node, parts);
}

export function objectFrom(m: Machine, node: ts.Node, parts: readonly ObjectPart[]): Value {
  const spreads = parts.filter(({ key }) => !key);
  const main = spreads.find(({ value }) => value.objects.length > 1) ?? spreads[0];
  const made = forEachVariant(m, node, main?.value ?? EMPTY, (member) => {
    const draft = new Draft("object");
    for (const part of parts) {
      const { key, value, node: writtenAt } = part;
      const keys = key && keysIn(key);
      if (!key) draft.spread(m, part === main ? member : value);
      else if (!keys) draft.addComputed(m, key, value);
      else {
        const isChosen =
          keys.length > 1 ||
          (m.caseName !== "" && writtenAt && ts.isComputedPropertyName(writtenAt));
        for (const each of keys)
          draft.set(each, { value, optional: keys.length > 1, deleted: isChosen, writtenAt });
      }
    }
    draft.isCopy = parts.length === 1 && main !== undefined && member.leaves.length === 0;
    return draft;
  });
  const isPartial = spreads.some(({ value }) => value.objects.length === 0);
  for (const object of made.objects) object.isPartial = isPartial && object.isPartial !== false;
  return made;
}

export function arrayLiteral(m: Machine, node: ts.ArrayLiteralExpression): Value {
  const [first, second] = node.elements;
  if (first && !second && ts.isSpreadElement(first)) {
    const source = m.evaluate(first.expression);
    if (!elementsOfTuple(m, source))
      return sublistOf(m, node, source, elementsOf(m, source, first));
  }
  const draft = new Draft("list");
  const { given, spread } = evaluateList(m, node.elements);
  given.forEach((value, index) => draft.set(`${index}`, { value, optional: false }));
  if (spread) draft.add(spread);
  return objectValue(create(m, node, draft));
}

/** The values whose positions are known, and all those from the first spread of unknown length. */
export function evaluateList(
  m: Machine,
  nodes: readonly ts.Expression[],
): { given: Value[]; spread: Value | undefined } {
  const given: Value[] = [];
  const later = new Draft("list");
  for (const node of nodes) {
    let values: Value[] | undefined = [NOTHING];
    if (ts.isSpreadElement(node)) {
      const source = m.evaluate(node.expression);
      values = elementsOfTuple(m, source);
      if (!values) later.add(elementsOf(m, source, node));
    } else if (!ts.isOmittedExpression(node)) values = [m.evaluate(node)];

    for (const value of values ?? []) {
      if (later.entries.size > 0) later.add(value);
      else given.push(value);
    }
  }
  return { given, spread: later.entries.get(undefined) };
}

/** The elements of a list whose length is known. */
export function elementsOfTuple(m: Machine, { objects }: Value): Value[] | undefined {
  const [only, another] = objects;
  if (only?.kind !== "list" || another || expand(m, only).entries.size > 0) return undefined;
  const slots = [...only.fields.values()];
  const isFixed = slots.length > 0 && !slots.some(({ optional }) => optional);
  return isFixed ? slots.map((slot) => m.load(slot)) : undefined;
}
