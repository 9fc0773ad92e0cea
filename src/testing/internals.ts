import { INTERNALS, type Internals } from "../engine/methods.js";

/** The engine state behind `migrator.<Model>`. Throws a `TypeError` with `usage` for anything else. */
export function internalsOf(model: unknown, usage: string): Internals {
  const internals = (model as { [INTERNALS]?: Internals } | null | undefined)?.[INTERNALS];
  if (!internals) throw new TypeError(usage);
  return internals;
}
