import { createMigrator, tags, todo, type Fields, type Latest, type Version } from "instar";
import { expectAssignable, expectError, expectNotAssignable, expectType } from "tsd";
import type { AddressV1, AddressV2, Models, UserV2 } from "./models.js";

declare function of<Type>(): Type;

// The brand is never written, but keeps versions of one shape apart.
expectAssignable<AddressV1>({ street: "" });
expectNotAssignable<AddressV1>(of<AddressV2>());

// Fields drops the brand and keeps all else.
expectType<{ street: string }>(of<Fields<AddressV1>>());
expectType<{ a: 1 } | { readonly b?: 2 }>(
  of<Fields<({ a: 1 } | { readonly b?: 2 }) & Version<"U", "1.0.0">>>(),
);
expectType<string[]>(of<Fields<string[] & Version<"List", "1.0.0">>>());
expectAssignable<Fields<AddressV1>>(of<AddressV2>());

// It also leaves out the fields that it is given, from each member of a union.
type Pen = { v: 1; colour: string; cap?: boolean } & Version<"Pen", "1.0.0">;
interface PenV2 extends Fields<Pen, "v" | "colour">, Version<"Pen", "2.0.0"> {
  v: 2;
}
expectType<{ v: 2; cap?: boolean }>(of<Fields<PenV2>>());
expectType<{ k: 1 } | { k: 2 }>(
  of<Fields<({ k: 1; a: 1 } | { k: 2 }) & Version<"U", "1.0.0">, "a">>(),
);
expectError(of<Fields<Pen, "color">>());

// Latest follows semver, not the alphabet.
type V<Semver extends string> = { at: Semver } & Version<"@scope/M", Semver>;
expectType<UserV2>(of<Latest<Models, "User">>());
expectType<V<"1.10.0">>(of<Latest<V<"1.9.0"> | V<"1.10.0"> | V<"1.2.30">, "@scope/M">>());
expectType<V<"10.0.0">>(of<Latest<V<"10.0.0"> | V<"9.99.99">, "@scope/M">>());
expectError(of<Latest<Models, "Usr">>());

// So do the required steps.
createMigrator<V<"1.9.0"> | V<"1.10.0">>({
  "@scope/M": { "1.9.0 -> 1.10.0": () => ({ at: "1.10.0" }) },
});
expectError(
  createMigrator<V<"1.9.0"> | V<"1.10.0">>({
    "@scope/M": { "1.10.0 -> 1.9.0": () => ({ at: "1.9.0" }) },
  }),
);

// Tags constrain at run time and leave plain values assignable.
expectAssignable<string & tags.Format<"email">>("");
expectError(of<tags.Format<"emale">>());

// No call of todo compiles.
expectError(todo("decide"));
