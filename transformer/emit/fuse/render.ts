/** Writes the code that makes a value. */
import { giveUp } from "../../ir/unfused.js";
import { and, array, code, commas, quote, type Code } from "../code/code.js";
import type { Frame } from "./frame.js";
import { keyCount } from "./key-count.js";
import type { Built, Entry, List, Opened, Source, Value } from "./values.js";

/** Up to this many optional fields get a literal for each combination; more are added one by one. */
const MAX_BRANCHING = 2;

type Values = ReadonlyMap<string, Code>;

export class Renderer {
  private readonly made = new Set<Value>();
  private readonly variables = new Map<Value, Code>();

  constructor(private readonly frame: Frame) {}

  /** Whether code may hold an object whose contents are known at compile time. */
  get hasLent(): boolean {
    return this.variables.size > 0;
  }

  /** Whether the object exists at run time, so that to build it would give a second one. */
  exists(value: Value): boolean {
    return this.variables.has(value) || this.sourceOf(value) !== undefined;
  }

  /** Notes a literal. One object in two places must not become two objects. */
  make(value: Value): void {
    if (this.made.has(value)) giveUp("it puts one new object in two places");
    this.made.add(value);
    this.frame.levels++;
  }

  /** An expression for a value that has no walks to take. It gives the same object each time. */
  render(given: Value): Code {
    const { frame } = this;
    const value = frame.deferred.current(given);
    if (value.kind === "computed") return value.code;
    if (value.kind === "known") {
      return typeof value.value === "number" ? code`(${quote(value.value)})` : quote(value.value);
    }
    if ("walks" in value) {
      if (value.walks.length > 0) giveUp("it reads children that an earlier step has migrated");
      const { opened } = value.source;
      return opened ? this.render(opened.built) : frame.decode(value.source);
    }
    if (value.isLazy) return this.build(value);
    if (!this.variables.has(value)) this.variables.set(value, frame.bind(this.build(value)));
    return this.variables.get(value)!;
  }

  /** The source that a value is, where no step has made a copy. */
  sourceOf(value: Value): Source | undefined {
    return this.frame.sources.find(({ opened }) => opened?.built === value);
  }

  private build(value: Built | List): Code {
    this.make(value);
    if (value.kind === "list") return array(value.elements.map((each) => this.render(each)));
    const source = this.sourceOf(value);
    const fromFields = (): Code => this.object(value, (entry) => this.render(entry.value));
    if (!source) return fromFields();
    if (this.frame.needsReader(source))
      return code`(reading === undefined ? ${source.code} : ${fromFields()})`;
    // Rendering the fields validates them.
    for (const entry of value.entries) this.render(entry.value);
    return source.code;
  }

  /** An expression for an object with just the keys, in just the order, that the steps would give. */
  object(built: Built, valueOf: (entry: Entry) => Code): Code {
    const { frame } = this;
    const declared = built.entries.filter(({ isUndeclared }) => !isUndeclared);
    const opened = [...new Set(built.entries.flatMap(({ run }) => run?.of() ?? []))];
    const conditions = conditionsOf(built);
    const values = new Map<string, Code>();
    for (const entry of declared.filter(
      ({ key }, i) => declared.findIndex((each) => each.key === key) === i,
    )) {
      values.set(entry.key, opened.length > 0 ? frame.bind(valueOf(entry)) : valueOf(entry));
    }
    if (opened.length === 0 && conditions.length <= MAX_BRANCHING)
      return branched(declared, conditions, values);

    const object = frame.local();
    const inOrder =
      conditions.length <= MAX_BRANCHING
        ? code`${object} = ${branched(declared, conditions, values)};`
        : this.oneByOne(
            object,
            declared.map((entry) => ({ ...entry, run: undefined })),
            values,
          );
    frame.add(code`let ${object};`);
    if (opened.length === 0) frame.add(inOrder);
    else {
      const isInOrder = and(opened.map((each) => this.isInOrder(each)));
      frame.add(
        code`if (${isInOrder}) {\n${inOrder}\n} else {\n${this.oneByOne(object, built.entries, values)}\n}`,
      );
    }
    return object;
  }

  private isInOrder(opened: Opened): Code {
    const { source, shape, count } = opened;
    const { out } = this.frame;
    const strips =
      source.isStored && out.options.mayRebuild && code`reading?.unknownKeys === "strip"`;
    opened.isEnumerated = true;
    return (opened.isInOrder ??= this.frame.bind(
      code`${keyCount(out, source.code, shape.fields, strips)} === ${count}`,
    ));
  }

  /** Statements that start `object` as a literal and add the other keys in turn. */
  private oneByOne(object: Code, entries: readonly Entry[], values: Values): Code {
    const found = entries.findIndex(({ when, run }) => when ?? run);
    const sure = found < 0 ? entries.length : found;
    const statements = entries.slice(sure).map((entry, i, later) => {
      const { key, when, run } = entry;
      if (run)
        return (
          run !== later[i - 1]?.run &&
          this.loop(
            object,
            later.filter((each) => each.run === run),
            values,
          )
        );
      return code`${when && code`if (${when} !== undefined) `}${object}[${quote(key)}] = ${values.get(key)};`;
    });
    return code`${object} = ${literal(entries.slice(0, sure), values)};\n${statements}`;
  }

  /** Adds the entries of one run in their stored order. Naming each key lets the engine cache its store. */
  private loop(object: Code, entries: readonly Entry[], values: Values): Code {
    const { out } = this.frame;
    const { source, shape, count } = entries[0]!.run!.of();
    const cases = shape.fields.map(({ key, alias }) => {
      const labels = [key, ...(alias === undefined ? [] : [alias])].map(
        (each) => code`case ${quote(each)}:`,
      );
      const isKept = entries.some((entry) => entry.key === key);
      return code`${labels} ${isKept && code`${object}[${quote(key)}] = ${values.get(key)};`} seen++; continue;`;
    });
    const hasOwn = out.declare(
      "hasOwn",
      "",
      (name) => code`const ${name} = Object.prototype.hasOwnProperty;`,
    );
    const policy =
      source.isStored &&
      out.options.mayRebuild &&
      code`if (reading?.unknownKeys === "strip") continue;\nif (reading?.unknownKeys) return;`;
    const keep =
      entries.some(({ isUndeclared }) => isUndeclared) &&
      code`if (key === "__proto__" || !${hasOwn}.call(${source.code}, key) || (${object}[key] = ${source.code}[key]) === undefined) return;`;
    // The count differs where a declared field is `undefined` or is not enumerable.
    return code`{
      let seen = 0;
      for (const key in ${source.code}) {
        switch (key) {\n${cases}\n}
        ${[policy, keep]}
      }
      if (seen !== ${count}) return;
    }`;
  }
}

function literal(entries: readonly Entry[], values: Values): Code {
  const keys = [...new Set(entries.map(({ key }) => key))];
  return code`{ ${commas(keys.map((key) => code`${quote(key)}: ${values.get(key)}`))} }`;
}

function branched(entries: readonly Entry[], [when, ...later]: Code[], values: Values): Code {
  if (!when) return literal(entries, values);
  const without = entries.filter((entry) => entry.when !== when);
  return code`(${when} === undefined ? ${branched(without, later, values)} : ${branched(entries, later, values)})`;
}

function conditionsOf({ entries }: Built): Code[] {
  return [...new Set(entries.flatMap(({ when }) => when ?? []))];
}
