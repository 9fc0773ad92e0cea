import type { Callback } from "../../ir/expression.js";
import type { Case, ObjectWalk, Stamp, StepPlan, Test, UnionWalk, Walk } from "../../ir/plan.js";
import {
  UNDEFINED,
  isContainer,
  membersOf,
  unionOf,
  type Member,
  type Shape,
} from "../../ir/shapes.js";
import { Unfused, giveUp } from "../../ir/unfused.js";
import { code, or } from "../code/code.js";
import { declineCollision } from "./collisions.js";
import { Evaluator } from "./evaluate.js";
import type { Frame } from "./frame.js";
import { lookUp, open } from "./open.js";
import type { Renderer } from "./render.js";
import { itemsOf, kindOf, literalsOf } from "./shapes.js";
import type { Built, Computed, Input, Stage, Value } from "./values.js";
import { verify } from "./verify.js";

export type StepOf = (model: string, from: string, to: string) => StepPlan;

/** Bounds the work for one function, and with it the growth of code with the number of versions. */
const MAX_STEPS = 48;

/** Why a step can never be fused, whatever surrounds it. */
export function obstacleIn({ pure, copiesInput, isGuarded }: StepPlan): string | undefined {
  if (pure instanceof Unfused) return pure.reason;
  if (copiesInput) return "it may change its input";
  return isGuarded ? "the version of a value in its result is not proven" : undefined;
}

/** Ends the work on a member of a union that a `filter` never keeps. */
export class AlwaysDropped extends Error {}

/** Does at compile time what the plain walkers do at run time. */
export class Applier {
  private steps = 0;
  private hasAddedKeys = false;

  constructor(
    private readonly frame: Frame,
    private readonly renderer: Renderer,
    private readonly stepOf: StepOf,
    private readonly strict: boolean,
  ) {}

  /** What the walks make of a function's own `value`, which is then validated as `target`. */
  start(shape: Member, walks: readonly Stage[], target: Shape): Value {
    const source = this.frame.source(code`value`, shape, false, true);
    if (isContainer(shape))
      return this.take({ kind: "input", source, walks }, this.endsIn(walks.at(-1), target));
    const leaf: Value = { kind: "computed", code: this.frame.decode(source), shape };
    return walks.reduce<Value>((each: Value, walk) => this.apply(each, walk), leaf);
  }

  /** Looks into a part of the input, and takes it through the walks that it has collected. */
  readonly force = (value: Value): Value =>
    value.kind === "input" ? this.frame.deferred.take(value, () => this.take(value, false)) : value;

  /** A parent's later step may keep a child in a field of a wider type, such as `unknown`. */
  private endsIn(stage: Stage | undefined, target: Shape): boolean {
    if (stage?.kind === "union")
      return stage.cases.every(({ walk }) => !walk || this.endsIn(walk, target));
    if (stage?.kind !== "model" || stage.route.length < 2) return false;
    const last = this.stepOf(stage.model, stage.route.at(-2)!, stage.route.at(-1)!);
    const own = membersOf(last.target);
    const isAlike = ({ kind }: Member): boolean =>
      kind === "unknown" || own.some((each) => each.kind === kind);
    return membersOf(target)
      .filter(isAlike)
      .every((member) => own.includes(member));
  }

  /** What `isLast` gives is validated whole afterwards, so `strict` has nothing to add to it. */
  private take({ source, walks }: Input, isLast: boolean): Value {
    const { shape } = source;
    if (source.optional || !isContainer(shape))
      giveUp("it looks into a field that may be absent or of several types");
    const opened: Value =
      shape.kind === "object" && !itemsOf(shape)
        ? open(this.frame, source, shape)
        : { kind: "items", source, walks: [] };
    return walks.reduce<Value>(
      (each, walk, i) => this.force(this.apply(each, walk, isLast && i === walks.length - 1)),
      opened,
    );
  }

