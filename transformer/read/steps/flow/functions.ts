/** Follows calls into the user's own functions. */
import ts from "typescript";
import { parametersOf } from "../../syntax/nodes.js";
import { brandOf, sameBrand } from "../../../ir/shapes.js";
import { Draft, create, deepCopy, listOf } from "./build.js";
import { claim } from "./claims.js";
import { isCloner } from "./cloners.js";
import { lend } from "./heap.js";
import { Frame, Unfollowable, newSlot, type Machine } from "./machine.js";
import { declare } from "./variables.js";
import {
  EMPTY,
  NOTHING,
  argumentAt,
  functionValue,
  join,
  noteMayBeCloned,
  objectValue,
  spreadSources,
  type Call,
  type Callable,
  type Value,
} from "./values.js";

/** A function, with the variables of `outer`. */
export function closure(m: Machine, declaration: ts.FunctionLikeDeclaration, outer: Frame): Value {
  const callable: Callable = outer.memo(declaration, "closure", () => ({
    declaration,
    call: (call: Call) => callClosure(m, callable, outer, call),
  }));
  return functionValue(callable);
}

function callClosure(m: Machine, callee: Callable, outer: Frame, call: Call): Value {
  const declaration = callee.declaration!;
  if (m.module.memo(declaration, "cloner", () => isCloner(m.checker, declaration))) {
    lend(m, argumentAt(call, 0));
    const copy = deepCopy(m, call.node, argumentAt(call, 0));
    // It may return a part that it cannot copy as it is.
    noteMayBeCloned(join(copy, argumentAt(call, 0)));
    return copy;
  }
  const count = Math.max(declaration.parameters.length, call.given.length);
  const running = m.stack.find(
    (each) => each.node === call.node && each.callee.declaration === declaration,
  );
  const frame =
    running?.frame ??
    m.frame.memo(
      m.frame.memo(call.node, callee, Object),
      m.caseName,
      () => new Frame(declaration, outer),
    );
  // A recursive call adds its arguments to the call under way, which then runs again.
  for (let index = 0; index < count; index++) {
    m.store(
      (frame.given[index] ??= newSlot()),
      argumentAt(call, index),
      !running && !frame.isRecursive,
    );
  }
  if (running) {
    frame.isRecursive = true;
    return noteStep(m, declaration, call, m.load(frame.result));
  }

  const { frame: caller, region, exits, condition } = m;
  m.stack.push({ node: call.node, callee, frame });
  m.frame = frame;
  frame.receiver = call.receiver;
  let result = frame.isRecursive ? EMPTY : run(m, declaration, call);
  if (frame.isRecursive) result = m.repeat(() => run(m, declaration, call));
  m.stack.pop();
  Object.assign(m, { frame: caller, region, exits, condition });
  return noteStep(m, declaration, call, result);
}

function run(m: Machine, declaration: ts.FunctionLikeDeclaration, call: Call): Value {
  const { frame } = m;
  const given = frame.given.map((slot) => m.load(slot));
  const parameters = parametersOf(declaration);
  parameters.forEach((parameter, index) => {
    if (!parameter.dotDotDotToken) return declare(m, parameter, given[index]!);
    const rest = new Draft("list");
    const known = frame.isRecursive ? given : call.given;
    known.slice(index).forEach((value, i) => rest.set(`${i}`, { value, optional: false }));
    if (call.spread) rest.add(call.spread);
    declare(m, parameter, objectValue(create(m, parameter, rest)));
  });

  const body = declaration.body!;
  if (ts.isBlock(body)) m.execute(body);
  else m.store(frame.result, m.evaluate(body), false);

  const returned = frame.result.value === EMPTY ? NOTHING : frame.result.value;
  const value = declaration.asteriskToken
    ? generated(m, declaration, returned)
    : { ...returned, missing: returned.missing || ts.isBlock(body) };
  const { type } = declaration;
  if (!type || ts.isTypePredicateNode(type)) return value;
  const claimed = claim(m, value, m.checker.getTypeFromTypeNode(type), type);
  if (frame.isRecursive) m.store(frame.result, claimed, false);
  return claimed;
}

/** A generator counts as the list of what it yields, which has no place for what it returns. */
function generated(m: Machine, declaration: ts.Node, returned: Value): Value {
  if (returned.objects.length > 0 || returned.readFrom.length > 0)
    throw new Unfollowable(declaration);
  return listOf(m, declaration, m.frame.yielded.value);
}

/** What a model's step returns, when another step calls it by hand, is that step's new version. */
function noteStep(m: Machine, declaration: ts.Node, call: Call, result: Value): Value {
  const brands = join(call.given[0] ?? EMPTY)
    .objects.flatMap((object) => [...spreadSources(object)])
    .flatMap(({ shape }) => (shape && brandOf(shape)) ?? []);
  for (const { model, from, to } of m.surroundings.stepsOf(declaration)) {
    const shape = m.surroundings.shapeOf({ model, version: to });
    const isGivenOld = brands.some((brand) => sameBrand(brand, { model, version: from }));
    if (shape && isGivenOld && m.stack.length > 0)
      m.claims.push({ value: result, shape, by: "step" });
  }
  return result;
}
