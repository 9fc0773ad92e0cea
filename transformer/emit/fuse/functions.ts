/** Makes the fused functions: one for each type, the walks that it takes, and the type that it becomes. */
import type { Expression } from "../../ir/expression.js";
import type { Walk } from "../../ir/plan.js";
import {
  UNDEFINED,
  idOf,
  isContainer,
  membersOf,
  type Member,
  type Shape,
} from "../../ir/shapes.js";
import { Unfused, giveUp, tryToFuse } from "../../ir/unfused.js";
import { discriminantOf } from "../../plan/distinguish.js";
import type { Recursion } from "../../plan/recursion.js";
import { Code, code } from "../code/code.js";
import { AlwaysDropped, Applier, UNTOLD, type StepOf } from "./apply.js";
import { NotInlined } from "./evaluate.js";
import { Finisher, type Fuse } from "./finish.js";
import { Frame, type Tools } from "./frame.js";
import { checkKeys } from "./open.js";
import { Renderer } from "./render.js";
import type { Stage } from "./values.js";

const VALUE = code`value`;

/** A recursive model whose steps keep moving its children could ask for functions without end. */
const MAX_WALKS = 32;

export interface FuseOptions extends Tools {
  readonly stepOf: StepOf;
  readonly recursion: Recursion;
  readonly strict: boolean;
}

export interface Fused {
  readonly name: Code;
  readonly callees: Set<Fused>;
  body?: Code | Unfused;
  mayAddKeys?: boolean;
  hasCallback?: boolean;
}

export class FusedFunctions {
  private readonly functions = new Map<string, Fused>();
  private readonly pending: (() => void)[] = [];
  private readonly walkIds = new Map<Stage, number>();

  constructor(private readonly options: FuseOptions) {}

  /** A function, followed by all that it calls; or why one of those could not be made. */
  make(shape: Shape, walk: Walk, target: Shape): Fused[] | Unfused {
    const needed = this.withCallees(this.request(shape, [walk], target, true));
    // Where a callback cannot be taken apart after all, it is copied as code.
    const mayRetry = obstacleAmong(needed) && needed.some(({ hasCallback }) => hasCallback);
    const made = mayRetry ? this.withCallees(this.request(shape, [walk], target, false)) : needed;
    return obstacleAmong(made) ?? made;
  }

  private withCallees(first: Fused): Fused[] {
    for (let next; (next = this.pending.pop());) next();
    const needed = new Set([first]);
    for (const { callees } of needed) for (const callee of callees) needed.add(callee);
    return [...needed];
  }

  /** Writes the functions into the output, and gives the name of the first. */
  use(functions: readonly Fused[]): Code {
    for (const fused of functions) {
      const write = (): Code =>
        code`function ${fused.name}(value, depth, reading) {\n${fused.body as Code}\n}`;
      this.options.out.declare("fused", fused, write);
    }
    return functions[0]!.name;
  }

  private request(
    shape: Shape,
    walks: readonly Stage[],
    target: Shape,
    opensCallbacks: boolean,
  ): Fused {
    const key = JSON.stringify([
      opensCallbacks,
      idOf(shape),
      idOf(target),
      walks.flatMap((walk) => this.labelsOf(walk)),
    ]);
    const known = this.functions.get(key);
    if (known) return known;

    const fused: Fused = { name: Code.trusted(`fuse${this.functions.size}`), callees: new Set() };
    this.functions.set(key, fused);
    const fuse: Fuse = (...callee) => {
      const each = this.request(...callee, opensCallbacks);
      fused.callees.add(each);
      return each.name;
    };
    this.pending.push(() => {
      fused.body = tryToFuse(() => {
        const mayBeAbsent = shape.kind === "unknown" || membersOf(shape).includes(UNDEFINED);
        if (walks.length > MAX_WALKS || mayBeAbsent) giveUp();
        if (shape.kind === "union") return this.dispatch(shape.members, walks, target, fuse);
        for (const notInlined: Expression[] = []; ;) {
          const frame = new Frame(this.options, opensCallbacks, notInlined);
          try {
            return this.body(frame, shape, walks, target, fuse);
          } catch (error) {
            if (error instanceof AlwaysDropped) return frame.closeDropped();
            if (!(error instanceof NotInlined)) throw error;
            notInlined.push(error.call);
          } finally {
            fused.mayAddKeys = frame.mayAddKeys;
            fused.hasCallback = frame.hasCallback;
          }
        }
      });
    });
    return fused;
  }

  /** Parents that take a child through the same steps share its function. */
  private labelsOf(walk: Stage): unknown[] {
    if (walk.kind === "model")
      return walk.route.slice(1).map((to, i) => [walk.model, walk.route[i], to]);
    if (!this.walkIds.has(walk)) this.walkIds.set(walk, this.walkIds.size);
    return [this.walkIds.get(walk)];
  }

  private body(
    frame: Frame,
    shape: Member,
    walks: readonly Stage[],
    target: Shape,
    fuse: Fuse,
  ): Code {
    const { out, stepOf, strict, recursion } = this.options;
    const renderer = new Renderer(frame);
    const value = new Applier(frame, renderer, stepOf, strict).start(shape, walks, target);
    const result = new Finisher(frame, renderer, fuse).finish(value, target);
    for (const { opened } of frame.sources) if (opened) checkKeys(frame, opened);
    // This overcounts, which only sends very deep data to the plain path, where the count is exact.
    const limit =
      [shape, target].some((each) => recursion.isUnbounded(each)) &&
      code`if ((depth += ${frame.levels}) > ${out.helper("MAX_DEPTH")}) return;`;
    return code`${[limit, frame.close(result)]}`;
  }

  private dispatch(
    members: readonly Member[],
    walks: readonly Stage[],
    target: Shape,
    fuse: Fuse,
  ): Code {
    const { out, checks } = this.options;
    const exit = (member: Member): Code =>
      code`return ${fuse(member, walks, target)}(value, depth, reading);`;
    const objects = members.filter((member) => member.kind === "object");
    const key = objects.length > 1 ? (discriminantOf(objects) ?? giveUp(UNTOLD)) : undefined;
    const others = members.filter((member) => member.kind !== "object");
    if (others.some(({ kind }) => kind === "unknown")) giveUp(UNTOLD);

    const tests = others.map((member) => {
      const test = isContainer(member)
        ? checks.kindTest(member, VALUE)
        : checks.expression(member, VALUE);
      return code`if (${test}) ${exit(member)}`;
    });
    if (key === undefined) return code`${[tests, objects.map(exit)]}`;
    const cases = objects.map((object) => code`${checks.caseLabels(object, key)} ${exit(object)}`);
    return code`${tests}
      if (typeof value !== "object" || value === null) return;
      switch (${out.access(VALUE, key)}) {\n${cases}\n}`;
  }
}

function obstacleAmong(functions: readonly Fused[]): Unfused | undefined {
  return functions.map(({ body }) => body).find((body) => body instanceof Unfused);
}
