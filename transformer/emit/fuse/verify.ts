import type { ResultCheck } from "../../ir/plan.js";
import { UNDEFINED, unionOf } from "../../ir/shapes.js";
import { giveUp } from "../../ir/unfused.js";
import { TRUE } from "../code/code.js";
import type { Frame } from "./frame.js";
import { lookUp, ruleOut } from "./open.js";
import type { Renderer } from "./render.js";
import { isProved, itemsOf, memberFor } from "./shapes.js";
import type { Value } from "./values.js";

/** Under `strict`, declines a value that the plain path would refuse after a step. */
export function verify(frame: Frame, renderer: Renderer, given: Value, check: ResultCheck): void {
  const { checks } = frame;
  const value = frame.deferred.current(given);
  const member =
    value.kind === "list" || value.kind === "built" ? memberFor(value, check.shape) : undefined;
  const isPlain = member && checks.tags(member) === TRUE;
  const element = isPlain && itemsOf(member);
  if (value.kind === "list" && element) {
    for (const each of value.elements) verify(frame, renderer, each, { shape: element });
  } else if (
    value.kind === "built" &&
    isPlain &&
    member.kind === "object" &&
    member.indexes.length === 0
  ) {
    const absent = checks.absentKeys(member);
    if (value.entries.some(({ key }) => absent.includes(key))) giveUp();
    ruleOut(frame, value, absent);
    const listed =
      check.members && (check.members.find(({ shape }) => shape === member)?.fields ?? []);
    const fields =
      listed ??
      member.fields.map(({ key, shape, optional }) => ({
        key,
        check: { shape: optional ? unionOf([shape, UNDEFINED]) : shape },
      }));
    for (const { key, check } of fields) verify(frame, renderer, lookUp(frame, value, key), check);
  } else if (!isProved(value, check.shape) || ("walks" in value && value.walks.length > 0)) {
    frame.require(checks.expression(check.shape, frame.bind(renderer.render(value))));
  }
}
