import type { Compiled } from "./compiled.js";

/**
 * A generated file states the outline of the models that it was made for. The function's type makes
 * the compiler compare the two both ways, and `Advice` puts the fix in the first line of its error.
 */
export interface CompiledFor<Models, Advice> extends Compiled {
  readonly "~models"?: (models: Outline<Models>) => Outline<Models>;
  readonly "~advice"?: Advice;
}

/**
 * A type as string literals and plain objects, which a generated file can spell out with no imports.
 * `{ id?: 1; tags: string[] }` gives `{ "id?": "1" | "undefined"; tags: { "[number]": "string" } }`.
 *
 * Generated files hold outlines, so a change here fails their builds until they are generated again.
 */
export type Outline<Type> = unknown extends Type
  ? "unknown"
  : Type extends string | number | bigint | boolean | null | undefined
    ? Scalar<Type>
    : Type extends Date
      ? "Date"
      : Type extends ArrayBufferView | ArrayBuffer
        ? "binary"
        : Type extends (...args: never) => unknown
          ? "function"
          : Members<Contents<Type>>;

/** A collection is outlined by what it holds, and not by its methods. */
type Contents<Type> = Type extends readonly unknown[]
  ? Pick<Type, keyof Type & (`${number}` | number | "~version")>
  : Type extends ReadonlyMap<infer Key, infer Value>
    ? { "~keys": Key; "~values": Value } & Pick<Type, keyof Type & "~version">
    : Type extends ReadonlySet<infer Value>
      ? { "~values": Value } & Pick<Type, keyof Type & "~version">
      : Type;

type Members<Type> = {
  -readonly [Key in keyof Type as Label<Type, Key>]-?: Nested<Type[Key]>;
};

type Label<Type, Key extends keyof Type> = Key extends string | number
  ? IsLiteral<Key> extends false
    ? `[${Key extends string ? "string" : "number"}]`
    : `${Key}${Pick<Type, Key> extends Required<Pick<Type, Key>> ? "" : "?"}`
  : never;

/** A nested model has an outline of its own, so it is only named. */
type Nested<Type> = unknown extends Type
  ? "unknown"
  : Type extends object
    ? "~version" extends keyof Type
      ? string extends keyof Type
        ? Outline<Type>
        : Scalar<Extract<Type["~version"], string>>
      : Outline<Type>
    : Outline<Type>;

type Scalar<Type extends string | number | bigint | boolean | null | undefined> =
  Type extends string
    ? IsLiteral<Type> extends true
      ? `'${Type}'`
      : "string"
    : Type extends number
      ? IsLiteral<Type> extends true
        ? `${Type}`
        : "number"
      : Type extends bigint
        ? "bigint"
        : `${Type}`;

/** False for `string`, for a pattern, and for a type with tags. */
type IsLiteral<Type extends string | number> = [Type] extends [object]
  ? false
  : Record<never, never> extends Record<Type, 1>
    ? false
    : true;
