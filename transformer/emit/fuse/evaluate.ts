import type {
  Callback,
  Expression,
  Fragment,
  ObjectPart,
  Pattern,
  PureStep,
} from "../../ir/expression.js";
import { isContainer } from "../../ir/shapes.js";
import { Unfused, giveUp, tryToFuse } from "../../ir/unfused.js";
import { Code, code, quote } from "../code/code.js";
import type { Frame } from "./frame.js";
import { lookUp, ruleOut, spreadOf } from "./open.js";
import type { Renderer } from "./render.js";
import { literalsOf } from "./shapes.js";
import type { Built, Entry, Value } from "./values.js";

const BRANCHES = "which object it makes depends on the data";

/**
 * Runs a pure step at compile time, on what is known of its input. Spreads and rest patterns
 * dissolve into lists of keys; all else is left as code. If that code throws, the plain path runs.
 */
export class Evaluator {
  /** Whether copied code, whose keys are not tracked, has merged objects. */
  hasCopiedMerge = false;
  private readonly variables = new Map<string, Value>();
  /** Within a branch that is chosen at run time, there is no place for statements. */
  private branches = 0;

  constructor(
    private readonly frame: Frame,
    private readonly renderer: Renderer,
    /** Looks into a part of the input. */
    private readonly force: (value: Value) => Value,
  ) {}

  run({ parameter, body }: PureStep, input: Value): Value {
    if (parameter) this.match(parameter, input);
    return this.evaluate(body);
  }

