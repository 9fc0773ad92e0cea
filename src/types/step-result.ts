import type { Mistake } from "./mistake.js";
import type { NameOf } from "./version.js";

/**
 * What a step may return: the fields of `To`, in which a nested model may still be at another
 * version, and none of the fields that only `From` has. `Step` names the step in error messages.
 */
export type StepResult<Step extends string, From, To> = To extends Collection
  ? Contents<Step, To, NameOf<From>>
  : [Removed<From, To>] extends [never]
    ? ResultOf<Step, To, NameOf<From>>
    : ResultOf<Step, To, NameOf<From>> & NothingLeftBehind<Step, Removed<From, To>>;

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

type Removed<From, To> = Exclude<DeclaredKeys<From>, keyof To>;

/** The keys of every member, without index signatures. */
type DeclaredKeys<Model> = Model extends Collection
  ? never
  : keyof { [Key in keyof Model as Record<never, never> extends Record<Key, 0> ? never : Key]: 0 };

/** Where the target has a model, a step may put any version of it, or build the wanted one. */
type Nested<Step extends string, Type, Parent extends string> = unknown extends Type
  ? Type
  : Type extends Atom
    ? Type
    : [NameOf<Type>] extends [never]
      ? Contents<Step, Type, Parent>
      : AnyVersionOf<NameOf<Type>> | (Contents<Step, Type, Parent> & UnbrandedOrRestOf<Parent>);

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
