// The patterns of pyrmute's guide to nested models, with its values.
import { describe, expect, test } from "vitest";
import { build as buildWith } from "../support/compile";
import { frozen } from "../support/data";

const build = (source) => buildWith(source, { plugin: { strict: true } });

const ADDRESS = `
  interface AddressV1 extends Version<"Address", "1.0.0"> { street: string; city: string }
  interface AddressV2 extends Fields<AddressV1>, Version<"Address", "2.0.0"> { postal_code: string }
  export const calls: string[] = [];
  const Address = {
    "1.0.0 -> 2.0.0": (address: AddressV1) => {
      calls.push("Address");
      return { ...address, postal_code: "00000" };
    },
  };`;
const USER = `
  interface UserV1 extends Version<"User", "1.0.0"> { name: string; address: AddressV1 }
  interface UserV2 extends Version<"User", "2.0.0"> { name: string; address: AddressV2 }
  type Models = AddressV1 | AddressV2 | UserV1 | UserV2;`;

const alice = frozen({ name: "Alice", address: { street: "123 Main St", city: "NYC" } });
const migratedAlice = { name: "Alice", address: { ...alice.address, postal_code: "00000" } };
const from = { from: "1.0.0" };

test("basic nesting", () => {
  const { migrator } = build(`${ADDRESS} ${USER}
    export const migrator = createMigrator<Models>({ Address, User: { "1.0.0 -> 2.0.0": (user) => user } });`);
  expect(migrator.User.migrate(alice, from)).toStrictEqual(migratedAlice);
});

test("a needless manual migration does not migrate twice", () => {
  const { migrator, calls } = build(`${ADDRESS} ${USER}
    export const migrator: Migrator<Models> = createMigrator<Models>({
      Address,
      User: {
        "1.0.0 -> 2.0.0": (user) => ({
          ...user,
          address: migrator.Address.migrate(user.address, { from: "1.0.0", to: "2.0.0" }),
        }),
      },
    });`);
  expect(migrator.User.migrate(alice, from)).toStrictEqual(migratedAlice);
  expect(calls).toEqual(["Address"]);
});

test("lists", () => {
  const { migrator } = build(`
    interface ItemV1 extends Version<"Item", "1.0.0"> { name: string; price: number }
    interface ItemV2 extends Fields<ItemV1>, Version<"Item", "2.0.0"> { currency: string }
    interface OrderV1 extends Version<"Order", "1.0.0"> { order_id: string; items: ItemV1[] }
    interface OrderV2 extends Version<"Order", "2.0.0"> { order_id: string; items: ItemV2[] }
    export const migrator = createMigrator<ItemV1 | ItemV2 | OrderV1 | OrderV2>({
      Item: { "1.0.0 -> 2.0.0": (item) => ({ ...item, currency: "USD" }) },
      Order: { "1.0.0 -> 2.0.0": (order) => order },
    });`);
  const items = [
    { name: "Widget", price: 9.99 },
    { name: "Gadget", price: 19.99 },
  ];
  expect(migrator.Order.migrate(frozen({ order_id: "ORD-123", items }), from)).toStrictEqual({
    order_id: "ORD-123",
    items: [
      { name: "Widget", price: 9.99, currency: "USD" },
      { name: "Gadget", price: 19.99, currency: "USD" },
    ],
  });
  const empty = { order_id: "ORD-2", items: [] };
  expect(migrator.Order.migrate(empty, from)).toStrictEqual(empty);
});

test("deep nesting", () => {
  const { migrator } = build(`
    interface CountryV1 extends Version<"Country", "1.0.0"> { code: string; name: string }
    interface CountryV2 extends Fields<CountryV1>, Version<"Country", "2.0.0"> { region: string }
    interface AddressV1 extends Version<"Address", "1.0.0"> { street: string; country: CountryV1 }
    interface AddressV2 extends Version<"Address", "2.0.0"> { street: string; country: CountryV2 }
    ${USER}
    export const migrator = createMigrator<Models | CountryV1 | CountryV2>({
      Country: { "1.0.0 -> 2.0.0": (country) => ({ ...country, region: "Unknown" }) },
      Address: { "1.0.0 -> 2.0.0": (address) => address },
      User: { "1.0.0 -> 2.0.0": (user) => user },
    });`);
  const country = { code: "US", name: "United States" };
  const user = frozen({ name: "Alice", address: { street: "123 Main St", country } });
  expect(migrator.User.migrate(user, from)).toStrictEqual({
    name: "Alice",
    address: { street: "123 Main St", country: { ...country, region: "Unknown" } },
  });
});

