import { indexesOf } from "../../ir/indexes.js";
import type { Field, ObjectShape } from "../../ir/shapes.js";
import { Code, TRUE, and, code, commas, or, quote } from "../code/code.js";
import { construct } from "../code/value.js";
import { byLayout, discard, locate, readElement, type ReaderContext } from "./context.js";

const VALUE = code`value`;

/** A field, and the variables that hold it. */
interface Slot {
  readonly field: Field;
  /** What is stored under its name. */
  readonly stored: Code;
  /** What is stored under its alias, if it has one. */
  readonly aliased: Code | undefined;
  /** What is read from either. It is `stored` itself for a field that is only checked. */
  readonly result: Code;
}

/** Statements that read the object `value` into `next`, which is `value` if nothing has to change. */
export function readObject(
  context: ReaderContext,
  shape: ObjectShape,
  dropsInvalid: boolean,
): Code {
  const { out, checks } = context;
  const slots = shape.fields.map((field, index): Slot => {
    const variable = (prefix: string): Code => Code.trusted(`${prefix}${index}`);
    const stored = variable("stored");
    const aliased = field.alias === undefined ? undefined : variable("aliased");
    const changes = aliased ?? field.repairs ?? context.isRead(field.shape);
    return { field, stored, aliased, result: changes ? variable("field") : stored };
  });
  const loads = slots.flatMap(({ field, stored, aliased }) => [
    code`${stored} = ${out.access(VALUE, field.key)}`,
    ...(aliased ? [code`${aliased} = ${out.access(VALUE, field.alias!)}`] : []),
  ]);
  const changing = slots.filter(({ stored, result }) => result !== stored);
  const isValid = and([
    ...checks
      .absentKeys(shape)
      .filter((key) => !shape.fields.some(({ alias }) => alias === key))
      .map((key) => code`${out.access(VALUE, key)} === undefined`),
    ...slots.map((slot) => !changing.includes(slot) && checks.field(slot.field, slot.stored)),
  ]);
  const isChanged = or([
    shape.indexes.length > 0 ? TRUE : code`reading.copies`,
    code`notes.length > first`,
    ...changing.map(({ stored, result }) => code`${result} !== ${stored}`),
  ]);
  return code`${[
    code`if (typeof value !== "object" || value === null) return;`,
    loads.length > 0 && code`const ${commas(loads)};`,
    // After the loads, the engine knows the object's class and the first test is free.
    code`if (Object.getPrototypeOf(value) !== Object.prototype && !${out.helper("isPlain")}(value)) ${byLayout(context, shape, false, dropsInvalid)}`,
    isValid !== TRUE && code`if (!(${isValid})) return;`,
    changing.map((slot) => readField(context, slot)),
    code`let next = value;`,
    code`if (${isChanged}) {\n${rebuild(context, shape, slots, dropsInvalid)}\n}`,
  ]}`;
}

function readField(context: ReaderContext, { field, stored, aliased, result }: Slot): Code {
  const { shape, optional, repairs = {} } = field;
  const name = quote(field.key);
  const key = aliased ? code`${aliased} === undefined ? ${name} : ${quote(field.alias)}` : name;
  const found = aliased ? code`${aliased} === undefined ? ${stored} : ${aliased}` : stored;
  const test = context.read(shape, result, repairs.dropInvalid);
  return code`${[
    aliased &&
      code`if (${aliased} !== undefined && (${stored} !== undefined || !reading.decodes)) return;`,
    code`let ${result} = ${found};`,
    repairs.default &&
      code`if (${result} === undefined && reading.decodes) {
        ${context.out.helper("noteDefault")}(reading);
        ${result} = ${construct(repairs.default.value)};
      } else`,
    code`if (!(${optional ? or([code`${result} === undefined`, test]) : test}))`,
    repairs.fallback
      ? code`{
        ${discard(context, shape, found, code`"fallback"`)}
        ${result} = ${construct(repairs.fallback.value)};
      }`
      : code`return;`,
    (field.repairs ?? context.isRead(shape)) && locate(context, key, name),
  ]}`;
}

/** Copies the keys in their stored order. Naming each one lets the engine cache its store. */
function rebuild(
  context: ReaderContext,
  shape: ObjectShape,
  slots: readonly Slot[],
  dropsInvalid: boolean,
): Code {
  const { out, checks } = context;
  const set = (key: string, value: Code): Code =>
    key === "__proto__"
      ? code`${out.helper("write")}(next, ${quote(key)}, ${value});`
      : code`next[${quote(key)}] = ${value};`;
  const isFilled = ({ field: { optional, repairs } }: Slot): boolean =>
    !optional && Boolean(repairs?.default ?? repairs?.fallback);

  const cases = slots.map((slot) => {
    const { field, result } = slot;
    const { key, alias, optional } = field;
    const put =
      alias !== undefined
        ? code`if (!reading.stores) ${set(key, result)}
          else if (value[key] !== undefined) ${set(alias, result)}`
        : code`${optional && code`if (${result} !== undefined || !reading.stores) `}${set(key, result)}`;
    const count =
      !isFilled(slot) && code`${optional && code`if (${result} !== undefined) `}seen++;`;
    const labels = [key, ...(alias === undefined ? [] : [alias])].map(
      (each) => code`case ${quote(each)}:`,
    );
    return code`${[labels, put, count, code`continue;`]}`;
  });
  const key = code`key`;
  const keep = code`${out.helper("write")}(next, key, item);`;
  const entries = indexesOf(shape).map((index) => {
    const isKey = index.key.tags.length > 0 && code`if (${checks.function(index.key)}(key, 0)) `;
    const entry = readElement(context, index.value, { key, slot: key, keep }, dropsInvalid);
    return code`${isKey}{\n${entry}\ncontinue;\n}`;
  });
  const counted = slots.filter((slot) => !isFilled(slot));
  const present = counted.reduce(
    (sum, { field, result }) =>
      field.optional ? code`${sum} + (${result} === undefined ? 0 : 1)` : sum,
    code`${counted.filter(({ field }) => !field.optional).length}`,
  );
  return code`next = {};
    let seen = 0;
    for (const key ${entries.length > 0 ? code`of Object.keys(value)` : code`in value`}) {
      ${[cases.length > 0 && code`switch (key) {\n${cases}\n}`, entries]}
      if (!${out.helper("readUndeclared")}(value, key, next, reading)) return;
    }
    ${[
      // The loop misses a field that is not enumerable.
      code`if (seen < ${present}) return;`,
      slots.filter(isFilled).map(
        ({ field, result }) => code`if (!reading.stores) ${set(field.key, result)}
        else ${set(field.alias ?? field.key, result)}`,
      ),
    ]}`;
}
