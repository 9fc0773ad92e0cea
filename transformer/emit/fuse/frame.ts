import type { Checks } from "../checks/checks.js";
import { Code, TRUE, and, array, code, commas, quote } from "../code/code.js";
import type { Output } from "../code/output.js";
import {
  UNDEFINED,
  isContainer,
  membersOf,
  unionOf,
  type ObjectShape,
  type Shape,
} from "../../ir/shapes.js";
import { giveUp } from "../../ir/expression.js";
import { keyCount } from "./key-count.js";
import type { Built, Entry, Source, Value } from "./values.js";

/** Up to this many optional fields get a literal for each combination; more are added one by one. */
const MAX_BRANCHING = 2;

/** The body of one fused function. Each `return;` in it hands the whole record to the plain path. */
export class Frame {
  /** How many levels of the input or the result this function handles itself. */
  levels = 1;
  private readonly statements: Code[] = [];
  private readonly sources: Source[] = [];
  private readonly made = new Set<Value>();
  private locals = 0;

  constructor(
    readonly out: Output,
    readonly checks: Checks,
  ) {}

  add(statement: Code): void {
    this.statements.push(statement);
  }

  local(): Code {
    return Code.trusted(`v${this.locals++}`);
  }

  bind(expression: Code): Code {
    if (/^\w+$/.test(expression.text)) return expression;
    const name = this.local();
    this.add(code`const ${name} = ${expression};`);
    return name;
  }

  require(condition: Code): void {
    if (condition !== TRUE) this.add(code`if (!(${condition})) return;`);
  }

  source(variable: Code, shape: Shape, optional: boolean): Source {
    const source = { code: variable, shape, optional, checked: false };
    this.sources.push(source);
    return source;
  }

  /** Checks an object's keys and primitives, and gives its fields one by one. */
  open(source: Source, shape: ObjectShape): Built {
    if (source.opened) return source.opened;
    const keys = shape.fields.map(({ key }) => key);
    if (shape.indexes.length > 0 || this.checks.tags(shape) !== TRUE || keys.some(isInherited))
      giveUp();
    const { code: object } = source;
    this.levels++;
    this.require(code`typeof ${object} === "object" && ${object} !== null`);

    const conditions = this.checks
      .absentKeys(shape)
      .map((key) => code`${this.out.access(object, key)} === undefined`);
    const loads: Code[] = [];
    const entries = shape.fields.map((field): Entry => {
      const { key, optional } = field;
      const variable = this.local();
      const when = optional ? variable : undefined;
      loads.push(code`${variable} = ${object}[${quote(key)}]`);
      if (membersOf(field.shape).some(isContainer)) {
        const value = {
          kind: "input",
          source: this.source(variable, field.shape, optional),
          walks: [],
        } as const;
        return { key, when, value };
      }
      conditions.push(this.checks.field(field, variable));
      if (field.shape.kind === "literal" && !optional) {
        return { key, when, value: { kind: "known", value: field.shape.value } };
      }
      const shape = optional ? unionOf([field.shape, UNDEFINED]) : field.shape;
      return { key, when, value: { kind: "computed", code: variable, shape } };
    });

    // Spreads would carry an undeclared key, an explicit `undefined` or another order; literals not.
    const count = entries.reduce(
      (sum, { when }) => (when ? code`${sum} + (${when} === undefined ? 0 : 1)` : sum),
      code`${entries.filter(({ when }) => !when).length}`,
    );
    if (loads.length > 0) this.add(code`const ${commas(loads)};`);
    // After the loads, the engine knows the object's class and this test is free.
    const isPlain = code`Object.getPrototypeOf(${object}) === Object.prototype`;
    const hasKeys = code`${keyCount(this.out, object, keys)} === ${count}`;
    this.require(and([isPlain, ...conditions, hasKeys]));
    source.checked = true;
    return (source.opened = { kind: "built", entries });
  }

  /** Notes a literal. One object in two places must not become two objects. */
  make(value: Value): void {
    if (this.made.has(value)) giveUp();
    this.made.add(value);
    this.levels++;
  }

  /** An expression for a value that has no walks to take. */
  render(value: Value): Code {
    switch (value.kind) {
      case "known":
        return typeof value.value === "number" ? code`(${quote(value.value)})` : quote(value.value);
      case "computed":
        return value.code;
      case "input":
      case "items":
        return value.walks.length === 0 ? value.source.code : giveUp();
      case "list":
        this.make(value);
        return array(value.elements.map((element) => this.render(element)));
      case "built":
        if (conditionsOf(value).length > MAX_BRANCHING) giveUp();
        return this.object(value, (entry) => this.render(entry.value));
    }
  }

  /** An expression for an object with just the keys, in just the order, that the steps would give. */
  object(built: Built, valueOf: (entry: Entry) => Code): Code {
    this.make(built);
    const values = new Map<string, Code>();
    for (const entry of built.entries)
      values.set(entry.key, values.get(entry.key) ?? valueOf(entry));
    const literal = (entries: readonly Entry[]): Code => {
      const keys = [...new Set(entries.map(({ key }) => key))];
      return code`{ ${commas(keys.map((key) => code`${quote(key)}: ${values.get(key)}`))} }`;
    };
    const branch = (entries: readonly Entry[], [when, ...later]: Code[]): Code => {
      if (!when) return literal(entries);
      const without = entries.filter((entry) => entry.when !== when);
      return code`(${when} === undefined ? ${branch(without, later)} : ${branch(entries, later)})`;
    };
    const conditions = conditionsOf(built);
    if (conditions.length <= MAX_BRANCHING) return branch(built.entries, conditions);

    const sure = built.entries.findIndex(({ when }) => when);
    const object = this.bind(literal(built.entries.slice(0, sure)));
    for (const { key, when } of built.entries.slice(sure)) {
      const condition = when && code`if (${when} !== undefined) `;
      this.add(code`${condition}${object}[${quote(key)}] = ${values.get(key)};`);
    }
    return object;
  }

  /** The statements, after validating the parts of the input that nothing else has. */
  close(result: Code): Code {
    const unchecked = this.sources.filter(({ checked }) => !checked);
    this.require(and(unchecked.map((source) => this.checks.field(source, source.code))));
    return code`${this.statements}\nreturn ${result};`;
  }
}

/** A plain read of such a key finds something even where the data has nothing. */
export function isInherited(key: string): boolean {
  return key in Object.prototype;
}

function conditionsOf({ entries }: Built): Code[] {
  return [...new Set(entries.flatMap(({ when }) => when ?? []))];
}
