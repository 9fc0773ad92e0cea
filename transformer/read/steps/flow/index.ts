/**
 * Runs a step's code on what is known of its input, to find where each part of its result came
 * from. It follows the user's functions, models the standard library's containers, and reads the
 * signatures of all else. What it cannot follow comes out as `unseen`, and so is never proven.
 */
import ts from "typescript";
import type { StepFlow, WrongFrom } from "../../../ir/flow.js";
import { NEVER, sameBrand, type Brand, type Shape } from "../../../ir/shapes.js";
import { siteOf } from "../../syntax/nodes.js";
import { invoke } from "./calls.js";
import { applyClaims } from "./claims.js";
import { collisionsOf } from "./collisions.js";
import { evaluate } from "./expressions.js";
import { closure } from "./functions.js";
import { noteUnseenReads, readField } from "./heap.js";
import { Machine, Unfollowable, type Surroundings } from "./machine.js";
import { carriedBrandOf, originOf } from "./origins.js";
import { awaited } from "./promises.js";
import { shapeOfResult } from "./result.js";
import { execute } from "./statements.js";
import { editsChildren } from "./trust.js";
import { fromShape, fromType } from "./typed.js";
import { EMPTY, argumentAt, functionValue, join, keysIn, type Call, type Value } from "./values.js";

export interface StepCode {
  /** The step's function, if syntax alone finds it. Otherwise it is read from `table` by `keys`. */
  readonly source: ts.Node | undefined;
  readonly table: ts.Expression;
  readonly keys: readonly string[];
  /** Where to point when nothing in the step can be followed. */
  readonly name: ts.Node;
  readonly input: Shape;
  readonly context: ts.Type | undefined;
  readonly returns: Shape;
}

export function followStep(surroundings: Surroundings, step: StepCode, mayTrust = true): StepFlow {
  const start = (): [Machine, Value] => {
    const m = new Machine(surroundings, { evaluate, execute, invoke }, mayTrust);
    return [m, fromShape(m, step.input, "input", undefined)];
  };
  let obstacle: ts.Node | undefined;
  try {
    const [m, input] = start();
    const context = step.context ? fromType(m, step.context, step.name) : EMPTY;
    const returned = m.invoke(functionOf(m, step), step.name, input, context, modelsOf(m));
    const result = awaited(m, returned, step.table);
    // Generated code could not tell a trusted call's edits from the step's own.
    const isWatchable = !m.trustsCall || !editsChildren(m, input);
    if (mayTrust && !isWatchable) return followStep(surroundings, step, false);
    m.trustsCall &&= isWatchable;
    if (result.objects.length > 0 || result.leaves.length > 0) return finish(m, result, input);
  } catch (error) {
    if (!(error instanceof Unfollowable || error instanceof RangeError)) throw error;
    if (error instanceof Unfollowable) obstacle = error.node;
  }
  const [m, input] = start();
  const flow = finish(m, fromShape(m, step.returns, "unseen", obstacle ?? step.name, input), input);
  return { ...flow, mayMutate: step.returns !== NEVER, reads: undefined };
}

function functionOf(m: Machine, { source, table, keys, name }: StepCode): Value {
  if (source && ts.isExpression(source)) return m.evaluate(source);
  const declaration = source as ts.FunctionLikeDeclaration | undefined;
  if (declaration?.body && !ts.isAccessor(declaration)) return closure(m, declaration, m.module);
  return keys.reduce((holder, key) => readField(m, holder, key, name), m.evaluate(table));
}

/** A step's third argument. */
function modelsOf(m: Machine): Value {
  const migrate = (model: string, call: Call): Value => {
    const versions = (key: string): Brand[] =>
      (keysIn(readField(m, argumentAt(call, 1), key, call.node)) ?? []).map((version) => ({
        model,
        version,
      }));
    const [from, other] = versions("from");
    const value = argumentAt(call, 0);
    noteUnseenReads(m, value);
    if (from && !other) m.migrations.push({ node: call.node, value, from });
    const shapes = versions("to").flatMap((brand) => m.surroundings.shapeOf(brand) ?? []);
    if (shapes.length === 0) throw new Unfollowable(call.node);
    return join(...shapes.map((shape) => fromShape(m, shape, "migrated", call.node)));
  };
  const member = (model: string): Value =>
    m.module.memo("models", model, () => {
      const method = functionValue({ call: (call) => migrate(model, call) });
      return functionValue({ member: () => method });
    });
  return functionValue({ member });
}

function finish(m: Machine, result: Value, input: Value): StepFlow {
  applyClaims(m);
  return {
    result: shapeOfResult(m, result, input),
    mayMutate: m.mayMutate,
    isTrusted: m.trustsCall && m.mayMutate,
    mergesInLibrary: m.mergesInLibrary,
    reads: m.reads,
    collisions: collisionsOf(m),
    wrongFroms: m.migrations.flatMap(({ node, value, from }) =>
      value.objects.flatMap((object): WrongFrom | [] => {
        const actual = carriedBrandOf(object);
        const isSure = /carried|migrated/.test(originOf(object, []).kind);
        const isWrong = isSure && actual?.model === from.model && !sameBrand(actual, from);
        const isMixed = value.objects.some((each) => sameBrand(carriedBrandOf(each), from));
        return isWrong ? { site: siteOf(node), from, actual, isMixed } : [];
      }),
    ),
  };
}