  private evaluate(node: Expression): Value {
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
        return this.object(node.parts);
      case "let":
        if (this.branches > 0) giveUp(BRANCHES);
        this.match(node.pattern, this.keep(this.evaluate(node.value)));
        return this.evaluate(node.body);
      case "conditional":
        return this.choose(this.evaluate(node.test), node.yes, node.no);
      case "not": {
        const value = this.evaluate(node.operand);
        return value.kind === "known"
          ? { kind: "known", value: !value.value }
          : computed(code`(!${this.test(value)})`);
      }
      case "binary":
        return this.binary(node.operator, this.evaluate(node.left), node.right);
      case "inlined": {
        const { branches } = this;
        const value = tryToFuse(() => this.evaluate(node.body));
        this.branches = branches;
        return value instanceof Unfused ? this.evaluate(node.call) : value;
      }
      case "callback":
        return this.callback(node);
      case "code":
        return computed(code`(${this.fragment(node)})`);
      case "exit":
        return giveUp("it may end without a result");
    }
  }

  /** Leaves a callback for each item to take in its turn, so that the list is passed over once. */
  private callback(node: Callback): Value {
    const list = this.frame.opensCallbacks && this.branches === 0 && this.evaluate(node.list);
    if (!list || !("source" in list) || list.source.optional) return this.evaluate(node.call);
    this.frame.hasCallback = true;
    const items = this.force(list);
    if (items.kind !== "items" || items.source.shape.kind !== "list") giveUp();
    return this.frame.deferred.add(items, node);
  }

  private fragment({ tokens, mayWrite, mayMerge }: Fragment): Code {
    this.hasCopiedMerge ||= mayMerge;
    const parts = tokens.map((token) => {
      if (typeof token === "string") return Code.trusted(token);
      if ("literal" in token) return quote(token.literal);
      if ("shared" in token) {
        const { shared } = token;
        return this.frame.out.declare(
          "shared",
          shared,
          (name) => code`const ${name} = ${this.fragment(shared)};`,
        );
      }
      const value = this.evaluate(token.hole);
      // The code would change a stand-in, and not the object that the rest of the step sees.
      if (mayWrite && (value.kind === "built" || value.kind === "list"))
        giveUp("it may change an object that it has made");
      return this.operand(value);
    });
    return Code.trusted(parts.map(({ text }) => text).join(""));
  }

  /** Evaluates now, once, as the step would: it may throw even if a later step drops it. */
  private keep(value: Value): Value {
    if (value.kind !== "computed" || this.branches > 0) return value;
    return { ...value, code: this.frame.bind(value.code) };
  }

  private operand(value: Value): Code {
    // A stand-in is made by statements, which would run even where the branch does not.
    if (this.branches > 0 && value.kind === "list") giveUp(BRANCHES);
    return this.renderer.operand(value);
  }

  /** An expression that is truthy, or nullish, when the value is. No walk changes that. */
  private test(value: Value): Code {
    return value.kind === "input" &&
      value.walks.length > 0 &&
      !value.source.decoded &&
      value.source.shape.kind !== "union"
      ? value.source.code
      : this.operand(value);
  }

  private branch(node: Expression): Code {
    this.branches++;
    const result = this.renderer.render(this.evaluate(node), true);
    this.branches--;
    return result;
  }

  private choose(test: Value, yes: Expression, no: Expression): Value {
    if (test.kind === "known") return this.evaluate(test.value ? yes : no);
    if (this.branches === 0 && (yes.kind === "exit" || no.kind === "exit")) {
      this.frame.require(code`${yes.kind === "exit" && code`!`}${this.test(test)}`);
      return this.evaluate(yes.kind === "exit" ? no : yes);
    }
    return computed(code`(${this.test(test)} ? ${this.branch(yes)} : ${this.branch(no)})`);
  }

  private binary(operator: string, left: Value, right: Expression): Value {
    const token = Code.trusted(operator);
    if (!operator.includes("=")) {
      if (left.kind !== "known")
        return computed(code`(${this.operand(left)} ${token} ${this.branch(right)})`);
      const decides =
        operator === "??" ? left.value != null : Boolean(left.value) === (operator === "||");
      return decides ? left : this.evaluate(right);
    }
    const other = this.evaluate(right);
    const [a, b] = [literalsOf(left), literalsOf(other)];
    const isEqual = a && b && a.length === 1 && b.length === 1 && a[0] === b[0];
    if (isEqual || (a && b && !a.some((each) => b.includes(each)))) {
      return { kind: "known", value: Boolean(isEqual) === (operator === "===") };
    }
    const isNullTest = other.kind === "known" && other.value == null;
    return computed(
      code`(${isNullTest ? this.test(left) : this.operand(left)} ${token} ${this.operand(other)})`,
    );
  }

  private member(holder: Value, key: string | number, chain: boolean): Value {
    // A walk changes a list's items and not their number.
    const isLength =
      key === "length" &&
      "source" in holder &&
      holder.source.shape.kind === "list" &&
      holder.walks.every(({ kind }) => kind !== "model" && kind !== "callback");
    const value = isLength
      ? { ...holder, walks: [] }
      : isWholeObject(holder)
        ? this.force(holder)
        : holder;
    if (value.kind === "built") return lookUp(this.frame, value, String(key));
    return computed(code`(${this.operand(value)}${chain && code`?.`}[${quote(key)}])`);
  }

  private fields(value: Value): Built {
    const forced = isWholeObject(value) ? this.force(value) : value;
    return forced.kind === "built"
      ? forced
      : giveUp("it takes apart a value whose keys are not known");
  }

  private object(parts: readonly ObjectPart[]): Built {
    const added = parts.flatMap(({ key, value: node }): Entry | Entry[] => {
      if (key === "__proto__") giveUp();
      if (key !== undefined) return { key, value: this.keep(this.evaluate(node)), when: undefined };
      if (this.branches > 0) giveUp(BRANCHES);
      return this.optionalSpread(node) ?? spreadOf(this.fields(this.evaluate(node)));
    });
    const built: Built = {
      kind: "built",
      entries: added.reduce<readonly Entry[]>((all, entry) => this.assign(all, entry), []),
    };
    // Where a written key meets an undeclared one, the plain path reports the loss.
    ruleOut(
      this.frame,
      built,
      added.flatMap(({ key, isUndeclared }) => (isUndeclared ? [] : key)),
    );
    return built;
  }

  /** `...(test && { key })` and `...(test ? { key } : {})`. */
  private optionalSpread(node: Expression): Entry[] | undefined {
    const arms =
      node.kind === "conditional"
        ? [node.test, node.yes, node.no]
        : node.kind === "binary" && node.operator === "&&"
          ? [node.left, node.right]
          : [];
    const [condition, ...objects] = arms;
    const isLiteral = (each: Expression): boolean =>
      each.kind === "object" &&
      each.parts.every(({ key }) => key !== undefined && key !== "__proto__");
    if (!condition || !objects.every(isLiteral)) return undefined;
    const test = this.frame.bind(code`!!${this.test(this.evaluate(condition))}`);
    return objects.flatMap((object, index) => {
      const when = this.frame.bind(code`${index > 0 && code`!`}${test} || undefined`);
      return (object as Extract<Expression, { kind: "object" }>).parts.map(({ key, value }) => ({
        key: key!,
        when,
        value: this.keep(computed(code`(${when} && ${this.branch(value)})`)),
      }));
    });
  }

  /** A key that is already there keeps its place and takes the new value. */
  private assign(entries: readonly Entry[], entry: Entry): readonly Entry[] {
    const { key, when } = entry;
    const earlier = entries.filter((each) => each.key === key);
    if (!earlier[0]) return [...entries, entry];

    const render = (each: Entry): Code => this.renderer.render(each.value);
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
      else if (holder.kind === "built") {
        part = {
          kind: "built",
          entries: spreadOf(holder).filter((each) => !taken.includes(each.key)),
        };
      } else part = giveUp();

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
