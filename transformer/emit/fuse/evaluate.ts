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
import { asOptionalSpread, objectOf, type OptionalSpread } from "./literals.js";
import { lookUp, spreadOf } from "./open.js";
import type { Renderer } from "./render.js";
import { literalsOf } from "./shapes.js";
import { computed, type Built, type Entry, type Value } from "./values.js";

const BRANCHES = "which object it makes depends on the data";

/** Starts a function again. To go on with the call would repeat what has been written of its body. */
export class NotInlined extends Error {
  constructor(readonly call: Expression) {
    super();
  }
}

/**
 * Runs a pure step at compile time, on what is known of its input. Spreads and rest patterns
 * dissolve into lists of keys; all else is left as code. If that code throws, the plain path runs.
 */
export class Evaluator {
  /** Whether copied code, whose keys are not tracked, has merged objects. */
  hasCopiedMerge = false;
  /** Code that may change an object may be a function, which later code calls. */
  private hasCopiedWrite = false;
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
    return this.keep(this.evaluate(body));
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
          isLazy: this.branches > 0,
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
        return this.binary(node.operator, this.keep(this.evaluate(node.left)), node.right);
      case "inlined": {
        if (this.frame.notInlined.includes(node)) return this.evaluate(node.call);
        const value = tryToFuse(() => this.evaluate(node.body));
        if (value instanceof Unfused) throw new NotInlined(node);
        return value;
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
    this.hasCopiedWrite ||= mayWrite;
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
      // The rest of the step would go on with the contents that the object had at first.
      const mayBeKnown =
        value.kind === "computed"
          ? !value.shape && this.renderer.hasLent
          : value.kind === "built" || value.kind === "list";
      if (this.hasCopiedWrite && mayBeKnown) giveUp("it may change an object that it has made");
      return this.renderer.render(value);
    });
    return Code.trusted(parts.map(({ text }) => text).join(""));
  }

  /** Evaluates now, once, as the step would: it may throw even if a later step drops it. */
  private keep(value: Value): Value {
    if (value.kind !== "computed" || this.branches > 0) return value;
    return { ...value, code: this.frame.bind(value.code) };
  }

  /** An expression that is truthy, or nullish, when the value is. No walk changes that. */
  private test(value: Value): Code {
    return value.kind === "input" &&
      value.walks.length > 0 &&
      !value.source.decoded &&
      value.source.shape.kind !== "union"
      ? value.source.code
      : this.renderer.render(value);
  }

  private branch(node: Expression): Code {
    this.branches++;
    const result = this.renderer.render(this.evaluate(node));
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
        return computed(code`(${this.renderer.render(left)} ${token} ${this.branch(right)})`);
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
      code`(${isNullTest ? this.test(left) : this.renderer.render(left)} ${token} ${this.renderer.render(other)})`,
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
    return computed(code`(${this.renderer.render(value)}${chain && code`?.`}[${quote(key)}])`);
  }

  private fields(value: Value): Built {
    const forced = isWholeObject(value) ? this.force(value) : value;
    return forced.kind === "built"
      ? forced
      : giveUp("it takes apart a value whose keys are not known");
  }

  private object(parts: readonly ObjectPart[]): Built {
    const written = parts.flatMap(({ key, value: node }): Entry | Entry[] => {
      if (key === "__proto__") giveUp();
      if (key !== undefined) return { key, value: this.keep(this.evaluate(node)), when: undefined };
      if (this.branches > 0) giveUp(BRANCHES);
      const optional = asOptionalSpread(node);
      return optional ? this.optionalSpread(optional) : spreadOf(this.fields(this.evaluate(node)));
    });
    return { ...objectOf(this.frame, this.renderer, written), isLazy: this.branches > 0 };
  }

  private optionalSpread({ test, arms }: OptionalSpread): Entry[] {
    const holds = this.frame.bind(code`!!${this.test(this.evaluate(test))}`);
    return arms.flatMap((parts, index) => {
      const when = this.frame.bind(code`${index > 0 && code`!`}${holds} || undefined`);
      return parts.map(({ key, value }) => ({
        key: key!,
        when,
        value: this.keep(computed(code`(${when} && ${this.branch(value)})`)),
      }));
    });
  }

  private match(pattern: Pattern, value: Value): void {
    if (pattern.kind === "name") return void this.variables.set(pattern.name, value);
    const isObject = pattern.kind === "object";
    const holder = isObject
      ? this.fields(value)
      : computed(this.frame.bind(this.renderer.render(value)));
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
        const given = this.renderer.render(part);
        part = computed(code`(${given} === undefined ? ${this.branch(fallback)} : ${given})`);
      }
      this.match(inner, this.keep(part));
    }
  }
}

function isWholeObject(value: Value): boolean {
  if (value.kind !== "input" || value.source.optional) return false;
  return isContainer(value.source.shape) && value.source.shape.kind === "object";
}
