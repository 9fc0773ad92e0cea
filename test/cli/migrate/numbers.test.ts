import { beforeAll, describe, expect, test } from "vitest";
import { lines, project } from "./project";

const [BIG, NEXT] = ["12345678901234567891", "12345678901234567892"];

/** Each version's step is one case. All lead to 9.0.0, and log that they ran. */
const STEPS = {
  1: "items: doc.items?.map((item) => ({ ...item })).reverse(), limit: 2 ** 63, owner: db.save({ name: String(doc.v) })",
  2: "owner: doc.id",
  3: "limit: Object.values(doc).filter((each) => typeof each === 'number').length",
  4: "limit: Object.keys(doc).map((key) => Number(doc[key as 'v'])).at(-1)",
  5: "limit: doc.items?.[0]?.code",
  6: "limit: db.save({ rows: [{ ...doc }] })",
  7: "limit: JSON.stringify(structuredClone(doc.items)).length",
};

function models({ create = "createMigrator", context = "", modifier = "" }) {
  const versions = [...Object.keys(STEPS), 9];
  return `
    import { ${create}, type Version } from "instar";
    declare const console: { log(text: string): void };
    declare function structuredClone<T>(value: T): T;
    declare const db: { save(row: object): undefined };
    Object.assign(globalThis, { db: { save() {} } });
    interface Common {
      id?: number; owner?: number; limit?: number;
      items?: { id: number; /** @alias item_code */ code?: number }[];
    }
    ${versions.map((v) => `interface V${v} extends Version<"Doc", "${v}.0.0">, Common { v: ${v} }`).join("\n")}
    export default ${create}<${versions.map((v) => `V${v}`).join("|")}${context}>({
      Doc: {
        ${Object.entries(STEPS).map(
          ([v, fields]) => `"${v}.0.0 -> 9.0.0": ${modifier} (doc) => {
            console.log("step ${v}");
            return { ...doc, ${fields}, v: 9 };
          }`,
        )},
        ${Object.keys(STEPS)
          .slice(1)
          .map((v) => `"${v - 1}.0.0 -> ${v}.0.0": ${modifier} (doc) => ({ ...doc, v: ${v} })`)}
      },
    });`;
}

const FILES = {
  "data/1.json": `{"v":1,"id":9223372036854775807,"items":[{"id":${BIG}},{"id":${NEXT}}]}`,
  "data/2.json": `{"v":2,"id":${BIG}}`,
  "data/3.json": `{"v":3,"undeclared":${BIG}}`,
  "data/4.json": `{"v":4,"undeclared":${BIG}}`,
  "data/5.json": `{"v":5,"items":[{"id":1,"item_code":${BIG}}]}`,
  "data/6.json": `{"v":6,"id":${BIG}}`,
  "data/7.json": `{"v":7,"items":[{"id":${BIG}}]}`,
  "data/9.json": `{"v":9,"id":${BIG}}`,
};
const UNREAD = `{"v":9,"id":9223372036854775807,"items":[{"id":${NEXT}},{"id":${BIG}}],"limit":9223372036854776000}`;

describe("a synchronous migrator with no context", () => {
  const { run, read } = project({ "models.ts": models({}), ...FILES });
  let result;
  beforeAll(async () => (result = await run("migrate data -m Doc --in-place --json")));
  const runsOf = (v) => result.stderr.split(`step ${v}\n`).length - 1;

  test("runs a step once if it reads no such number", () => {
    expect(read("data/1.json")).toBe(UNREAD);
    expect(runsOf(1)).toBe(1);
  });

  test("runs a step again to see whether it only moves one", () => {
    expect(read("data/2.json")).toBe(`{"v":9,"id":${BIG},"owner":${BIG}}`);
    expect(runsOf(2)).toBeGreaterThan(1);
    expect(read("data/4.json")).toBe(`{"v":9,"undeclared":${BIG},"limit":${BIG}}`);
  });
});

test.each([
  ["async steps", { create: "createAsyncMigrator", modifier: "async" }, ""],
  ["a context", { context: ", { url: string }" }, " --context context.json"],
])("with %s, a record is refused before a step can read such a number", async (_, kind, flags) => {
  const files = { "models.ts": models(kind), "context.json": '{ "url": "" }', ...FILES };
  const { run, read } = project(files);
  const { stdout, stderr } = await run(`migrate data -m Doc --in-place --json${flags}`);
  expect(stderr).toBe(lines("step 1"));
  expect(read("data/1.json")).toBe(UNREAD);
  const { problems } = JSON.parse(stdout);
  expect(problems.map(({ file, code }) => [file, code])).toEqual(
    [2, 3, 4, 5, 6, 7].map((v) => [`data/${v}.json`, "inexact_number"]),
  );
  expect(problems[0].message).toBe(
    "The number at $.id has more digits than a double holds, and a step that is async or has a " +
      "context may read it, and would get another number. Store it as a string.",
  );
});

test("the steps of nested models count, and so do repair functions", async () => {
  const { run } = project({
    "models.ts": `
      import { createMigrator, type Version } from "instar";
      type IdsV1 = number[] & Version<"Ids", "1.0.0">;
      type IdsV2 = string[] & Version<"Ids", "2.0.0">;
      interface ItemV1 extends Version<"Item", "1.0.0"> { price: number }
      interface ItemV2 extends Version<"Item", "2.0.0"> { cents: number }
      interface V1 extends Version<"Order", "1.0.0"> { v: 1; total: number; item?: ItemV1 }
      interface V2 extends Version<"Order", "2.0.0"> { v: 2; total: number; item?: ItemV2 }
      export default createMigrator<IdsV1 | IdsV2 | ItemV1 | ItemV2 | V1 | V2>(
        {
          Ids: { "1.0.0 -> 2.0.0": (ids) => ids.map(String) },
          Item: { "1.0.0 -> 2.0.0": ({ price }) => ({ cents: price * 100 }) },
          Order: { "1.0.0 -> 2.0.0": (order) => ({ ...order, v: 2 }) },
        },
        { repair: { Order: (data: any) => ({ ...data, total: data.sum + 1 }) } },
      );`,
  });
  const input = lines(`{"v":1,"total":1,"item":{"price":${BIG}}}`, `{"v":1,"sum":${BIG}}`);
  const { stderr } = await run("migrate - -m Order", { input });
  expect(stderr).toContain(":1: The number at $.item.price has more digits");
  expect(stderr).toContain(":2: The number at $.sum has more digits");
  expect((await run("migrate - -m Ids --from 1.0.0", { input: `[${BIG}]` })).stderr).toContain(
    "The number at $[0] has more digits",
  );
});