  private apply(given: Value, walk: Stage | undefined, isLast = false): Value {
    const value = this.frame.deferred.current(given);
    if (!walk) return value;
    if (walk.kind === "callback") return this.callBack(value, walk);
    if (value.kind === "input") return this.defer(value, walk);
    if (value.kind === "computed" && !value.shape)
      return this.defer(this.asInput(value, walk), walk);
    if (walk.kind === "union") return this.apply(value, this.select(value, walk), isLast);
    if (walk.kind === "map" || walk.kind === "set") giveUp("it holds models in a Map or a Set");
    if (!membersOf(walk.shape).some(({ kind }) => kind === kindOf(value))) giveUp();

    if (walk.kind === "model") {
      if (walk.isMade && this.strict)
        verify(this.frame, this.renderer, value, { shape: walk.shape });
      const { model, route } = walk;
      return route
        .slice(1)
        .reduce(
          (each: Value, to, i) =>
            this.hop(
              each,
              model,
              this.stepOf(model, route[i]!, to),
              isLast && i === route.length - 2,
            ),
          value,
        );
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
    const inner = walk.kind === "list" ? walk.rest : walk.indexes[0];
    if (value.kind !== "items" || !inner || !itemsOf(walk.shape))
      giveUp("it holds models in a tuple or beside an index signature");
    return this.frame.deferred.add(value, inner);
  }

  private callBack(item: Value, { method, step }: Callback): Value {
    const { frame, renderer } = this;
    const evaluator = new Evaluator(frame, renderer, this.force);
    const answer = evaluator.run(step, item);
    // Only the step that holds the callback knows which keys copied code could overwrite.
    if (evaluator.hasCopiedMerge) giveUp();
    if (method === "map") return answer;
    if (answer.kind === "known" && !answer.value) throw new AlwaysDropped();
    if (answer.kind !== "known")
      frame.add(code`if (!(${renderer.render(answer)})) {\n${frame.drop()}\n}`);
    return item;
  }

  /** What code has made, such as `items.slice(1)`, is checked and walked as the input is. */
  private asInput(value: Computed, { shape }: Walk, mayBeAbsent = false): Input {
    this.frame.mayAddKeys = true;
    const members = membersOf(shape);
    const defined = unionOf(members.filter((member) => member !== UNDEFINED));
    const source = this.frame.source(
      this.frame.bind(value.code),
      defined,
      mayBeAbsent || members.includes(UNDEFINED),
      false,
    );
    return { kind: "input", source, walks: [] };
  }

  /** Where the plain walker would refuse a missing value, so must this. */
  private defer(value: Input, walk: Walk): Value {
    if (value.source.optional && !membersOf(walk.shape).includes(UNDEFINED)) {
      this.frame.require(code`${value.source.code} !== undefined`);
    }
    return this.frame.deferred.add(value, walk);
  }

  private hop(value: Value, model: string, plan: StepPlan, isLast: boolean): Value {
    const { from, to, pure, walk, target, stamps, check } = plan;
    const { frame, renderer } = this;
    if (obstacleIn(plan) || pure instanceof Unfused)
      giveUp(`it runs ${model} ${from} -> ${to}, which is not fused`);
    if (++this.steps > MAX_STEPS) giveUp("it runs too many steps of other models");
    // An undeclared key that an earlier step wrote looks like a declared one here.
    if (this.hasAddedKeys && plan.collisions.length > 0) giveUp();
    this.hasAddedKeys ||= plan.mayAddKeys;
    frame.mayAddKeys ||= plan.mayAddKeys;

    const evaluator = new Evaluator(frame, renderer, this.force);
    const result = this.force(evaluator.run(pure, value));
    const seesAllKeys = !evaluator.hasCopiedMerge && !pure.maySkipCode;
    for (const collision of seesAllKeys ? [] : plan.collisions) {
      declineCollision(frame, renderer, this.force(value), collision);
    }
    if (!membersOf(target).some(({ kind }) => kind === kindOf(result)))
      giveUp("which object it returns is known only at run time");
    const walked = this.apply(
      stamps.reduce((each, stamp) => this.stamp(each, stamp), result),
      walk,
    );
    if (check && !isLast) verify(frame, renderer, walked, check);
    return walked;
  }

  private stamp(value: Value, stamp: Stamp): Value {
    const { shape, replaces } = stamp;
    const [key, ...path] = stamp.path as [string, ...string[]];
    if (value.kind !== "built") giveUp();
    const old = lookUp(this.frame, value, key);
    const entry = value.entries.find((each) => each.key === key);
    let written: Value = { kind: "known", value: shape.value };
    if (path.length > 0) written = this.stamp(this.force(old), { ...stamp, path });
    else {
      const literals = literalsOf(old) ?? giveUp();
      if (!literals.some((literal) => replaces.includes(literal))) return value;
      if (entry?.when || !literals.every((literal) => replaces.includes(literal))) giveUp();
    }
    const entries = value.entries.map((each) =>
      each.key === key ? { ...each, value: written } : each,
    );
    return {
      kind: "built",
      entries: entry ? entries : [...entries, { key, value: written, when: undefined }],
    };
  }

  private applyToFields(value: Built, { shape, fields, indexes }: ObjectWalk): Built {
    if (indexes.some(Boolean)) giveUp("it holds models in a tuple or beside an index signature");
    const walked = new Map<string, Value>();
    shape.fields.forEach(({ key, optional }, index) => {
      const walk = fields[index];
      const found = walk && this.frame.deferred.current(lookUp(this.frame, value, key));
      if (!found || (optional && found.kind === "known" && found.value === undefined)) return;
      const child =
        optional && found.kind === "computed" && !found.shape
          ? this.asInput(found, walk, true)
          : found;
      const isSkippable = optional && child.kind === "input";
      walked.set(key, isSkippable ? this.frame.deferred.add(child, walk) : this.apply(child, walk));
    });
    return {
      kind: "built",
      entries: value.entries.map((entry) => ({
        ...entry,
        value: walked.get(entry.key) ?? entry.value,
      })),
    };
  }

  private select(value: Value, { cases }: UnionWalk): Walk | undefined {
    const kind = kindOf(value);
    if (!kind) {
      const leaves = cases.map(({ member }) => member).filter((member) => !isContainer(member));
      const variable = this.renderer.render(value);
      this.frame.require(or(leaves.map((member) => this.frame.checks.kindTest(member, variable))));
      return undefined;
    }
    const options = cases.filter(({ member }) => member.kind === kind);
    const matches = ({ walk, choice, isInput }: Case): boolean =>
      choice === "pick" || isInput
        ? giveUp(UNTOLD)
        : walk !== undefined && choice.every((test) => this.passes(value, test));
    return (
      options.find(matches)?.walk ?? (options.some(({ walk }) => !walk) ? undefined : giveUp())
    );
  }

  private passes(value: Value, { path: [key, deeper], among }: Test): boolean {
    if (value.kind !== "built" || deeper !== undefined) giveUp(UNTOLD);
    const literals = literalsOf(lookUp(this.frame, value, String(key))) ?? giveUp(UNTOLD);
    const results = literals.map((literal) =>
      among.some((member) =>
        member.kind === "literal" ? member.value === literal : giveUp(UNTOLD),
      ),
    );
    return new Set(results).size === 1 ? results[0]! : giveUp(UNTOLD);
  }
}

export const UNTOLD = "it holds a union whose members no literal field tells apart";
