import { code, or } from "../code/code.js";
import type { Case, ObjectWalk, StepPlan, Test, UnionWalk, Walk } from "../../ir/plan.js";
import { UNDEFINED, isContainer, membersOf, type Member, type Shape } from "../../ir/shapes.js";
import { Evaluator, literalsOf } from "./evaluate.js";
import { giveUp } from "../../ir/expression.js";
import type { Frame } from "./frame.js";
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

  private hop(value: Value, { pure, walk, target }: StepPlan): Value {
    if (!pure || ++this.steps > MAX_STEPS) giveUp();
    const result = this.force(new Evaluator(this.frame, this.force).run(pure, value));
    if (!membersOf(target).some(({ kind }) => kind === kindOf(result))) giveUp();
    return this.apply(result, walk);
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
    const matches = ({ walk, choice }: Case): boolean =>
      choice === "pick"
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

export function kindOf(value: Value): Shape["kind"] | undefined {
  if (value.kind === "built") return "object";
  if (value.kind === "list") return "list";
  return value.kind === "items" ? value.source.shape.kind : undefined;
}

/** The type of the items of a plain array or a plain record. */
export function itemsOf(shape: Shape): Shape | undefined {
  if (shape.kind === "list")
    return shape.head.length + shape.tail.length === 0 ? shape.rest : undefined;
  if (shape.kind !== "object" || shape.fields.length > 0 || shape.indexes.length !== 1)
    return undefined;
  return shape.indexes[0]!.key.tags.length === 0 ? shape.indexes[0]!.value : undefined;
}
