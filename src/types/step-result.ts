import type { IsLiteral } from "./detectable.js";
import type { Mistake } from "./mistake.js";
import type { NameOf } from "./version.js";

/**
 * What a step may return: the fields of `To`, in which a nested model may still be at another
 * version, and none of the fields that only `From` has. `Step` names the step in error messages.
 */
export type StepResult<Step extends string, From, To> = To extends Collection
  ? Contents<Step, To, NameOf<From>>
  : [Removed<From, To>] extends [never]
    ? OwnFields<Step, From, To>
    : Result<
        RuleOf<Step, From, To>,
        OwnFields<Step, From, To> & NothingLeftBehind<Step, Removed<From, To>> & AnyBrand
      >;

/** The step's name and what it must remove, for the first line of an error. */
export type RuleOf<Step extends string, From, To, Keys = Removed<From, To>> = [Keys] extends [never]
  ? Step
  : `${Step} must not leave the field '${Keys & (string | number)}' behind`;

/** Without it, a rest object that has only its brand left would share no key with the result. */
interface AnyBrand {
  readonly "~version"?: unknown;
}

type Result<_Rule, Fields> = { [Key in keyof Fields]: Fields[Key] };

/** instar writes the version fields, so a step may leave them out or at their old values. */
type OwnFields<Step extends string, From, To, Keys = VersionKeys<From, To>> = [Keys] extends [never]
  ? ResultOf<Step, To, NameOf<From>>
  : ResultOf<Step, Without<To, Keys>, NameOf<From>> & {
      [Key in Keys & keyof To]?: To[Key] | (Key extends keyof From ? From[Key] : never);
    };

type Without<Model, Keys> = { [Key in keyof Model as Exclude<Key, Keys>]: Model[Key] };

/**
 * Literals with a name such as `v` or `schemaVersion`; failing those, the literals that change.
 * `From & To` is `never` just when there are such, which is far cheaper to ask than each key.
 */
type VersionKeys<From, To, Named = LiteralKeys<To, keyof To & VersionName>> = [Named] extends [
  never,
]
  ? [From & To] extends [never]
    ? ChangedKeys<From, To>
    : never
  : Named;

type VersionName =
  `${"" | "_" | "__" | "$"}${"v" | "V"}` | `${string}${"ersion" | "ERSION" | "ajor" | "inor"}`;

type LiteralKeys<Model, Key> = Key extends "~version"
  ? never
  : Key extends keyof Model
    ? IsLiteral<Model[Key]> extends true
      ? Key
      : never
    : never;

type ChangedKeys<
  From,
  To,
  Key extends keyof From & keyof To = keyof From & keyof To,
> = Key extends unknown
  ? From[Key] extends To[Key]
    ? never
    : LiteralKeys<From, Key> & LiteralKeys<To, Key>
  : never;

type Collection = readonly unknown[] | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>;
type Atom = string | number | bigint | boolean | null | undefined | Date | ArrayBufferView;

type ResultOf<Step extends string, To, Parent extends string> = {
  [Key in keyof To as Exclude<Key, "~version">]: Nested<Step, To[Key], Parent>;
};

type NothingLeftBehind<Step extends string, Keys> = {
  [
    Key in Keys & (string | number)
  ]?: Mistake<`${Step} leaves the field '${Key}' behind. Remove it with a rest pattern.`>;
};

type Removed<From, To> = RequiredAmong<From, Exclude<DeclaredKeys<From>, keyof To>>;

/** The keys of every member, without index signatures. */
type DeclaredKeys<Model> = Model extends Collection
  ? never
  : keyof { [Key in keyof Model as Record<never, never> extends Record<Key, 0> ? never : Key]: 0 };

/** An optional field is left to the transformer, since its type cannot show a `delete`. */
type RequiredAmong<Model, Key> = Key extends PropertyKey
  ? Model extends Record<Key, unknown>
    ? Key
    : never
  : never;

/** Where the target has a model, a step may put any version of it, or build the wanted one. */
type Nested<Step extends string, Type, Parent extends string> = unknown extends Type
  ? Type
  : Type extends Atom
    ? Type
    : [NameOf<Type>] extends [never]
      ? [keyof Type & VersionName] extends [never]
        ? Contents<Step, Type, Parent>
        : Envelope<Step, Type, Parent>
      : AnyVersionOf<NameOf<Type>> | (Contents<Step, Type, Parent> & UnbrandedOrRestOf<Parent>);

/** An object such as `meta`, whose `version` instar writes as it does a top-level one. */
type Envelope<
  Step extends string,
  Type,
  Parent extends string,
  Keys = LiteralKeys<Type, keyof Type & VersionName>,
> = [Keys] extends [never]
  ? Contents<Step, Type, Parent>
  : Contents<Step, Without<Type, Keys>, Parent> & {
      [Key in Keys & keyof Type]?: Type[Key] extends string ? string : number;
    };

/** Its only property is optional, so TypeScript admits just the types that declare it. */
interface AnyVersionOf<Name extends string> {
  readonly "~version"?: `${Name}@${string}`;
}

/** A rest object keeps the brand of the value that it was cut from. */
interface UnbrandedOrRestOf<Parent extends string> {
  readonly "~version"?: `${Parent}@${string}`;
}

type Contents<Step extends string, Type, Parent extends string> =
  Type extends ReadonlyMap<infer Key, infer Value>
    ? ReadonlyMap<Nested<Step, Key, Parent>, Nested<Step, Value, Parent>>
    : Type extends ReadonlySet<infer Element>
      ? ReadonlySet<Nested<Step, Element, Parent>>
      : Type extends readonly (infer Element)[]
        ? "0" extends keyof Type
          ? readonly Nested<Step, Element, Parent>[] & Positions<Step, Type, Parent>
          : readonly Nested<Step, Element, Parent>[]
        : ResultOf<Step, Type, Parent>;

/** A tuple as an object. Mapping the tuple itself is eager, and never ends if it is recursive. */
type Positions<Step extends string, Tuple, Parent extends string> = {
  readonly [Key in keyof Tuple as Extract<Key, `${number}` | "length">]: Nested<
    Step,
    Tuple[Key],
    Parent
  >;
};
