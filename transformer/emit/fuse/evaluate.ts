import { Code, code, commas, quote } from "../code/code.js";
import { isContainer, membersOf, type Literal } from "../../ir/shapes.js";
import { giveUp, type Expression, type Pattern, type PureStep } from "../../ir/expression.js";
import { isInherited, type Frame } from "./frame.js";
import { NOTHING, type Built, type Entry, type Value } from "./values.js";

/**
 * Runs a pure step at compile time, on what is known of its input. Spreads and rest patterns
 * dissolve into lists of keys; all else is left as code. If that code throws, the plain path runs.
 */
export class Evaluator {
  private readonly variables = new Map<string, Value>();
  /** Within a branch that is chosen at run time, there is no place for statements. */
  private branches = 0;

  constructor(
    private readonly frame: Frame,
    /** Looks into a part of the input. */
    private readonly force: (value: Value) => Value,
  ) {}

  run({ parameter, body }: PureStep, input: Value): Value {
    if (parameter) this.match(parameter, input);
    return this.evaluate(body);
  }

  private evaluate(node: Expression): Value {
    const operand = (inner: Expression): Code => this.operand(this.evaluate(inner));
    switch (node.kind) {
      case "literal":
        return { kind: "known", value: node.value };
      case "variable":
        return this.variables.get(node.name) ?? giveUp();
      case "member":
        return this.member(this.evaluate(node.of), node.key, node.chain);
      case "array":
        return {
          kind: "list",
          elements: node.elements.map((each) => this.keep(this.evaluate(each))),
        };
      case "object":
        return {
          kind: "built",
          entries: node.parts.reduce(
            (entries, part) => this.extend(entries, part.key, part.value),
            [] as readonly Entry[],
          ),
        };
      case "let":
        if (this.branches > 0) giveUp();
        this.match(node.pattern, this.keep(this.evaluate(node.value)));
        return this.evaluate(node.body);
      case "conditional":
        return this.choose(this.evaluate(node.test), node.yes, node.no);
      case "unary": {
        const value = this.evaluate(node.operand);
        if (value.kind === "known" && node.operator === "!")
          return { kind: "known", value: !value.value };
        return computed(code`(${Code.trusted(node.operator)} ${this.operand(value)})`);
      }
      case "binary":
        return this.binary(node.operator, this.evaluate(node.left), node.right);
      case "template":
        return computed(code`"".concat(${commas(node.parts.map(operand))})`);
      case "builtin":
        return computed(code`${Code.trusted(node.callee)}(${commas(node.arguments.map(operand))})`);
      case "method": {
        const method = code`${operand(node.of)}${node.chain && code`?.`}[${quote(node.name)}]`;
        return computed(code`${method}(${commas(node.arguments.map(operand))})`);
      }
      case "exit":
        return giveUp();
    }
  }

  /** Evaluates now, once, as the step would: it may throw even if a later step drops it. */
  private keep(value: Value): Value {
    if (value.kind !== "computed" || this.branches > 0) return value;
    return { ...value, code: this.frame.bind(value.code) };
  }

  /** A rebuilt object is not the step's own, so nothing may see its identity. */
  private operand(value: Value): Code {
    const isPlain = (each: Value): boolean => each.kind === "known" || each.kind === "computed";
    if (value.kind === "built" || (value.kind === "list" && !value.elements.every(isPlain)))
      giveUp();
    return this.frame.render(value);
  }

  private branch(node: Expression): Code {
    this.branches++;
    const result = this.frame.render(this.evaluate(node));
    this.branches--;
    return result;
  }

  private choose(test: Value, yes: Expression, no: Expression): Value {
    if (test.kind === "known") return this.evaluate(test.value ? yes : no);
    return computed(code`(${this.operand(test)} ? ${this.branch(yes)} : ${this.branch(no)})`);
  }

