import { ASYNC, SYNC } from "../../../src/engine/drivers.js";
import { INTERNALS, createMethods, type Internals } from "../../../src/engine/methods.js";
import type { Methods } from "./convert.js";

/** A model's methods over parsed JSON: they read and write the forms of `parse` and `stringify`. */
export function withJsonForms(methods: Methods): Methods {
  const { scope, model } = Reflect.get(methods, INTERNALS) as Internals;
  const jsonScope = { ...scope, json: true, needsDecoding: true, skipsFused: true };
  return createMethods(jsonScope, model, scope.async ? ASYNC : SYNC) as Methods;
}
