/** Calls to functions that have no source to follow. */
import ts from "typescript";
import type { Leaf } from "../../../ir/shapes.js";
import { isDiscarded, isInstarFile } from "../../syntax/nodes.js";
import { callBack } from "./callbacks.js";
import { claim } from "./claims.js";
import { followGeneric } from "./generics.js";
import { escape, lend, noteUnseenReads } from "./heap.js";
import type { Machine } from "./machine.js";
import { ownBrandOf } from "./origins.js";
import { followPackage } from "./packages.js";
import {
  isOnlyPassed,
  isSelector,
  knowsFields,
  namesFields,
  ownerOf,
  parameterTypeAt,
  signatureOf,
  typeParametersOf,
} from "./signatures.js";
import { doubtCopies } from "./trust.js";
import { derive, fromShape, fromType } from "./typed.js";
import {
  EMPTY,
  argumentsFrom,
  ingredientsOf,
  isListOfObjects,
  join,
  objectValue,
  reachableFrom,
  type Call,
  type HeapObject,
  type Value,
} from "./values.js";

/** The parts of the standard library that can change the objects that they are given. */
const REFLECTIVE = /^(?:Reflect|Proxy|ObjectConstructor|\w*Function|(?:Readonly)?Array$|Map$|Set$)/;

/** With `hasRun`, the effects of the call have been followed, and only its result is not known. */
export function callLibrary(m: Machine, type: ts.Type, call: Call, hasRun = false): Value {
  const { node } = call;
  const { program } = m.surroundings.reader;
  const signature = signatureOf(m, type, node);
  const declaration = signature?.getDeclaration();
  const file = declaration?.getSourceFile();
  const returned = signature?.getReturnType() ?? m.checker.getAnyType();
  const owner = ownerOf(declaration);
  const given = argumentsFrom(call, 0);
  if (/^(?:ModelMigrator|StepModel)$/.test(owner) && isInstarFile(file!.fileName)) {
    noteUnseenReads(m, given);
    return fromShape(m, m.shapeOf(returned), "migrated", node);
  }
  const followed = declaration && followPackage(m, declaration, call);
  m.mergesInLibrary ||= followed !== undefined;
  if (followed) return followed;

  const all = join(call.receiver, given);
  const isStandard = file && (program.isSourceFileDefaultLibrary(file) || owner === "Console");
  const onlyReads = isStandard && !REFLECTIVE.test(owner);
  if (!onlyReads) lend(m, all);
  else noteUnseenReads(m, given);

  const isUsed = !isDiscarded(node);
  const isGeneric = typeParametersOf(declaration).length > 0;
  const isBlind = declaration !== undefined && !knowsFields(m, declaration);
  const passedOn = isBlind && followGeneric(m, declaration, returned, call);
  if (passedOn && (isUsed || given.functions.length > 0)) return passedOn;

  const keepers = call.receiver.objects.filter((object) => mayKeepArguments(object, isUsed));
  derive(m, objectValue(...keepers), given);

  const answers = callBack(m, all, node);
  const sources = join(all, answers);
  const result = fromType(m, returned, node, sources);
  const parameters = [...call.given, ...(call.spread ? [call.spread] : [])].map(
    (value, index): Argument => ({ value, type: parameterTypeAt(m, declaration, index) }),
  );
  if (isBlind) markSelectors(m, parameters);
  const convertsNothing = isBlind && givesNoNewData(m, parameters, answers);
  const givesGeneric = returned.getCallSignatures().some(({ typeParameters }) => typeParameters);
  const passesOn = (isGeneric || givesGeneric) && isUsed && convertsNothing;
  for (const object of result.objects) object.passesOn = passesOn && object.passesOn !== false;

  // A call for its effect, or one that may return its argument, is how libraries edit in place.
  const mayReturnIt = declaration?.typeParameters && result.objects.some((each) => !each.type);
  const data = given.objects.filter((object) => !object.type);
  // `remove(list, test)` changes which elements a list has, and not what they are.
  const onlySelects = isGeneric && data.length === 1 && data[0]!.kind === "list";
  const isHarmless =
    onlyReads ||
    passesOn ||
    hasRun ||
    ((isUsed || onlySelects) && convertsNothing && isInstalled(m, file, parameters));
  const isLogger =
    declaration &&
    !isStandard &&
    parameters.every(({ value }, i) => !value.objects[0] || isOnlyPassed(m, declaration, i));
  if (!isHarmless && ((!isUsed && !isLogger) || mayReturnIt)) {
    const edited = call.given.length > 1 && isUsed ? call.given[0]!.objects : data;
    escape(m, objectValue(...edited), node, sources);
  } else if (!isHarmless && !m.mayTrust) escape(m, objectValue(...data), node, sources);
  else if (!onlyReads && data.length > 0) {
    m.trustsCall = true;
    for (const { value, type } of isHarmless ? [] : parameters) doubtCopies(m, value, type, node);
  }
  return declaration?.type && !isGeneric ? claim(m, result, returned, node) : result;
}

interface Argument {
  readonly value: Value;
  readonly type: ts.Type;
}

/** A `URLSearchParams` that the step made may keep what it is given, and so may a store in the context. */
function mayKeepArguments({ type, node }: HeapObject, isUsed: boolean): boolean {
  if (!type || !node) return false;
  const isImported = ts.isIdentifier(node) && ts.isPropertyAccessExpression(node.parent);
  return ts.isCallLikeExpression(node) || (!isUsed && !isImported);
}

/** Whether it is another package's function, and so knows the user's fields only if its types do. */
function isInstalled(m: Machine, file: ts.SourceFile | undefined, given: Argument[]): boolean {
  return (
    file?.fileName.includes("/node_modules/") === true &&
    !given.some(({ type }) => namesFields(m, type))
  );
}

function markSelectors(m: Machine, parameters: readonly Argument[]): void {
  for (const { value } of parameters.filter(({ type }) => isSelector(m, type))) {
    for (const object of reachableFrom(value.objects)) object.isSelector = true;
  }
}

/** Code that gets no data but the input's, and only selects and orders by the rest, converts nothing. */
function givesNoNewData(m: Machine, parameters: readonly Argument[], answers: Value): boolean {
  const isTest = (leaf: Leaf): boolean =>
    leaf.kind === "boolean" || (leaf.kind === "literal" && typeof leaf.value === "boolean");
  const data = join(...parameters.flatMap(({ type, value }) => (isSelector(m, type) ? [] : value)));
  const kept = data.functions.length > 0 ? answers : EMPTY;
  const isOld = (object: HeapObject): boolean =>
    object.source === "unseen"
      ? Boolean(object.passesOn || ingredientsOf(object).objects[0] || ownBrandOf(object))
      : object.source !== "built" || isListOfObjects(object);
  return (
    data.leaves.length === 0 &&
    kept.leaves.every(isTest) &&
    [...reachableFrom([...data.objects, ...kept.objects])].every(isOld) &&
    [...reachableFrom([...data.objects, ...answers.objects])].every(({ editedAt }) => !editedAt)
  );
}
