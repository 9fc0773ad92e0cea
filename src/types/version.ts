import type { Newest } from "./semver.js";

/**
 * Marks a type as one version of a model.
 *
 * ```ts
 * interface UserV1 extends Version<"User", "1.0.0"> { name: string }
 * ```
 */
export interface Version<Name extends string, Semver extends string> {
  /**
   * Never exists at run time. It is a string key because a symbol would break declaration emit
   * for exported steps, and is tagged so that typia's own validators skip it.
   *
   * @internal
   */
  readonly "~version"?: `${Name}@${Semver}`;
}

/** A model without its brand and the `Omitted` fields, to build the next version on. */
export type Fields<Model, Omitted extends KeyOf<Model> = never> = Model extends
  readonly unknown[] | ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>
  ? Model extends infer Collection & Version<NameOf<Model>, SemverOf<Model>>
    ? Collection
    : never
  : { [Key in keyof Model as Exclude<Key, "~version" | Omitted>]: Model[Key] };

/** The keys of any member. */
type KeyOf<Model> = Model extends unknown ? keyof Model : never;

/** The newest version of the model called `Name`. */
export type Latest<Models, Name extends NameOf<Models>> = At<
  ByName<Models>[Name],
  Newest<SemverOf<ByName<Models>[Name]>>
>;

/** `["User", "1.0.0"]`, or `never` for a type with no brand. */
type BrandOf<Model> = Model extends { readonly "~version"?: infer Brand } ? Split<Brand> : never;

/** Splits at the last `@`, since a name may hold one. */
type Split<Brand, Prefix extends string = ""> = Brand extends `${infer Name}@${infer Rest}`
  ? Rest extends `${string}@${string}`
    ? Split<Rest, `${Prefix}${Name}@`>
    : [`${Prefix}${Name}`, Rest]
  : never;

export type NameOf<Model> = BrandOf<Model>[0];
export type SemverOf<Model> = BrandOf<Model>[1];

/** `{ User: UserV1 | UserV2, Address: AddressV1 }` */
export type ByName<Models> = { [Model in Models as NameOf<Model>]: Model };

type BySemver<Versions> = { [Model in Versions as SemverOf<Model>]: Model };

/** One of a model's versions: `AtVersion<UserV1 | UserV2, "1.0.0">` is `UserV1`. */
export type At<Versions, Semver> = BySemver<Versions>[Semver & keyof BySemver<Versions>];

/** The names of the models that have more than one version, given `ByName<Models>`. */
export type Versioned<Named, Name extends keyof Named = keyof Named> = Name extends unknown
  ? IsUnion<SemverOf<Named[Name]>> extends false
    ? never
    : Name
  : never;

export type IsUnion<All, Each = All> = Each extends unknown
  ? [All] extends [Each]
    ? false
    : true
  : never;
