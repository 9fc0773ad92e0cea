import { INTERNALS, type Internals } from "../engine/methods.js";

/** What a model's methods are made from. Throws a `TypeError` with `usage` for anything else. */
export function internalsOf(model: unknown, usage: string): Internals {
  const internals = (model as { [INTERNALS]?: Internals } | null | undefined)?.[INTERNALS];
  if (!internals) throw new TypeError(usage);
  return internals;
}
