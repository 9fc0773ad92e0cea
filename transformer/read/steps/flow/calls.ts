/** Finds what a call calls. */
import ts from "typescript";
import { isNullish } from "../../../ir/shapes.js";
import { declarationOf } from "../../syntax/nodes.js";
import { elementsOf } from "./build.js";
import { claim } from "./claims.js";
import { construct } from "./classes.js";
import { collectionMethod } from "./collections.js";
import { closure } from "./functions.js";
import { leavesIn, readField, readKeyed, touchLeaves } from "./heap.js";
import { callLibrary } from "./library.js";
import { elementsOfTuple, evaluateList } from "./literals.js";
import type { Machine } from "./machine.js";
import { chain, isLeftRunning } from "./promises.js";
import { expand } from "./typed.js";
import {
  EMPTY,
  NOTHING,
  argumentAt,
  argumentsFrom,
  ingredientsOf,
  join,
  keysIn,
  objectValue,
  withoutNullish,
  type Call,
  type HeapObject,
  type Value,
} from "./values.js";

type CallNode = ts.CallExpression | ts.NewExpression | ts.TaggedTemplateExpression;

/** The methods of dates and typed arrays that change them. */
const MUTATORS = /^(?:set|fill|sort|reverse|copyWithin)/;

export function evaluateCall(m: Machine, node: CallNode): Value {
  let callee: ts.Expression = ts.isTaggedTemplateExpression(node) ? node.tag : node.expression;
  while (ts.isParenthesizedExpression(callee) || ts.isNonNullExpression(callee)) {
    callee = callee.expression;
  }
  const isMember =
    ts.isElementAccessExpression(callee) ||
    (ts.isPropertyAccessExpression(callee) && !declarationOf(m.checker, callee));
  const holder = m.evaluate(isMember ? (callee as ts.ElementAccessExpression).expression : callee);
  const task = (): Value => callOn(m, node, callee, holder, isMember);
  // What a call writes is not certain if `?.` may skip it, or if the code goes on before it ends.
  return ts.isOptionalChain(node) || isLeftRunning(m, node) ? m.branch(task) : task();
}

function callOn(
  m: Machine,
  node: CallNode,
  callee: ts.Expression,
  holder: Value,
  isMember: boolean,
): Value {
  const call = { node, receiver: isMember ? holder : EMPTY, ...argumentsOf(m, node) };

  let result: Value;
  if (ts.isNewExpression(node))
    result =
      construct(m, callee, call) ??
      m.call(isMember ? m.evaluate(callee) : holder, { ...call, receiver: EMPTY });
  else if (!isMember) result = m.call(holder, call);
  else {
    const key = ts.isElementAccessExpression(callee)
      ? m.evaluate(callee.argumentExpression)
      : m.literal((callee as ts.PropertyAccessExpression).name.text);
    const [name, another] = keysIn(key) ?? [];
    result =
      name !== undefined && another === undefined
        ? callMethod(m, name, callee, call)
        : m.call(readKeyed(m, holder, key, callee), call);
  }
  if (ts.isOptionalChain(node) && holder.leaves.some(isNullish)) result = join(result, NOTHING);
  const isStated = node.typeArguments ?? callsOverload(m, node, holder);
  return isStated ? claim(m, result, m.checker.getTypeAtLocation(node), node) : result;
}

/** The overload that a call chooses states its result, though the implementation's type may not. */
function callsOverload(m: Machine, node: CallNode, { functions }: Value): boolean {
  if (!functions.some(({ declaration }) => declaration && ts.isFunctionDeclaration(declaration)))
    return false;
  const chosen = m.checker.getResolvedSignature(node)?.declaration;
  return (
    chosen !== undefined &&
    ts.isFunctionDeclaration(chosen) &&
    !chosen.body &&
    !chosen.typeParameters
  );
}

function argumentsOf(m: Machine, node: CallNode): Pick<Call, "given" | "spread"> {
  if (!ts.isTaggedTemplateExpression(node)) return evaluateList(m, node.arguments ?? []);
  const spans = ts.isTemplateExpression(node.template) ? node.template.templateSpans : [];
  return { given: [EMPTY, ...spans.map(({ expression }) => m.evaluate(expression))] };
}

