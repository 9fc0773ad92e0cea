/**
 * Functions of well-known packages whose signatures do not show where values go. Without a model
 * here their results are unproven, so a missing one costs a warning and never a wrong result.
 */
import type ts from "typescript";
import { packageOf } from "../../syntax/nodes.js";
import { assignAll, spreadAll } from "./assign.js";
import { produce } from "./immer.js";
import { objectFrom } from "./literals.js";
import { defaults, get, merge, set } from "./lodash.js";
import type { Machine, Model } from "./machine.js";
import { ownerOf } from "./signatures.js";
import { match } from "./ts-pattern.js";
import { EMPTY, type Call, type Value } from "./values.js";

/** `merge(a, b)`, as `{ ...a, ...b }`. */
const spread: Model = (m, { node, given }) =>
  given.length === 2 ? spreadAll(m, node, given) : undefined;

/** `set(object, key, value)`, as `{ ...object, [key]: value }`. */
const withField: Model = (m, { node, given: [object = EMPTY, key, value] }) =>
  value &&
  objectFrom(m, node, [
    { key: undefined, value: object },
    { key, value },
  ]);

const LODASH = "@types/lodash";

/** By the function's name, after that of the interface which declares it. */
const MODELS: Readonly<Record<string, readonly [from: string, model: Model]>> = {
  ".addProp": ["remeda", withField],
  ".match": ["ts-pattern", match],
  ".merge": ["remeda", spread],
  ".set": ["remeda", withField],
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
