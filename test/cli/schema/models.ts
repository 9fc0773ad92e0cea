/** Models that use all that a JSON Schema can say, each with valid JSON. */
export const SOURCE = String.raw`
  /** A place to send things to. */
  interface AddressV1 extends Version<"Address", "1.0.0"> {
    /**
     * Without the number.
     * @alias street_name
     */
    street: string & tags.MinLength<1> & tags.MaxLength<5>;
    resident?: UserV1;
  }
  /** @ref */
  interface MoneyV1 extends Version<"@shop/Мoney", "1.0.0"> { cents: number & tags.Type<"int32"> }
  enum Role { Admin = "admin", Guest = "guest", Root = 0 }
  interface UserV1 extends Version<"User", "1.0.0"> { name: string; home?: AddressV1 | null }
  interface UserV2 extends Version<"User", "2.0.0"> {
    v: 2; name: string; home?: AddressV1 | null; role?: Role; since?: Date; boss?: UserV2; owes?: MoneyV1[];
  }

  type CellV1 = (
    | { /** @alias cell_type */ kind: "code"; /** @alias the_lines */ lines: { text: string }[] }
    | { /** @alias cell_type */ kind: "group"; cells: CellV1[]; first?: Extract<CellV1, { kind: "code" }> }
  ) & Version<"Cell", "1.0.0">;
  type PathV1 = [number, number, string?][] & tags.MinItems<1> & Version<"../Path", "1.0.0">;

  interface Tree { label: string; children: Tree[] }
  type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
  type Chain = [string, Chain?];
  interface constructor { n: 1 }
  namespace other { export interface Tree { leaf: boolean; next?: Tree } }
  interface DeepV1 extends Version<"Deep", "1.0.0"> {
    tree: Tree; other: other.Tree; json: Json; chain: Chain; pair: [constructor, constructor];
    either: { a: string } | { b: number } | string[] | Date | false;
    path: PathV1; rest: [string, ...number[]]; any: unknown; some: object; none?: never; empty: {};
  }

  type Even = tags.TagBase<{
    target: "number"; kind: "even"; value: undefined; validate: "$input % 2 === 0"; schema: { multipleOf: 2 };
  }>;
  interface RulesV1 extends Version<"Rules", "1.0.0"> {
    email: string & tags.Format<"email">;
    id: string & tags.Format<"uuid"> & tags.Example<"x">;
    /** @pattern ^[\w-.]+\@?\-?$ */
    handle: string;
    size: ${"`${number}px`"} & tags.Pattern<"^1">;
    shout: Uppercase<string>;
    title: Capitalize<string>;
    age: number & tags.Type<"uint32"> & tags.Minimum<1> & tags.ExclusiveMaximum<150> & tags.Default<1>;
    count: number & tags.Type<"uint32"> & Even & tags.MultipleOf<3>;
    /** @exclusiveMinimum -1
     * @maximum 1.5 */
    ratio: number;
    unique: (number | { a: number })[] & tags.UniqueItems & tags.MaxItems<3>;
    repeats: number[] & tags.UniqueItems<false>;
  }

  interface KeysV1 extends Version<"con.Keys", "1.0.0"> {
    "": 1 | 2; 'a"b': string; "a/b~c%": string; $ref: string; toString?: number; __proto__: number;
    scores: Record<string, number>;
    mixed: { "x-id": 1 | "x"; [key: ${"`x-${string}`"}]: string | 1; [key: number]: boolean };
    layered: { /** @alias total_n */ total: number; [key: ${"`n${string}`"}]: number; [key: string]: number | null };
  }

  export const migrator = createMigrator<
    AddressV1 | MoneyV1 | UserV1 | UserV2 | CellV1 | PathV1 | DeepV1 | RulesV1 | KeysV1
  >({ User: { "1.0.0 -> 2.0.0": (user) => ({ ...user, v: 2 }) } });`;

export const ISO = "2020-01-02T03:04:05.006Z";

const CODE = { kind: "code", the_lines: [{ text: "a" }] };

export const SAMPLES = {
  "Address 1.0.0": { street_name: "High", resident: { name: "a", home: { street: "Low" } } },
  "@shop/Мoney 1.0.0": { cents: 5 },
  "User 1.0.0": { name: "a", home: { street: "Low", resident: { name: "b", home: null } } },
  "User 2.0.0": {
    v: 2,
    name: "a",
    home: { street_name: "Low", resident: { name: "b" } },
    role: "admin",
    since: ISO,
    boss: { v: 2, name: "b", role: 0 },
    owes: [{ cents: -1 }],
  },
  "Cell 1.0.0": { cell_type: "group", cells: [CODE, { kind: "group", cells: [] }], first: CODE },
  "../Path 1.0.0": [
    [1, 2],
    [1, 2, "a"],
  ],
  "Deep 1.0.0": {
    tree: { label: "a", children: [{ label: "b", children: [] }] },
    other: { leaf: false, next: { leaf: true } },
    json: { a: [1, null, { b: "c" }] },
    chain: ["a", ["b", ["c"]]],
    pair: [{ n: 1 }, { n: 1 }],
    either: { b: 1 },
    path: [[1, 2]],
    rest: ["a", 1, 2],
    any: 1,
    some: [],
    empty: {},
  },
  "Rules 1.0.0": {
    email: "a@example.com",
    id: "123e4567-e89b-12d3-a456-426614174000",
    handle: "a-b.c@",
    size: "1.5px",
    shout: "É 1",
    title: "Éa",
    age: 149,
    count: 6,
    ratio: 1.5,
    unique: [1, { a: 1 }],
    repeats: [1, 1],
  },
  "con.Keys 1.0.0": {
    "": 1,
    'a"b': "a",
    "a/b~c%": "a",
    $ref: "a",
    ["__proto__"]: 1,
    scores: { a: 1 },
    mixed: { "x-id": 1, "x-a": "a", 1: true, other: [] },
    layered: { total_n: 1, n1: 1, other: null },
  },
};
