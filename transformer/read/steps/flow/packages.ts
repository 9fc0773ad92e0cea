/**
 * Functions of well-known packages whose signatures do not show where values go. Without a model
 * here their results are unproven, so a missing one costs a warning and never a wrong result.
 */
import type ts from "typescript";
import { UNDEFINED } from "../../../ir/shapes.js";
import { packageOf } from "../../syntax/nodes.js";
import { assignAll } from "./assign.js";
import { deepCopy } from "./build.js";
import { lend } from "./heap.js";
import { defaults, get, merge, set } from "./lodash.js";
import type { Machine } from "./machine.js";
import { ownerOf } from "./signatures.js";
import { match } from "./ts-pattern.js";
import { EMPTY, join, mayBeUndefined, noteMayBeCloned, type Call, type Value } from "./values.js";

/** Gives `undefined` for arguments that it has no model of. */
type Model = (m: Machine, call: Call) => Value | undefined;

/** The recipe edits a draft, or returns a value to use in its place. */
const produce: Model = (m, { node, given: [base = EMPTY, recipe] }) => {
  if (!recipe || base.functions.length > 0) return undefined;
  // immer freezes the parts that its result shares with the input.
  lend(m, base);
  const draft = deepCopy(m, node, base);
  const answer = m.invoke(recipe, node, draft);
  noteMayBeCloned(join(base, draft));
  const leaves = answer.leaves.filter((leaf) => leaf !== UNDEFINED);
  return join({ ...answer, leaves, missing: false }, mayBeUndefined(answer) ? draft : EMPTY);
};

const LODASH = "@types/lodash";

/** By the function's name, after that of the interface which declares it. */
const MODELS: Readonly<Record<string, readonly [from: string, model: Model]>> = {
  ".match": ["ts-pattern", match],
  "IProduce.": ["immer", produce],
  "LoDashStatic.assign": [LODASH, assignAll],
  "LoDashStatic.assignIn": [LODASH, assignAll],
  "LoDashStatic.defaults": [LODASH, defaults],
  "LoDashStatic.extend": [LODASH, assignAll],
  "LoDashStatic.get": [LODASH, get],
  "LoDashStatic.merge": [LODASH, merge],
  "LoDashStatic.set": [LODASH, set],
};

export function followPackage(
  m: Machine,
  declaration: ts.SignatureDeclaration,
  call: Call,
): Value | undefined {
  const [from, model] =
    MODELS[`${ownerOf(declaration)}.${declaration.name?.getText() ?? ""}`] ?? [];
  const isKnown = model && !call.spread && packageOf(declaration.getSourceFile().fileName) === from;
  return isKnown ? model(m, call) : undefined;
}
