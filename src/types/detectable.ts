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

type DifferingLiterals<Model, Versions> = keyof {
  [
    Key in keyof Model as IsLiteral<Model[Key]> extends true
      ? [Versions] extends [Record<Key, Model[Key]>]
        ? never
        : Key
      : never
  ]: 0;
};

type IsLiteral<Type> = [Type] extends [string | number | bigint | boolean]
  ? string extends Type
    ? false
    : number extends Type
      ? false
      : IsUnion<Type> extends false
        ? true
        : false
  : false;
