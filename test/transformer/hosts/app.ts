/** A small app whose migrator depends on files that it never names, and edits to those files. */

const address = ({ street = "street: string", extra = "" } = {}) => `
  import type { Version } from "instar";
  export interface AddressV1 extends Version<"Address", "1.0.0"> {
    ${street};
  }
  export interface AddressV2 extends Version<"Address", "2.0.0"> { street: string; zip: string; ${extra} }
`;

const steps = ({ zip = "00000", home = "address" } = {}) => `
  import type { AddressV1, AddressV2, UserV1 } from "./user.js";
  const ZIP: string = "${zip}";
  export const addZip = (old: AddressV1) => ({ ...old, zip: ZIP });
  export const byHand = ({ street }: AddressV1): AddressV2 => ({ street, zip: "by hand" });
  export const moveHome = ({ address, ...user }: UserV1) => ({ ...user, home: ${home} });
`;

export const APP = {
  "src/address.ts": address(),
  "src/places.ts": `export type * from "./address.js";`,
  "src/user.ts": `
    import type { Version } from "instar";
    import type { AddressV1, AddressV2 } from "./places.js";
    export type { AddressV1, AddressV2 };
    export interface UserV1 extends Version<"User", "1.0.0"> { address: AddressV1 }
    export interface UserV2 extends Version<"User", "2.0.0"> { home: AddressV2 }
  `,
  "src/steps.ts": steps(),
  "src/models.ts": `import { createMigrator } from "instar";
    import { addZip, moveHome } from "./steps.js";
    import type { AddressV1, AddressV2, UserV1, UserV2 } from "./user.js";
    export const migrator = createMigrator<AddressV1 | AddressV2 | UserV1 | UserV2>({
      Address: { "1.0.0 -> 2.0.0": addZip },
      User: { "1.0.0 -> 2.0.0": moveHome },
    });
  `,
  "src/main.ts": `
    import { migrator } from "./models.js";
    export const zips: string[] = [{ street: "Elm" }, { street: "" }, { road: "Elm" }].map((address) => {
      const result = migrator.User.safeMigrate({ address }, { from: "1.0.0" });
      return result.ok ? result.value.home.zip : "refused";
    });
  `,
};

/** What `src/main.ts` exports before any edit. */
export const ZIPS = ["00000", "00000", "refused"];

const NOT_EMPTY = `street: string & import("instar").tags.MinLength<1>`;
const ALIASED = `/** @alias road */\n${NOT_EMPTY}`;

/** To be made in order. After each, the app exports `zips` or its build fails with `error`. */
export const EDITS = [
  {
    name: "a type two imports and a re-export away",
    files: { "src/address.ts": address({ street: NOT_EMPTY }) },
    zips: ["00000", "refused", "refused"],
  },
  {
    name: "a doc comment",
    files: { "src/address.ts": address({ street: ALIASED }) },
    zips: ["00000", "refused", "00000"],
  },
  {
    name: "a step's body",
    files: { "src/steps.ts": steps({ zip: "11111" }) },
    zips: ["11111", "refused", "11111"],
  },
  {
    name: "a step's return type",
    files: { "src/steps.ts": steps({ home: "byHand(address)" }) },
    zips: ["by hand", "refused", "by hand"],
  },
  {
    name: "a mistake",
    files: { "src/address.ts": address({ street: ALIASED, extra: "call?: () => void" }) },
    error: "instar(not_data)",
  },
  {
    name: "its fix",
    files: { "src/address.ts": address(), "src/steps.ts": steps() },
    zips: ZIPS,
  },
];

const TSCONFIG = {
  compilerOptions: {
    strict: true,
    target: "ES2022",
    module: "NodeNext",
    lib: ["ES2022"],
    types: [],
    skipLibCheck: true,
    rootDir: "src",
    outDir: "dist",
  },
  include: ["src"],
};

export function tsconfig(options = {}, rest = {}) {
  return { ...TSCONFIG, compilerOptions: { ...TSCONFIG.compilerOptions, ...options }, ...rest };
}

/** The step on line 8 rebuilds a price that would pass as either version. */
export const UNPROVEN = `import { createMigrator, type Version } from "instar";
interface PriceV1 extends Version<"Price", "1.0.0"> { amount: number }
interface PriceV2 extends Version<"Price", "2.0.0"> { amount: number }
interface OrderV1 extends Version<"Order", "1.0.0"> { price: PriceV1 }
interface OrderV2 extends Version<"Order", "2.0.0"> { price: PriceV2 }
export const migrator = createMigrator<PriceV1 | PriceV2 | OrderV1 | OrderV2>({
  Price: { "1.0.0 -> 2.0.0": (price) => ({ amount: price.amount * 100 }) },
  Order: { "1.0.0 -> 2.0.0": (order) => ({ ...order, price: { amount: order.price.amount } }) },
});`;
