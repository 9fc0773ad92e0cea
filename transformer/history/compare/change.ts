/** One difference between two shapes. */
export interface Change {
  readonly kind: "added" | "removed" | "changed";
  /** From the root: `.items[].price`. A union's member is named by a constant: `(kind="a")`. */
  readonly path: string;
  readonly effect: Effect;
  /** A clause such as `no longer accepts "guest"`. */
  readonly text: string;
  /** The type at `path`, where there is one. */
  readonly before: string | undefined;
  readonly after: string | undefined;
  /** Set where only a `@default`, a `@fallback` or a `@dropInvalid` changed. */
  readonly isRepair?: true;
}

/**
 * What a change does to data of the old shape, mildest first:
 * - `widens`: all of it is still accepted, and read as before.
 * - `extends`: the same, unless it holds an undeclared key with a new optional field's name.
 * - `relabels`: only the name or number of a version differs.
 * - `reinterprets`: the same as `widens`, unless the data holds undeclared keys or fits two members.
 * - `breaks`: some of it may be rejected, or read as something else.
 */
const EFFECTS = ["widens", "extends", "relabels", "reinterprets", "breaks"] as const;
export type Effect = (typeof EFFECTS)[number];

export function worstEffect(changes: readonly Change[]): Effect {
  return EFFECTS.findLast((effect) => changes.some((each) => each.effect === effect)) ?? "widens";
}

export function changed(effect: Effect, text: string): Change {
  return { kind: "changed", path: "", effect, text, before: undefined, after: undefined };
}

export function within(segment: string, changes: readonly Change[]): Change[] {
  return changes.map((change) => ({ ...change, path: segment + change.path }));
}
