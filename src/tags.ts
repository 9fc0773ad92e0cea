// typia's constraint tags. They are aliased one by one so that `tags` is a real export that loads
// nothing, and so that users' declaration files name this package and not typia.
import type { tags } from "@typia/interface";

type Numeric = number | bigint;
type Scalar = boolean | Numeric | string;
type Target = "boolean" | "bigint" | "number" | "string" | "array" | "object";

export type MinLength<Value extends number> = tags.MinLength<Value>;
export type MaxLength<Value extends number> = tags.MaxLength<Value>;
export type Pattern<Value extends string> = tags.Pattern<Value>;
export type Format<Value extends tags.Format.Value> = tags.Format<Value>;
export type ContentMediaType<Value extends string> = tags.ContentMediaType<Value>;

export type Type<Value extends "int32" | "uint32" | "int64" | "uint64" | "float" | "double"> =
  tags.Type<Value>;
export type Minimum<Value extends Numeric> = tags.Minimum<Value>;
export type Maximum<Value extends Numeric> = tags.Maximum<Value>;
export type ExclusiveMinimum<Value extends Numeric> = tags.ExclusiveMinimum<Value>;
export type ExclusiveMaximum<Value extends Numeric> = tags.ExclusiveMaximum<Value>;
export type MultipleOf<Value extends Numeric> = tags.MultipleOf<Value>;

export type MinItems<Value extends number> = tags.MinItems<Value>;
export type MaxItems<Value extends number> = tags.MaxItems<Value>;
export type UniqueItems<Value extends boolean = true> = tags.UniqueItems<Value>;

/** Fills a required field that stored input lacks, as `@default` does. */
export type Default<Value extends Scalar> = tags.Default<Value>;
export type Example<Value extends Scalar | object | null> = tags.Example<Value>;
export type Examples<Value extends Record<string, Scalar | object | null>> = tags.Examples<Value>;
export type Constant<
  Value extends Scalar,
  Content extends { title?: string | undefined; description?: string | undefined },
> = tags.Constant<Value, Content>;
export type JsonSchemaPlugin<Schema extends object> = tags.JsonSchemaPlugin<Schema>;
export type Sequence<Position extends number> = tags.Sequence<Position>;

/** Makes a tag of your own. */
export type TagBase<
  Props extends tags.TagBase.IProps<
    Target,
    string,
    Scalar | undefined,
    string | Partial<Record<Target, string>>,
    boolean | string[],
    object | undefined
  >,
> = tags.TagBase<Props>;