  private binary(operator: string, left: Value, right: Expression): Value {
    const token = Code.trusted(operator);
    if (["&&", "||", "??"].includes(operator)) {
      if (left.kind !== "known")
        return computed(code`(${this.operand(left)} ${token} ${this.branch(right)})`);
      const decides =
        operator === "??" ? left.value != null : Boolean(left.value) === (operator === "||");
      return decides ? left : this.evaluate(right);
    }
    const other = this.evaluate(right);
    if (operator === "===" || operator === "!==") {
      const [a, b] = [literalsOf(left), literalsOf(other)];
      const isEqual = a && b && a.length === 1 && b.length === 1 && a[0] === b[0];
      if (isEqual || (a && b && !a.some((each) => b.includes(each)))) {
        return { kind: "known", value: Boolean(isEqual) === (operator === "===") };
      }
    }
    if (operator.includes("=") && (left.kind === "list" || other.kind === "list")) giveUp();
    return computed(code`(${this.operand(left)} ${token} ${this.operand(other)})`);
  }

  private member(holder: Value, key: string | number, chain: boolean): Value {
    // A walk changes a list's items and not their number.
    const isLength =
      key === "length" &&
      "source" in holder &&
      holder.source.shape.kind === "list" &&
      holder.walks.every(({ kind }) => kind !== "model");
    const value = isLength
      ? { ...holder, walks: [] }
      : isWholeObject(holder)
        ? this.force(holder)
        : holder;
    if (value.kind !== "built")
      return computed(code`(${this.operand(value)}${chain && code`?.`}[${quote(key)}])`);
    const entry = value.entries.find((each) => each.key === String(key));
    return entry?.value ?? (isInherited(String(key)) ? giveUp() : NOTHING);
  }

  private fields(value: Value): Built {
    const forced = isWholeObject(value) ? this.force(value) : value;
    return forced.kind === "built" ? forced : giveUp();
  }

  private extend(
    entries: readonly Entry[],
    key: string | undefined,
    node: Expression,
  ): readonly Entry[] {
    if (key === "__proto__" || (key === undefined && this.branches > 0)) giveUp();
    const value = this.keep(this.evaluate(node));
    const added =
      key === undefined ? this.fields(value).entries : [{ key, value, when: undefined }];
    return added.reduce((all, entry) => this.assign(all, entry), entries);
  }

  /** A key that is already there keeps its place and takes the new value. */
  private assign(entries: readonly Entry[], entry: Entry): readonly Entry[] {
    const { key, when } = entry;
    const earlier = entries.filter((each) => each.key === key);
    if (!earlier[0]) return [...entries, entry];

    const render = (each: Entry): Code => this.frame.render(each.value);
    const value = when
      ? this.keep(
          computed(code`(${when} === undefined ? ${render(earlier[0])} : ${render(entry)})`),
        )
      : entry.value;
    const all = earlier.every((each) => each.when) ? [...entries, entry] : entries;
    return all.map((each) => (each.key === key ? { ...each, value } : each));
  }

  private match(pattern: Pattern, value: Value): void {
    if (pattern.kind === "name") return void this.variables.set(pattern.name, value);
    const isObject = pattern.kind === "object";
    const holder = isObject ? this.fields(value) : computed(this.frame.bind(this.operand(value)));
    if (holder.kind === "computed") this.frame.require(code`Array.isArray(${holder.code})`);

    const taken = pattern.parts.map(({ key }) => key);
    for (const { key, fallback, pattern: inner } of pattern.parts) {
      let part: Value;
      if (key !== undefined) part = this.keep(this.member(holder, key, false));
      else if (holder.kind === "built")
        part = {
          kind: "built",
          entries: holder.entries.filter((each) => !taken.includes(each.key)),
        };
      else part = giveUp();

      if (fallback && part.kind === "known")
        part = part.value === undefined ? this.evaluate(fallback) : part;
      else if (fallback) {
        const given = this.operand(part);
        part = computed(code`(${given} === undefined ? ${this.branch(fallback)} : ${given})`);
      }
      this.match(inner, this.keep(part));
    }
  }
}

function computed(expression: Code): Value {
  return { kind: "computed", code: expression };
}

function isWholeObject(value: Value): boolean {
  if (value.kind !== "input" || value.source.optional) return false;
  return isContainer(value.source.shape) && value.source.shape.kind === "object";
}

/** The values that this can have, if they are few. */
export function literalsOf(value: Value): Literal[] | undefined {
  if (value.kind === "known") return [value.value];
  const members = value.kind === "computed" && value.shape ? membersOf(value.shape) : undefined;
  return members?.every((each) => each.kind === "literal")
    ? members.map((each) => each.value)
    : undefined;
}
