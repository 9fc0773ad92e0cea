import { code, or } from "../code/code.js";
import type {
  Case,
  ObjectWalk,
  ResultCheck,
  Stamp,
  StepPlan,
  Test,
  UnionWalk,
  Walk,
} from "../../ir/plan.js";
import { UNDEFINED, isContainer, membersOf, unionOf, type Member } from "../../ir/shapes.js";
import { Evaluator, literalsOf } from "./evaluate.js";
import { giveUp } from "../../ir/expression.js";
import type { Frame } from "./frame.js";
import { isProved, itemsOf, kindOf, memberFor } from "./shapes.js";
import { NOTHING, type Built, type Input, type Value } from "./values.js";

export type StepOf = (model: string, from: string, to: string) => StepPlan;

/** Bounds the work for one function, and with it the growth of code with the number of versions. */
const MAX_STEPS = 48;

/** Does at compile time what the plain walkers do at run time. */
export class Applier {
  private steps = 0;

  constructor(
    private readonly frame: Frame,
    private readonly stepOf: StepOf,
    private readonly strict: boolean,
  ) {}

  /** What the walks make of a function's own `value`. */
  start(shape: Member, walks: readonly Walk[]): Value {
    const source = this.frame.source(code`value`, shape, false);
    if (isContainer(shape)) return this.force({ kind: "input", source, walks });
    const leaf: Value = { kind: "computed", code: source.code, shape };
    return walks.reduce<Value>((each: Value, walk) => this.apply(each, walk), leaf);
  }

  /** Looks into a part of the input, and takes it through the walks that it has collected. */
  readonly force = (value: Value): Value => {
    if (value.kind !== "input") return value;
    const { source, walks } = value;
    const { shape } = source;
    if (source.optional || !isContainer(shape)) giveUp();
    const opened: Value =
      shape.kind === "object" && !itemsOf(shape)
        ? this.frame.open(source, shape)
        : { kind: "items", source, walks: [] };
    return walks.reduce<Value>((each, walk) => this.force(this.apply(each, walk)), opened);
  };

  private apply(value: Value, walk: Walk | undefined): Value {
    if (!walk) return value;
    if (value.kind === "input") return this.defer(value, walk);
    if (walk.kind === "union") return this.apply(value, this.select(value, walk));
    if (!membersOf(walk.shape).some(({ kind }) => kind === kindOf(value))) giveUp();

    if (walk.kind === "model") {
      if (walk.isMade && this.strict) this.verify(value, { shape: walk.shape });
      return walk.route.slice(1).reduce((each: Value, to, index) => {
        return this.hop(each, this.stepOf(walk.model, walk.route[index]!, to));
      }, value);
    }
    if (walk.kind === "object" && value.kind === "built") return this.applyToFields(value, walk);
    if (walk.kind === "list" && value.kind === "list" && walk.tail.length === 0) {
      if (value.elements.length < walk.head.length) giveUp();
      const walkAt = (i: number): Walk | undefined =>
        i < walk.head.length ? walk.head[i] : walk.rest;
      return {
        kind: "list",
        elements: value.elements.map((each, i) => this.apply(each, walkAt(i))),
      };
    }
    const inner = walk.kind === "list" ? walk.rest : walk.kind === "object" && walk.indexes[0];
    if (value.kind !== "items" || !inner || !itemsOf(walk.shape)) giveUp();
    return { ...value, walks: [...value.walks, inner] };
  }

  /** Where the plain walker would refuse a missing value, so must this. */
  private defer(value: Input, walk: Walk): Value {
    if (value.source.optional && !membersOf(walk.shape).includes(UNDEFINED)) {
      this.frame.require(code`${value.source.code} !== undefined`);
    }
    return { ...value, walks: [...value.walks, walk] };
  }

  private hop(value: Value, { pure, walk, target, stamps, check, isGuarded }: StepPlan): Value {
    if (!pure || isGuarded || ++this.steps > MAX_STEPS) giveUp();
    const result = this.force(new Evaluator(this.frame, this.force).run(pure, value));
    if (!membersOf(target).some(({ kind }) => kind === kindOf(result))) giveUp();
    const walked = this.apply(
      stamps.reduce((each, stamp) => this.stamp(each, stamp), result),
      walk,
    );
    if (check) this.verify(walked, check);
    return walked;
  }

