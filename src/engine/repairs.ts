import type { FieldRepairs } from "../types/compiled.js";
import { isNever, reportForeignValue } from "./foreign-values.js";
import { decodes, noteRepair, type Pass, type Place, type Task } from "./pass.js";
import { write, type Fields } from "./values.js";

/** Visits a field with its `@default`, `@fallback` and `@dropInvalid` standing by. */
export function repairField(pass: Pass, place: Place, repairs: FieldRepairs): Task {
  if (!decodes(pass)) return place;
  const replace = (kind: "default" | "fallback") => (): void => {
    noteRepair(pass, place, kind);
    place.put(repairs[kind]!());
  };
  if (place.value === undefined && repairs.default) return replace("default");
  const field = repairs.dropInvalid ? { ...place, guardElement: dropper(place) } : place;
  return repairs.fallback ? () => visitOr(pass, field, replace("fallback")) : field;
}

function dropper(field: Place): Place["guardElement"] {
  const dropped = new Map<object, number>();
  return (pass, element, container) => () => {
    const { key } = element.at!;
    const gaps = dropped.get(container) ?? 0;
    const slot = typeof key === "number" ? key - gaps : key;
    const put = (value: unknown): void => write(container as Fields, slot, value);
    visitOr(pass, { ...element, put }, () => {
      // Only the record knows what the value under a bad key is meant to be.
      const entry = isNever(element.layout) && { ...field, value: { [key]: element.value } };
      if (entry && reportForeignValue(pass, entry)) return;
      noteRepair(pass, element, "drop_invalid");
      dropped.set(container, gaps + 1);
      if (Array.isArray(container)) container.pop();
      else delete (container as Fields)[key];
    });
  };
}

/**
 * Visits `place`. If it proves invalid, forgets all that the visit found and calls `recover`,
 * unless it holds data of another release.
 */
export function visitOr(pass: Pass, place: Place, recover: () => void): void {
  const { faults, foreignValues, undeclaredKeys, unknownVersion } = pass;
  const lists = [pass.issues, pass.upgrades, pass.repairs];
  const lengths = lists.map(({ length }) => length);
  pass.pendingRepairs++;
  pass.todo.push(() => {
    pass.pendingRepairs--;
    if (pass.faults === faults || pass.foreignValues > foreignValues) return;
    if (reportForeignValue(pass, place)) return;
    Object.assign(pass, { faults, undeclaredKeys, unknownVersion });
    lists.forEach((list, index) => (list.length = lengths[index]!));
    recover();
  }, place);
}