test("optional children: absent stays absent, and null stays null", () => {
  const { migrator } = build(`${ADDRESS} ${USER.replace(/address: (\w+)/g, "address?: $1 | null")}
    export const migrator = createMigrator<Models>({ Address, User: { "1.0.0 -> 2.0.0": (user) => user } });`);
  expect(migrator.User.migrate(alice, from)).toStrictEqual(migratedAlice);
  for (const bob of [{ name: "Bob" }, { name: "Bob", address: null }]) {
    expect(migrator.User.migrate(frozen(bob), from)).toStrictEqual(bob);
  }
});

describe("an address of three versions", () => {
  const ADDRESSES = `
    interface AddressV1 extends Version<"Address", "1.0.0"> { street: string }
    interface AddressV2 extends Fields<AddressV1>, Version<"Address", "2.0.0"> { city: string }
    interface AddressV3 extends Fields<AddressV2>, Version<"Address", "3.0.0"> { postal_code: string }
    type Models = AddressV1 | AddressV2 | AddressV3 | UserV1 | UserV2 | UserV3;
    export const calls: string[] = [];
    const log = <T>(name: string, value: T): T => (calls.push(name), value);
    const Address = {
      "1.0.0 -> 2.0.0": (a: AddressV1) => log("Address 1->2", { ...a, city: "Unknown" }),
      "2.0.0 -> 3.0.0": (a: AddressV2) => log("Address 2->3", { ...a, postal_code: "00000" }),
    };`;
  const users = (...addresses) =>
    addresses
      .map((address, i) => {
        const brand = `Version<"User", "${i + 1}.0.0">`;
        return `interface UserV${i + 1} extends ${brand} { name: string; ${address} }`;
      })
      .join("\n");
  const LOGGED = `
    "1.0.0 -> 2.0.0": (user) => log("User 1->2", user),
    "2.0.0 -> 3.0.0": (user) => log("User 2->3", user),`;
  const IN_STEP = users("address: AddressV1", "address: AddressV2", "address: AddressV3");
  const user = frozen({ name: "Alice", address: { street: "123 Main St" } });
  const second = { street: "123 Main St", city: "Unknown" };
  const third = { ...second, postal_code: "00000" };

  test("synchronised versions, and chains in the stated order", () => {
    const { migrator, calls } = build(`${ADDRESSES} ${IN_STEP}
      export const migrator = createMigrator<Models>({ Address, User: { ${LOGGED} } });`);
    expect(migrator.User.migrate(user, from)).toStrictEqual({ name: "Alice", address: third });
    expect(calls).toEqual(["User 1->2", "Address 1->2", "User 2->3", "Address 2->3"]);
    expect(migrator.User.migrate(user, { ...from, to: "2.0.0" }).address).toStrictEqual(second);
  });

  test("independent versions", () => {
    const { migrator } = build(`${ADDRESSES}
      ${users("address: AddressV1", "email: string; address: AddressV1", "email: string; address: AddressV2")}
      export const migrator = createMigrator<Models>({
        Address,
        User: {
          "1.0.0 -> 2.0.0": (user) => ({ ...user, email: "unknown@example.com" }),
          "2.0.0 -> 3.0.0": (user) => user,
        },
      });`);
    const email = "unknown@example.com";
    expect(migrator.User.migrate(user, { ...from, to: "2.0.0" })).toStrictEqual({ ...user, email });
    expect(migrator.User.migrate(user, from)).toStrictEqual({ ...user, email, address: second });
  });

  test("a direct shortcut, in which the child crosses two versions", () => {
    const { migrator, calls } = build(`${ADDRESSES} ${IN_STEP}
      export const migrator = createMigrator<Models>({
        Address,
        User: { ${LOGGED} "1.0.0 -> 3.0.0": (user) => log("User 1->3", user) },
      });`);
    expect(migrator.User.migrate(user, from)).toStrictEqual({ name: "Alice", address: third });
    expect(calls).toEqual(["User 1->3", "Address 1->2", "Address 2->3"]);
  });
});

