import type { At, ByName, IsUnion, SemverOf, Versioned } from "./version.js";

/**
 * The names of the models whose data cannot say its version: they have several versions, and no
 * literal field that differs between them. The transformer makes the exact test; this one only
 * has to be sure when it says no.
 */
export type Undetectable<Models, Named = ByName<Models>> = WithoutAlias<
  {
    [Name in Versioned<Named>]: [VersionFields<Named[Name]>] extends [never] ? Name : never;
  }[Versioned<Named>]
>;

/** Drops the alias name, which a user's declaration file would otherwise have to import. */
type WithoutAlias<Type> = [Type] extends [infer Same] ? Same : never;

type VersionFields<Versions, Semver = SemverOf<Versions>> = Semver extends unknown
  ? DifferingLiterals<At<Versions, Semver>, Versions>
  : never;

type DifferingLiterals<Model, Versions, Depth extends unknown[] = []> = keyof {
  [
    Key in keyof Model as IsLiteral<Model[Key]> extends true
      ? [Versions] extends [Record<Key, Model[Key]>]
        ? never
        : Key
      : [NestedLiterals<Model[Key], Versions, Key, Depth>] extends [never]
        ? never
        : Key
  ]: 0;
};

/** Looks for `meta.version`, but not into a list or a child model, whose fields are its own. */
type NestedLiterals<
  Field,
  Versions,
  Key extends PropertyKey,
  Depth extends unknown[],
> = Depth["length"] extends 2
  ? never
  : [Field] extends [object]
    ? [
        Extract<keyof Field, "~version" | typeof Symbol.iterator | typeof Symbol.toPrimitive>,
      ] extends [never]
      ? DifferingLiterals<Field, FieldOf<Versions, Key>, [...Depth, 0]>
      : never
    : never;

type FieldOf<Versions, Key> = Versions extends unknown
  ? Key extends keyof Versions
    ? Versions[Key]
    : unknown
  : never;

export type IsLiteral<Type> = [Type] extends [string | number | bigint | boolean]
  ? string extends Type
    ? false
    : number extends Type
      ? false
      : IsUnion<Type> extends false
        ? true
        : false
  : false;
