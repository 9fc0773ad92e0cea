import type { Layout, LayoutId, ListLayout, ObjectLayout } from "../types/compiled.js";
import { MAX_DEPTH, tooDeep } from "./failures.js";
import { pathOf, report, type Descend, type Pass, type Place, type Task } from "./pass.js";
import { isRecord, read, write, type Fields } from "./values.js";

/** Puts a copy of a container in its place, and queues the children that will fill it. */
export function enterContainer(pass: Pass, place: Place): void {
  const { layout, value } = place;
  const depth = place.depth + (layout.counted ?? 0);
  if (depth > MAX_DEPTH) throw tooDeep(pass.run, pathOf(place.at));

  const { layouts, features, checkModel } = pass.scope;
  const children: Task[] = [];
  const descend: Descend = (type, child, key, into, slot, field) => {
    const inner: Place = {
      layout: layouts[type]!,
      value: child,
      at: { key, parent: place.at },
      depth,
      put: (decoded) => write(into as Fields, slot, decoded),
    };
    const repairs = field?.[4];
    if (repairs) children.push(features.repairField!(pass, inner, repairs));
    else
      children.push(place.guardElement && !field ? place.guardElement(pass, inner, into) : inner);
  };

  let copy: unknown;
  if (layout.kind === "object") copy = copyObject(pass, place, layout, descend);
  else if (layout.kind === "list") copy = copyList(pass, place, layout, descend);
  else copy = features.copyCollection!(pass, place, layout as never, descend);
  place.put(copy);

  checkModel?.(pass, place, copy);
  const { satisfies } = layout;
  if (satisfies) {
    const { faults } = pass;
    pass.todo.push(() => {
      const checked = pass.purpose === "store" ? value : copy;
      if (pass.faults === faults && !satisfies(checked, 0)) report(pass, place, layout.expected);
    });
  }
  for (const child of children.reverse()) pass.todo.push(child);
}

function copyObject(pass: Pass, place: Place, layout: ObjectLayout, descend: Descend): Fields {
  const source = place.value as Fields;
  const { layouts, unknownKeys, features } = pass.scope;
  const stores = pass.purpose === "store";
  const reportKey = (key: string, expected: string): void =>
    report(pass, { at: { key, parent: place.at }, value: source[key] }, expected);

  // Keys go in first and in the source's order.
  const copy: Fields = {};
  const entries: [key: string, type: LayoutId][] = [];
  for (const key of Object.keys(source)) {
    const value = source[key];
    const field = layout.fields.find((field) => field[0] === key || field[3] === key);
    const type = layout.indexes?.find(([keyType]) => layouts[keyType]!.is(key, 0))?.[1];
    if (field) {
      if (!stores) write(copy, field[0], value);
      else if (value !== undefined) write(copy, field[3] ?? field[0], value);
    } else if (value !== undefined && layout.absent?.includes(key)) {
      reportKey(key, "no version field");
    } else if (type !== undefined) {
      write(copy, key, value);
      entries.push([key, type]);
    } else {
      pass.undeclaredKeys++;
      if (!unknownKeys) write(copy, key, value);
      else if (unknownKeys === "reject" && value !== undefined) reportKey(key, "no such key");
    }
  }

  for (const field of layout.fields) {
    const [name, type, optional, alias] = field;
    const key = alias === undefined ? name : features.resolveAlias!(pass, place, name, alias);
    const value = read(source, key);
    if (value === undefined && optional) continue;
    descend(type, value, key, copy, (stores ? alias : undefined) ?? name, field);
  }
  for (const [key, type] of entries) descend(type, source[key], key, copy, key);
  return copy;
}

function copyList(pass: Pass, place: Place, layout: ListLayout, descend: Descend): unknown[] {
  const { head = [], rest, tail = [], minLength = 0 } = layout;
  const copy = [...(place.value as unknown[])];
  if (copy.length < minLength || (rest === undefined && copy.length > head.length)) {
    report(pass, place, layout.expected, "an array of another length");
    return copy;
  }
  const tailStart = copy.length - tail.length;
  copy.forEach((element, index) => {
    descend(head[index] ?? tail[index - tailStart] ?? rest!, element, index, copy, index);
  });
  return copy;
}

export function hasKind({ kind }: Layout, value: unknown): boolean {
  if (kind === "list") return Array.isArray(value);
  if (kind === "object") return isRecord(value);
  return value instanceof (kind === "map" ? Map : Set);
}
