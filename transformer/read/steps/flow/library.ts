/** Calls to functions that have no source to follow. */
import ts from "typescript";
import type { Leaf } from "../../../ir/shapes.js";
import { isInstarFile } from "../../syntax/nodes.js";
import { claim } from "./claims.js";
import { followGeneric } from "./generics.js";
import { escape, lend, noteUnseenReads } from "./heap.js";
import { newSlot, type Machine } from "./machine.js";
import { derive, fromShape, fromType } from "./typed.js";
import {
  EMPTY,
  argumentsFrom,
  join,
  reachableFrom,
  slotsOf,
  type Call,
  type Value,
} from "./values.js";

/** The parts of the standard library that can change the objects that they are given. */
const REFLECTIVE = /^(?:Reflect|Proxy|ObjectConstructor|\w*Function|(?:Readonly)?Array$|Map$|Set$)/;

/** With `hasRun`, the effects of the call have been followed, and only its result is not known. */
export function callLibrary(m: Machine, type: ts.Type, call: Call, hasRun = false): Value {
  const { node } = call;
  const signature = signatureOf(m, type, node);
  const declaration = signature?.getDeclaration();
  const returned = signature?.getReturnType() ?? m.checker.getAnyType();
  const owner = ownerOf(declaration);
  if (
    declaration &&
    /^(?:ModelMigrator|StepModel)$/.test(owner) &&
    isInstarFile(declaration.getSourceFile().fileName)
  ) {
    noteUnseenReads(m, argumentsFrom(call, 0));
    return fromShape(m, m.shapeOf(returned), "migrated", node);
  }

  const given = argumentsFrom(call, 0);
  const all = join(call.receiver, given);
  const isStandard =
    declaration !== undefined &&
    (m.surroundings.reader.program.isSourceFileDefaultLibrary(declaration.getSourceFile()) ||
      owner === "Console");
  const onlyReads = isStandard && !REFLECTIVE.test(owner);
  if (!onlyReads) lend(m, all);
  else noteUnseenReads(m, given);

  const isUsed = !isDiscarded(node);
  const passedOn = declaration && signature && followGeneric(m, declaration, returned, call);
  if (passedOn && (isUsed || given.functions.length > 0)) return passedOn;

  // An object that the step made, such as a `URLSearchParams`, may keep what it is given.
  const made = call.receiver.objects.filter(
    (each) => each.type && each.node && ts.isCallLikeExpression(each.node),
  );
  if (!isUsed) derive(m, { ...EMPTY, objects: made }, given);

  const answers = callBack(m, all, node);
  const sources = join(all, answers);
  const result = fromType(m, returned, node, sources);
  const isGeneric = declaration !== undefined && isInGeneric(declaration);
  const passesOn = isGeneric && isUsed && givesNoNewData(given, answers);
  for (const object of result.objects) object.passesOn = passesOn && object.passesOn !== false;

  // A call for its effect, or one that may return its argument, is how libraries edit in place.
  const mayReturnIt = declaration?.typeParameters && result.objects.some((each) => !each.type);
  const data = given.objects.filter((object) => !object.type);
  if (!onlyReads && !passesOn && !hasRun && (!isUsed || mayReturnIt)) {
    const edited = call.given.length > 1 && isUsed ? call.given[0]!.objects : data;
    escape(m, { ...EMPTY, objects: edited }, node, sources);
  } else if (!onlyReads && data.length > 0) m.trustsCall = true;
  return declaration?.type && !isGeneric ? claim(m, result, returned, node) : result;
}

/** Generic code that gets no data but the input's, and only yes or no from callbacks, converts nothing. */
function givesNoNewData(given: Value, answers: Value): boolean {
  const isTest = (leaf: Leaf): boolean =>
    leaf.kind === "boolean" || (leaf.kind === "literal" && typeof leaf.value === "boolean");
  const objects = [...reachableFrom([...given.objects, ...answers.objects])];
  return (
    given.leaves.length === 0 &&
    answers.leaves.every(isTest) &&
    objects.every(({ source, editedAt }) => source !== "built" && !editedAt)
  );
}

/** The overload that the checker chose or, for a function that is passed on, its only one. */
function signatureOf(m: Machine, type: ts.Type, node: ts.Node): ts.Signature | undefined {
  const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
  const resolved = ts.isCallLikeExpression(node) ? m.checker.getResolvedSignature(node) : undefined;
  const isOwn = signatures.some(({ declaration }) => declaration === resolved?.declaration);
  if (isOwn) return resolved;
  const returns = new Set(signatures.map((signature) => signature.getReturnType()));
  return returns.size === 1 ? signatures[0] : undefined;
}

function ownerOf(declaration: ts.Node | undefined): string {
  const owner = ts.findAncestor(
    declaration,
    (each) => ts.isInterfaceDeclaration(each) || ts.isModuleDeclaration(each),
  ) as ts.InterfaceDeclaration | undefined;
  return owner?.name.text ?? "";
}

/** Whether the return type may be inferred from the arguments of this call or an earlier one. */
function isInGeneric(declaration: ts.Node): boolean {
  const hasParameters = (each: ts.Node): boolean =>
    "typeParameters" in each && Boolean(each.typeParameters);
  return ts.findAncestor(declaration, hasParameters) !== undefined;
}

function isDiscarded(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent) || ts.isAwaitExpression(parent))
    return isDiscarded(parent);
  if (ts.isBinaryExpression(parent)) {
    const isSequence = parent.operatorToken.kind === ts.SyntaxKind.CommaToken;
    return (
      (isSequence && parent.left === node) ||
      (parent.right === node && isDiscarded(parent) && !/=$/.test(parent.operatorToken.getText()))
    );
  }
  return ts.isExpressionStatement(parent) || ts.isVoidExpression(parent);
}

/** Calls every function in `given`, with values that may be any part of it. */
function callBack(m: Machine, given: Value, node: ts.Node): Value {
  const held = [...reachableFrom(given.objects)].flatMap(slotsOf).map(({ value }) => value);
  const callbacks = join(given, ...held).functions.filter(({ member }) => !member);
  if (callbacks.length === 0) return EMPTY;
  const results = m.frame.memo(node, "results", newSlot);
  m.repeat(() => {
    for (const callback of callbacks) {
      const sources = join(given, results.value);
      // A promise's `resolve` has no declaration, and takes anything.
      const values = callback.declaration?.parameters.map((parameter) =>
        fromType(m, m.checker.getTypeAtLocation(parameter), parameter, sources),
      ) ?? [fromType(m, m.checker.getAnyType(), node, sources)];
      const { objects } = join(...values);
      for (const object of objects) object.passesOn = true;
      const answer = m.invoke({ ...EMPTY, functions: [callback] }, node, ...values);
      // An edit of an argument is an answer too.
      const edited = [...reachableFrom(objects)].filter(({ editedAt }) => editedAt);
      m.store(results, join(answer, { ...EMPTY, objects: edited }), false);
    }
  });
  return results.value;
}
