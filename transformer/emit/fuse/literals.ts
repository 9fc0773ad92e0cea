/** Works out the keys of an object literal. */
import type { Expression, ObjectPart } from "../../ir/expression.js";
import { code, type Code } from "../code/code.js";
import type { Frame } from "./frame.js";
import { ruleOut } from "./open.js";
import type { Renderer } from "./render.js";
import { computed, type Built, type Entry, type Value } from "./values.js";

/** `...(test && { key })` or `...(test ? { key } : {})`: the parts for a true test, then for a false one. */
export interface OptionalSpread {
  readonly test: Expression;
  readonly arms: readonly (readonly ObjectPart[])[];
}

export function asOptionalSpread(node: Expression): OptionalSpread | undefined {
  const [test, ...objects] =
    node.kind === "conditional"
      ? [node.test, node.yes, node.no]
      : node.kind === "binary" && node.operator === "&&"
        ? [node.left, node.right]
        : [];
  const arms = objects.flatMap((each) => (each.kind === "object" ? [each.parts] : []));
  const isKeyed = arms.flat().every(({ key }) => key !== undefined && key !== "__proto__");
  return test && isKeyed && arms.length === objects.length ? { test, arms } : undefined;
}

/** The object that has these entries written to it in turn. */
export function objectOf(frame: Frame, renderer: Renderer, written: readonly Entry[]): Built {
  const render = (each: Entry): Code => renderer.render(each.value);

  /** A key that is already there keeps its place and takes the new value. */
  function assign(entries: readonly Entry[], entry: Entry): readonly Entry[] {
    const { key, when } = entry;
    const earlier = entries.filter((each) => each.key === key);
    if (!earlier[0]) return [...entries, entry];
    const value: Value = when
      ? computed(
          frame.bind(code`(${when} === undefined ? ${render(earlier[0])} : ${render(entry)})`),
        )
      : entry.value;
    const all = earlier.every((each) => each.when) ? [...entries, entry] : entries;
    return all.map((each) => (each.key === key ? { ...each, value } : each));
  }

  const built: Built = { kind: "built", entries: written.reduce(assign, []) };
  // Where a written key meets an undeclared one, the plain path reports the loss.
  ruleOut(
    frame,
    built,
    written.flatMap(({ key, isUndeclared }) => (isUndeclared ? [] : key)),
  );
  return built;
}