/** Calls each function that `callee` may be. */
export function invoke(m: Machine, callee: Value, call: Call): Value {
  const anything = m.checker.getAnyType();
  const tasks = [
    ...callee.functions.map((each) => () => each.call?.(call) ?? callLibrary(m, anything, call)),
    ...callee.objects.map((object) => () => {
      const receiver = join(call.receiver, ingredientsOf(object));
      return callLibrary(m, object.type ?? anything, { ...call, receiver });
    }),
  ];
  return oneOf(m, tasks);
}

function oneOf(m: Machine, tasks: readonly (() => Value)[]): Value {
  return tasks.length === 1 ? tasks[0]!() : join(...tasks.map((task) => m.branch(task)));
}

function callMethod(m: Machine, name: string, callee: ts.Expression, call: Call): Value {
  const { receiver } = call;
  const hasOwn = (object: HeapObject): boolean => expand(m, object).fields.has(name);
  if (/^(?:then|catch|finally)$/.test(name) && !receiver.objects.some(hasOwn)) {
    return chain(m, name, call);
  }
  const tasks: (() => Value)[] = [];
  const only = (objects: HeapObject[]): Call => ({ ...call, receiver: objectValue(...objects) });
  const declared = (given: Call, hasRun = false): Value =>
    callLibrary(
      m,
      m.checker.getNonNullableType(m.checker.getTypeAtLocation(callee)),
      given,
      hasRun,
    );

  for (const kind of new Set(receiver.objects.map((object) => object.kind))) {
    const objects = receiver.objects.filter((object) => object.kind === kind);
    const method = collectionMethod(kind, name);
    const body = kind === "unknown" && methodBody(m, callee);
    if (method) tasks.push(() => method(m, only(objects)));
    else if (body) {
      tasks.push(() => {
        const result = m.call(closure(m, body, m.module), only(objects));
        // A subclass may replace any method but a static one.
        return ts.getCombinedModifierFlags(body) & ts.ModifierFlags.Static
          ? result
          : declared(only(objects), true);
      });
    } else if (!objects.every(hasOwn)) tasks.push(() => declared(only(objects)));
    else
      tasks.push(() => m.call(readField(m, objectValue(...objects), name, callee), only(objects)));
  }
  if (receiver.leaves.some((leaf) => !isNullish(leaf))) {
    const leaves = leavesIn(m, withoutNullish(receiver));
    if (MUTATORS.test(name)) touchLeaves(m, leaves, call.node, argumentsFrom(call, 0));
    tasks.push(() => declared({ ...call, receiver: leaves }));
  }
  if (receiver.functions.length > 0) {
    const functions = { ...EMPTY, functions: receiver.functions };
    tasks.push(
      () => callOnFunction(m, name, callee, { ...call, receiver: functions }) ?? declared(call),
    );
  }
  return oneOf(m, tasks);
}

/** The method of one of the user's own classes. */
function methodBody(m: Machine, callee: ts.Expression): ts.MethodDeclaration | undefined {
  return m.checker
    .getSymbolAtLocation(callee)
    ?.declarations?.filter(ts.isMethodDeclaration)
    .find(({ body, parent }) => body && ts.isClassLike(parent));
}

function callOnFunction(m: Machine, name: string, callee: ts.Node, call: Call): Value | undefined {
  const { node, receiver, given, spread } = call;
  const self = argumentAt(call, 0);
  if (name === "call")
    return m.call(receiver, { node, receiver: self, given: given.slice(1), spread });
  if (name === "apply") {
    const list = argumentAt(call, 1);
    const known = elementsOfTuple(m, list);
    const rest = known ? undefined : elementsOf(m, list, node);
    return m.call(receiver, { node, receiver: self, given: known ?? [], spread: rest });
  }
  const isNamespace = receiver.functions.every(({ member }) => member);
  return isNamespace
    ? m.call(readField(m, receiver, name, callee), { ...call, receiver: EMPTY })
    : undefined;
}
