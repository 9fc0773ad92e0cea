import type { Repair, RepairKind } from "./repair.js";

/**
 * The contract between generated code and the runtime. Users keep generated files in their
 * repositories, so a change here needs a new `format`, and the old one must still load.
 */
export interface Compiled {
  readonly format: number;
  /** Whether the walkers await their steps. */
  readonly async: boolean;
  /** Whether the result of every step is validated. */
  readonly strict?: boolean;
  /** The optional parts of the engine that this migrator may need, from `instar/runtime`. */
  readonly features: object;
  /** `observed` is true when each step must really be called. Fused code, which calls no step, is then skipped. */
  readonly link: (
    bind: (model: string, from: string, to: string) => Hop,
    observed: boolean,
  ) => Linked;
}

/** Format 2 only adds to format 1: more exports of `instar/runtime`, and optional properties. */
export const COMPILED_FORMAT = 2;

export interface Linked {
  readonly layouts: readonly Layout[];
  readonly models: readonly CompiledModel[];
  /** Set where data that passes its check may still hold something to decode or upgrade. */
  readonly looksCloser?: boolean;
  /** Clears the results that checks have cached, since data may change between calls. */
  readonly forget?: () => void;
}

export interface CompiledModel {
  readonly name: string;
  /** Oldest first. */
  readonly versions: readonly CompiledVersion[];
  /** Each step, followed by the walk that migrates the models nested in its result. */
  readonly hops: readonly (readonly [from: string, to: string, hop: Hop])[];
  /** Validates and migrates to the latest version in one pass, or declines with `undefined`. */
  readonly fused?: (value: unknown, from: string | undefined, reading?: Reading) => unknown;
  /** Set where `fused` takes a `reading`, with which it decodes stored data. */
  readonly startReading?: (scope: never, purpose: "input", run: Run) => Reading;
  /** Whether `fused` applies that reading's `unknownKeys`. */
  readonly fusesPolicy?: boolean;
  /** Hops that take several steps at once, each with the versions that it passes. */
  readonly stretches?: readonly (readonly [route: readonly string[], hop: Hop])[];
  /** The fields in which data declares its version, each with its aliases. */
  readonly versionFields?: readonly (readonly string[])[];
  /** Per version field, the fields that lead to it, each with its aliases. */
  readonly versionParents?: readonly (readonly (readonly string[])[])[];
}

export interface CompiledVersion {
  readonly version: string;
  readonly layout: LayoutId;
  readonly is: Check;
  /** Absent where valid data never has anything to decode. */
  readonly read?: Reader;
  /** Per version field, the values that mean this version: `undefined` if absent, `null` for any. */
  readonly marks?: readonly (readonly unknown[] | null)[];
}

/** Accepts data in its in-memory form only: declared names, real dates, the declared versions. */
export type Check = (value: unknown, depth: number) => boolean;

/**
 * Checks a value and gives it in the form that `reading` asks for. `undefined` leaves the value to
 * the interpreter, which says what is wrong, if anything is.
 */
export type Reader = (value: unknown, depth: number, reading: Reading) => unknown;

/** What generated code sees of one pass of the readers over a value. */
export interface Reading {
  /** Whether the value is in its stored form, and may be repaired. */
  readonly decodes: boolean;
  /** Whether to write the stored form. */
  readonly stores: boolean;
  /** Whether a container is rebuilt even if it passes its check. */
  readonly copies: boolean;
  /** Whether a child's version fields may be overruled by a `detect` function. */
  readonly detects: boolean;
  /** Whether there are rules from the option `checks`. */
  readonly checks: boolean;
  readonly unknownKeys: "strip" | "reject" | undefined;
  readonly notes: Note[];
  /** Set once it is certain that the whole value goes to the interpreter. */
  abandoned: boolean;
}

/** A repair that was made, or an older child that is yet to take its `hops`. */
export interface Note {
  /** Innermost key first: each reader adds its own on the way out. */
  readonly path: (string | number)[];
  /** The same in the result, where aliases are resolved and invalid elements are gone. */
  readonly slots: (string | number)[];
  readonly value: unknown;
  readonly kind?: RepairKind;
  readonly hops?: readonly Hop[];
}

/** `run.path` holds the place of `value` in its first `length` entries. */
export type Hop = (value: unknown, run: Run, length: number) => unknown;

/** One call of `migrate`. */
export interface Run {
  readonly model: string;
  from: string | undefined;
  readonly to: string;
  readonly context: unknown;
  path: (string | number)[];
  /** Set once fused code has declined a recursive value, so that its depths are not tried again. */
  declined?: boolean;
  repairs?: Repair[];
  /** The nested models that steps have been given, by name and version. Kept only where needed. */
  originals?: Map<string, Map<unknown, unknown>>;
  /** With `originals`, the values that have been through a step. */
  stepped?: Set<unknown>;
}

/** An index into `Linked.layouts`. */
export type LayoutId = number;

/** What the runtime reads when a check fails: to decode the stored form, or to say what is wrong. */
export type Layout = LeafLayout | ObjectLayout | ListLayout | MapLayout | SetLayout | UnionLayout;

interface BaseLayout {
  /** The type, as messages name it. */
  readonly expected: string;
  readonly is: Check;
  readonly model?: readonly [name: string, version: string];
  /** The values of the constraint tags, by kind: `{ minLength: 1 }`. */
  readonly tags?: Readonly<Record<string, unknown>>;
  /** On a container: whether its own tags hold, whatever its contents. */
  readonly satisfies?: Check;
  /** Whether the type can hold itself. */
  readonly recursive?: 1;
  /** Whether a value of this type counts toward the depth limit. */
  readonly counted?: 1;
}

export interface LeafLayout extends BaseLayout {
  readonly kind:
    | "string"
    | "number"
    | "bigint"
    | "boolean"
    | "literal"
    | "date"
    | "binary"
    | "opaque"
    | "unknown";
  /** For a literal, `null` and `undefined` included. */
  readonly value?: unknown;
}

export type FieldLayout = readonly [
  key: string,
  type: LayoutId,
  optional?: 0 | 1,
  alias?: string,
  repairs?: FieldRepairs,
];

/** Each function makes a fresh value, in its in-memory form. */
export interface FieldRepairs {
  readonly default?: () => unknown;
  readonly fallback?: () => unknown;
  readonly dropInvalid?: 1;
}

export interface ObjectLayout extends BaseLayout {
  readonly kind: "object";
  readonly fields: readonly FieldLayout[];
  readonly indexes?: readonly (readonly [key: LayoutId, value: LayoutId])[];
  /** Version fields of other versions, which this one must lack. */
  readonly absent?: readonly string[];
}

/** An array or a tuple: `[...head, ...rest[], ...tail]`. */
export interface ListLayout extends BaseLayout {
  readonly kind: "list";
  readonly head?: readonly LayoutId[];
  readonly rest?: LayoutId;
  readonly tail?: readonly LayoutId[];
  readonly minLength?: number;
}

export interface MapLayout extends BaseLayout {
  readonly kind: "map";
  readonly key: LayoutId;
  readonly value: LayoutId;
}

export interface SetLayout extends BaseLayout {
  readonly kind: "set";
  readonly element: LayoutId;
}

/** With no members, `never`. */
export interface UnionLayout extends BaseLayout {
  readonly kind: "union";
  readonly members: readonly LayoutId[];
}
