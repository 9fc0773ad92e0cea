/** Takes an object of the input apart. */
import {
  UNDEFINED,
  isContainer,
  membersOf,
  unionOf,
  type Field,
  type ObjectShape,
} from "../../ir/shapes.js";
import { giveUp } from "../../ir/unfused.js";
import { TRUE, and, array, code, commas, quote, type Code } from "../code/code.js";
import type { Frame } from "./frame.js";
import {
  NOTHING,
  type Built,
  type Entry,
  type KeyRun,
  type Opened,
  type Source,
  type Value,
} from "./values.js";

/** A plain read of such a key finds something even where the data has nothing. */
export function isInherited(key: string): boolean {
  return key in Object.prototype;
}

/** Checks an object's primitives, and gives its fields one by one. */
export function open(frame: Frame, source: Source, shape: ObjectShape): Built {
  if (source.opened) return source.opened.built;
  const { checks, out } = frame;
  if (shape.indexes.length > 0) giveUp("it takes apart an object that has an index signature");
  if (checks.tags(shape) !== TRUE || shape.fields.some(({ key }) => isInherited(key))) giveUp();
  const object = source.code;
  const isStored = source.isStored && !source.decoded;
  frame.levels++;
  frame.require(code`typeof ${object} === "object" && ${object} !== null`);

  const variables = shape.fields.map(() => frame.local());
  const loads = shape.fields.map(({ key }, i) => code`${variables[i]} = ${object}[${quote(key)}]`);
  if (loads.length > 0) frame.add(code`let ${commas(loads)};`);
  // Right after the loads, the engine knows the object's class and this test is free.
  frame.require(code`Object.getPrototypeOf(${object}) === Object.prototype`);
  const aliases = shape.fields.flatMap(({ alias }, i) => {
    if (alias === undefined || !isStored) return [];
    const aliased = out.access(object, alias);
    frame.add(code`if (${aliased} !== undefined) {
      if (${variables[i]} !== undefined || reading === undefined) return;
      ${variables[i]} = ${aliased};
    }`);
    return alias;
  });

  const conditions = checks
    .absentKeys(shape)
    .filter((key) => !aliases.includes(key))
    .map((key) => code`${out.access(object, key)} === undefined`);
  const run: KeyRun = { of: () => source.opened! };
  const entries = shape.fields.map((field, i): Entry => {
    const variable = variables[i]!;
    const value = valueOf(frame, field, variable, isStored, conditions);
    return { key: field.key, when: field.optional ? variable : undefined, value, run };
  });
  frame.require(and(conditions));

  const count = entries.reduce(
    (sum, { when }) => (when ? code`${sum} + (${when} === undefined ? 0 : 1)` : sum),
    code`${entries.filter(({ when }) => !when).length}`,
  );
  const undeclared: Entry = {
    key: `\0${object.text}`,
    when: undefined,
    value: NOTHING,
    run,
    isUndeclared: true,
  };
  const built: Built = { kind: "built", entries: [...entries, undeclared] };
  source.checked = true;
  source.opened = { source, shape, built, count, lacks: new Set(checks.absentKeys(shape)) };
  return built;
}

function valueOf(
  frame: Frame,
  field: Field,
  variable: Code,
  isStored: boolean,
  conditions: Code[],
): Value {
  const { shape, optional } = field;
  if (membersOf(shape).some(isContainer)) {
    return { kind: "input", source: frame.source(variable, shape, optional, isStored), walks: [] };
  }
  if (frame.readers.isRead(shape)) frame.decode(frame.source(variable, shape, optional, isStored));
  else conditions.push(frame.checks.field(field, variable));
  // The literal type `0` admits `-0` too.
  if (shape.kind === "literal" && !optional && shape.value !== 0)
    return { kind: "known", value: shape.value };
  return {
    kind: "computed",
    code: variable,
    shape: optional ? unionOf([shape, UNDEFINED]) : shape,
  };
}

/** The entries that a spread or a rest pattern takes, as runs of their own. */
export function spreadOf({ entries }: Built): Entry[] {
  const runs = new Map<KeyRun | undefined, KeyRun | undefined>([[undefined, undefined]]);
  return entries.map((entry) => {
    if (!runs.has(entry.run)) runs.set(entry.run, { ...entry.run! });
    if (entry.run) entry.run.of().isSpread = true;
    return { ...entry, run: runs.get(entry.run) };
  });
}

/** Declines an input that has one of `keys` undeclared, where it would reach `built`. */
export function ruleOut(frame: Frame, { entries }: Built, keys: readonly string[]): void {
  for (const { source, shape, lacks } of entries.flatMap(({ run, isUndeclared }) =>
    isUndeclared ? run!.of() : [],
  )) {
    const open = keys.filter(
      (key) => !lacks.has(key) && !shape.fields.some((field) => field.key === key),
    );
    for (const key of open) lacks.add(key);
    frame.require(
      and(
        [...new Set(open)].map((key) => code`${frame.out.access(source.code, key)} === undefined`),
      ),
    );
  }
}

/** The value under a key. */
export function lookUp(frame: Frame, built: Built, key: string): Value {
  const entry = built.entries.find((each) => each.key === key);
  if (entry) return entry.value;
  if (isInherited(key)) giveUp();
  ruleOut(frame, built, [key]);
  return NOTHING;
}

/** Checks the keys of an object that reaches no result, and so has had no loop over them. */
export function checkKeys(
  frame: Frame,
  { source, shape, count, isSpread, isEnumerated }: Opened,
): void {
  const mayReject = source.isStored && frame.out.options.mayRebuild;
  if (isEnumerated || !(isSpread ?? mayReject)) return;
  const keys = shape.fields.flatMap(({ key, alias }) => [
    key,
    ...(alias === undefined ? [] : [alias]),
  ]);
  const list = frame.out.declare(
    "declared",
    shape,
    (name) => code`const ${name} = ${array(keys.map(quote))};`,
  );
  const rejects = mayReject ? code`reading?.unknownKeys === "reject"` : code`false`;
  const test = code`${frame.out.helper("countDeclared")}(${source.code}, ${list}, ${rejects}) === ${count}`;
  frame.require(isSpread ? test : code`!(${rejects}) || ${test}`);
}
