import type { Field } from "../../ir/shapes.js";
import { changed, type Change } from "./change.js";

/** Whether data that lacks the field is accepted. */
export function mayBeAbsent({ optional, repairs }: Field): boolean {
  return optional || Boolean(repairs?.default ?? repairs?.fallback);
}

/** A field's repairs as text, by tag. */
export function repairTexts({ repairs = {} }: Field): Record<string, string | undefined> {
  return {
    default: repairs.default && `@default ${repairs.default.text}`,
    fallback: repairs.fallback && `@fallback ${repairs.fallback.text}`,
    dropInvalid: repairs.dropInvalid && "@dropInvalid",
  };
}

export function compareRepairs(before: Field, after: Field): Change[] {
  const [olds, nexts] = [repairTexts(before), repairTexts(after)];
  return Object.keys(olds).flatMap((tag) => {
    const [from, to] = [olds[tag], nexts[tag]];
    if (from === to) return [];
    let change: Change;
    if (!from) change = changed("widens", `gains ${to}`);
    else if (to) change = changed("reinterprets", `${from} becomes ${to}`);
    else
      change = changed(
        tag === "default" && mayBeAbsent(after) ? "reinterprets" : "breaks",
        `loses ${from}`,
      );
    return { ...change, isRepair: true };
  });
}
