import {
  createAsyncMigrator,
  createMigrator,
  type StepModels,
  type StepsOf,
  type Version,
} from "instar";
import { expectError, expectType } from "tsd";
import {
  Address,
  User,
  type AddressV1,
  type AddressV2,
  type Models,
  type TagV1,
  type UserV1,
} from "./models.js";

declare const tag: TagV1;

// A step's parameters are inferred.
createMigrator<Models, { now: Date }>({
  Address,
  User: {
    "1.0.0 -> 2.0.0": (user, context) => {
      expectType<UserV1>(user);
      expectType<{ now: Date }>(context);
      return { name: user.name, home: user.address };
    },
  },
});
expectError(
  createMigrator<Models>({
    User,
    Address: { "1.0.0 -> 2.0.0": (user: UserV1) => ({ ...tag, user }) },
  }),
);

// Neighbouring steps are required. Downgrades, and models of one version, are optional.
createMigrator<Models>({ Address, User });
createMigrator<Models>({
  Address: { ...Address, "2.0.0 -> 1.0.0": ({ street }) => ({ street }) },
  User,
  Tag: {},
});
expectError(createMigrator<Models>({ Address }));
expectError(createMigrator<Models>({ Address, User: {} }));

// Keys and model names must exist.
expectError(createMigrator<Models>({ Address, User: { ...User, "2.0.0 -> 3.0.0": () => ({}) } }));
expectError(createMigrator<Models>({ Address, User, Usr: User }));
expectError(createMigrator<Models>({ Address, User, Tag: { "1.0.0 -> 2.0.0": () => tag } }));

// A result has every field, of the right type.
expectError(createMigrator<Models>({ User, Address: { "1.0.0 -> 2.0.0": (address) => address } }));
expectError(
  createMigrator<Models>({ User, Address: { "1.0.0 -> 2.0.0": (a) => ({ ...a, postalCode: 0 }) } }),
);

// A nested model may be old, or built whole as the new version; not partly, and not another model.
const home = { street: "", postalCode: "" };
createMigrator<Models>({ Address, User: { "1.0.0 -> 2.0.0": ({ name }) => ({ name, home }) } });
expectError(
  createMigrator<Models>({
    Address,
    User: { "1.0.0 -> 2.0.0": ({ name }) => ({ name, home: { street: "" } }) },
  }),
);
expectError(
  createMigrator<Models>({
    Address,
    User: { "1.0.0 -> 2.0.0": ({ name }) => ({ name, home: tag }) },
  }),
);

// No top-level field is left behind.
expectError(
  createMigrator<Models>({
    Address,
    User: { "1.0.0 -> 2.0.0": (user) => ({ ...user, home: user.address }) },
  }),
);

// The same holds for each member of a union.
type ShapeV1 = ({ kind: "dot" } | { kind: "box"; size: number }) & Version<"Shape", "1.0.0">;
type ShapeV2 = ({ kind: "dot" } | { kind: "box"; side: number }) & Version<"Shape", "2.0.0">;
createMigrator<ShapeV1 | ShapeV2>({
  Shape: {
    "1.0.0 -> 2.0.0": (shape) => (shape.kind === "box" ? { kind: "box", side: shape.size } : shape),
  },
});
expectError(
  createMigrator<ShapeV1 | ShapeV2>({
    Shape: {
      "1.0.0 -> 2.0.0": (shape) => (shape.kind === "box" ? { ...shape, side: shape.size } : shape),
    },
  }),
);

// A step may migrate a child by hand, from the version that the value has.
createMigrator<Models>({
  Address,
  User: {
    "1.0.0 -> 2.0.0": ({ name, address }, _, models) => {
      expectError(models.Address.migrate(address, { from: "2.0.0", to: "2.0.0" }));
      expectError(models.Address.migrate(address, { from: "1.0.0" }));
      const home = models.Address.migrate(address, { from: "1.0.0", to: "2.0.0" });
      expectType<AddressV2>(home);
      return { name, home };
    },
  },
});
declare const asyncModels: StepModels<Models, true>;
expectType<Promise<TagV1>>(asyncModels.Tag.migrate(tag, { from: "1.0.0", to: "1.0.0" }));

// A version field may be left out or at its old value, and nothing else.
type PageV1 = { v: 1; unit: "pt" } & Version<"Page", "1.0.0">;
type PageV2 = { v: 2; unit: "px" } & Version<"Page", "2.0.0">;
createMigrator<PageV1 | PageV2>({
  Page: { "1.0.0 -> 2.0.0": (page) => ({ ...page, unit: "px" }) },
});
createMigrator<PageV1 | PageV2>({ Page: { "1.0.0 -> 2.0.0": () => ({ unit: "px" }) } });
expectError(
  createMigrator<PageV1 | PageV2>({ Page: { "1.0.0 -> 2.0.0": () => ({ v: 3, unit: "px" }) } }),
);
expectError(createMigrator<PageV1 | PageV2>({ Page: { "1.0.0 -> 2.0.0": (page) => page } }));

// Only an async migrator takes promises, and checks what they hold.
const later = async (address: AddressV1) => ({ ...address, postalCode: "" });
createAsyncMigrator<Models>({ User, Address: { "1.0.0 -> 2.0.0": later } });
expectError(createMigrator<Models>({ User, Address: { "1.0.0 -> 2.0.0": later } }));
expectError(
  createAsyncMigrator<Models>({ User, Address: { "1.0.0 -> 2.0.0": async (address) => address } }),
);

// A table outside the call gets the same types from `satisfies StepsOf`.
const outside = {
  "1.0.0 -> 2.0.0": ({ address, ...user }, context) => {
    expectType<AddressV1>(address);
    expectType<Date>(context);
    return { ...user, home: address };
  },
} satisfies StepsOf<Models, "User", Date>;
createMigrator<Models, Date>({ Address, User: outside });

const awaited = {
  "1.0.0 -> 2.0.0": async (address) => ({ ...address, postalCode: await Promise.resolve("") }),
} satisfies StepsOf<Models, "Address", undefined, true>;
createAsyncMigrator<Models>({ Address: awaited, User });

declare function table<Table>(steps: NoInfer<Table>): void;
expectError(table<StepsOf<Models, "Address">>(awaited));
expectError(table<StepsOf<Models, "User">>({}));
expectError(table<StepsOf<Models, "User">>({ "1.0.0 -> 2.0.0": (user) => user }));
expectError(table<StepsOf<Models, "Usr">>({}));