  private stamp(value: Value, stamp: Stamp): Value {
    const { shape, replaces } = stamp;
    const [key, ...path] = stamp.path as [string, ...string[]];
    if (value.kind !== "built") giveUp();
    const entry = value.entries.find((each) => each.key === key);
    if (path.length > 0) {
      const inner = this.stamp(this.force((entry ?? giveUp()).value), { ...stamp, path });
      return {
        ...value,
        entries: value.entries.map((each) => (each.key === key ? { ...each, value: inner } : each)),
      };
    }
    const literals = literalsOf(entry?.value ?? NOTHING) ?? giveUp();
    if (!literals.some((literal) => replaces.includes(literal))) return value;
    if (entry?.when || !literals.every((literal) => replaces.includes(literal))) giveUp();
    const written = { key, value: { kind: "known", value: shape.value }, when: undefined } as const;
    const entries = entry
      ? value.entries.map((each) => (each === entry ? written : each))
      : [...value.entries, written];
    return { kind: "built", entries };
  }

  /** Under `strict`, declines a value that the plain path would refuse after a step. */
  private verify(value: Value, check: ResultCheck): void {
    const { frame } = this;
    if (value.kind === "list") {
      const element = itemsOf(check.shape) ?? giveUp();
      if ("tags" in check.shape && check.shape.tags.length > 0) giveUp();
      for (const each of value.elements) this.verify(each, { shape: element });
    } else if (value.kind === "built") {
      const member = memberFor(value, check.shape);
      if (member?.kind !== "object" || member.indexes.length + member.tags.length > 0) giveUp();
      if (value.entries.some(({ key }) => frame.checks.absentKeys(member).includes(key))) giveUp();
      const listed =
        check.members && (check.members.find(({ shape }) => shape === member)?.fields ?? []);
      const fields =
        listed ??
        member.fields.map(({ key, shape, optional }) => ({
          key,
          check: { shape: optional ? unionOf([shape, UNDEFINED]) : shape },
        }));
      for (const { key, check } of fields) {
        this.verify(value.entries.find((entry) => entry.key === key)?.value ?? NOTHING, check);
      }
    } else if (!isProved(value, check.shape) || ("walks" in value && value.walks.length > 0)) {
      frame.require(frame.checks.expression(check.shape, frame.bind(frame.render(value))));
    }
  }

  private applyToFields(value: Built, { shape, fields, indexes }: ObjectWalk): Built {
    if (indexes.some(Boolean)) giveUp();
    const walked = new Map<string, Value>();
    shape.fields.forEach(({ key, optional }, index) => {
      const walk = fields[index];
      const child = value.entries.find((entry) => entry.key === key)?.value ?? NOTHING;
      if (!walk || (optional && child.kind === "known" && child.value === undefined)) return;
      const isSkippable = optional && child.kind === "input";
      walked.set(
        key,
        isSkippable ? { ...child, walks: [...child.walks, walk] } : this.apply(child, walk),
      );
    });
    const entries = value.entries.map((entry) => ({
      ...entry,
      value: walked.get(entry.key) ?? entry.value,
    }));
    return { kind: "built", entries };
  }

  private select(value: Value, { cases }: UnionWalk): Walk | undefined {
    const kind = kindOf(value);
    if (!kind) {
      if (value.kind === "computed" && !value.shape) giveUp();
      const leaves = cases.map(({ member }) => member).filter((member) => !isContainer(member));
      const variable = this.frame.render(value);
      this.frame.require(or(leaves.map((member) => this.frame.checks.kindTest(member, variable))));
      return undefined;
    }
    const rivals = cases.filter(({ member }) => member.kind === kind);
    const matches = ({ walk, choice, isInput }: Case): boolean =>
      choice === "pick" || isInput
        ? giveUp()
        : walk !== undefined && choice.every((test) => passes(value, test));
    return rivals.find(matches)?.walk ?? (rivals.some(({ walk }) => !walk) ? undefined : giveUp());
  }
}

function passes(value: Value, { path: [key, deeper], among }: Test): boolean {
  if (value.kind !== "built" || deeper !== undefined) giveUp();
  const literals = literalsOf(value.entries.find((entry) => entry.key === key)?.value ?? NOTHING);
  const verdicts = (literals ?? giveUp()).map((literal) =>
    among.some((member) => (member.kind === "literal" ? member.value === literal : giveUp())),
  );
  return new Set(verdicts).size === 1 ? verdicts[0]! : giveUp();
}