test("discriminated unions", () => {
  const { migrator } = build(`
    interface CardV1 extends Version<"CreditCard", "1.0.0"> { type: "credit_card"; card_number: string; expiry: string }
    interface CardV2 extends Fields<CardV1>, Version<"CreditCard", "2.0.0"> { cvv: string }
    interface PayPalV1 extends Version<"PayPal", "1.0.0"> { type: "paypal"; email: string }
    interface PayPalV2 extends Fields<PayPalV1>, Version<"PayPal", "2.0.0"> { verified: boolean }
    interface OrderV1 extends Version<"Order", "1.0.0"> { order_id: string; payment_method: CardV1 | PayPalV1 }
    interface OrderV2 extends Version<"Order", "2.0.0"> { order_id: string; payment_method: CardV2 | PayPalV2 }
    export const migrator = createMigrator<CardV1 | CardV2 | PayPalV1 | PayPalV2 | OrderV1 | OrderV2>({
      CreditCard: { "1.0.0 -> 2.0.0": (card) => ({ ...card, cvv: "000" }) },
      PayPal: { "1.0.0 -> 2.0.0": (paypal) => ({ ...paypal, verified: false }) },
      Order: { "1.0.0 -> 2.0.0": (order) => order },
    });`);
  const paid = (payment_method) =>
    migrator.Order.migrate(frozen({ order_id: "ORD-1", payment_method }), from).payment_method;
  const card = { type: "credit_card", card_number: "1234", expiry: "12/25" };
  const paypal = { type: "paypal", email: "user@example.com" };
  expect(paid(card)).toStrictEqual({ ...card, cvv: "000" });
  expect(paid(paypal)).toStrictEqual({ ...paypal, verified: false });
});

test("a model shared across domains", () => {
  const { migrator } = build(`${ADDRESS} ${USER}
    interface CompanyV1 extends Version<"Company", "1.0.0"> { name: string; headquarters: AddressV1 }
    interface CompanyV2 extends Version<"Company", "2.0.0"> { name: string; headquarters: AddressV2 }
    export const migrator = createMigrator<Models | CompanyV1 | CompanyV2>({
      Address,
      User: { "1.0.0 -> 2.0.0": (user) => user },
      Company: { "1.0.0 -> 2.0.0": (company) => company },
    });`);
  const company = migrator.Company.migrate({ name: "Acme", headquarters: alice.address }, from);
  expect(company).toStrictEqual({ name: "Acme", headquarters: migratedAlice.address });
  expect(migrator.User.migrate(alice, from)).toStrictEqual(migratedAlice);
});

test.each([
  [
    "field by field",
    "(user) => ({ name: user.name, street: user.address.street, city: user.address.city })",
    "(user) => ({ name: user.name, address: { street: user.street, city: user.city } })",
  ],
  [
    "with spreads and rest patterns",
    "({ address, ...user }) => ({ ...user, ...address })",
    "({ name, ...rest }) => ({ name, address: rest })",
  ],
])("flattening and nesting, %s", (_, flatten, nest) => {
  const { migrator } = build(`
    interface AddressV1 extends Version<"Address", "1.0.0"> { street: string; city: string }
    interface AddressV2 extends Version<"Address", "2.0.0"> { street: string; city: string }
    interface UserV1 extends Version<"User", "1.0.0"> { name: string; address: AddressV1 }
    interface UserV2 extends Version<"User", "2.0.0"> { name: string; street: string; city: string }
    interface UserV3 extends Version<"User", "3.0.0"> { name: string; address: AddressV2 }
    export const migrator = createMigrator<AddressV1 | AddressV2 | UserV1 | UserV2 | UserV3>({
      Address: { "1.0.0 -> 2.0.0": (address) => ({ ...address, city: "must not run" }) },
      User: { "1.0.0 -> 2.0.0": ${flatten}, "2.0.0 -> 3.0.0": ${nest} },
    });`);
  const flat = { name: "Alice", street: "123 Main St", city: "NYC" };
  expect(migrator.User.migrate(alice, { ...from, to: "2.0.0" })).toStrictEqual(flat);
  expect(migrator.User.migrate(alice, from)).toStrictEqual(alice);
});

test("field aliases", () => {
  const { migrator } = build(`
    interface AddressV1 extends Version<"Address", "1.0.0"> {
      /** @alias streetName */ street_name: string;
      /** @alias cityName */ city_name: string;
    }
    interface AddressV2 extends Fields<AddressV1>, Version<"Address", "2.0.0"> {
      /** @alias postalCode */ postal_code: string;
    }
    ${USER}
    export const migrator = createMigrator<Models>({
      Address: { "1.0.0 -> 2.0.0": (address) => ({ ...address, postal_code: "00000" }) },
      User: { "1.0.0 -> 2.0.0": (user) => user },
    });`);
  const address = { streetName: "123 Main St", cityName: "NYC" };
  const user = migrator.User.migrate(frozen({ name: "Alice", address }), from);
  expect(user).toStrictEqual({
    name: "Alice",
    address: { street_name: "123 Main St", city_name: "NYC", postal_code: "00000" },
  });
  expect(migrator.User.serialize(user)).toStrictEqual({
    name: "Alice",
    address: { ...address, postalCode: "00000" },
  });
});
