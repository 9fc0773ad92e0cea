import { expect, test } from "vitest";
import { build } from "../../support/compile";
import { errorOf } from "../../support/data";

const { migrator, awaited, plain } = build(`
  interface TagV1 extends Version<"Tag", "1.0.0"> { v: 1; id: bigint }
  interface TagV2 extends Version<"Tag", "2.0.0"> { v: 2; ids: Set<bigint> }
  interface Box extends Version<"Box", "1.0.0"> {
    /** @alias by_day */ byDay?: Map<Date, Set<number>>;
    tags?: Set<TagV2>;
    bytes?: Uint8Array; floats?: Float32Array; buffer?: ArrayBuffer;
    id?: bigint | string; at?: Date | string; list?: Set<1> | 1[];
    extra?: unknown;
  }
  export const migrator = createMigrator<TagV1 | TagV2 | Box>({
    Tag: { "1.0.0 -> 2.0.0": ({ id }) => ({ v: 2, ids: new Set([id]) }) },
  });
  interface Note extends Version<"Note", "1.0.0"> { at: Date }
  export const plain = createMigrator<Note>({});
  export const awaited = createAsyncMigrator<Note>({});`);
const { Box } = migrator;

test("maps, sets, bigints and bytes come back as they were", () => {
  const box = {
    byDay: new Map([[new Date(0), new Set([1, 2])]]),
    tags: new Set([{ v: 2, ids: new Set([2n ** 70n]) }]),
    bytes: Uint8Array.of(9, 0, 255, 1).subarray(1),
    floats: Float32Array.of(1.5),
    buffer: Uint8Array.of(7).buffer,
    id: "12",
  };
  const text = Box.stringify(box);
  expect(JSON.parse(text)).toEqual({
    by_day: [["1970-01-01T00:00:00.000Z", [1, 2]]],
    tags: [{ v: 2, ids: ["1180591620717411303424"] }],
    bytes: "AP8B",
    floats: "AADAPw==",
    buffer: "Bw==",
    id: "12",
  });
  expect(Box.parse(text)).toStrictEqual({ ...box, bytes: Uint8Array.of(0, 255, 1) });
});

test("parse migrates, at any depth, and migrate converts nothing", () => {
  const text = '{"tags":[{"v":1,"id":"5"}]}';
  expect(Box.parse(text)).toEqual({ tags: new Set([{ v: 2, ids: new Set([5n]) }]) });
  expect(Box.safeMigrate(JSON.parse(text)).ok).toBe(false);
});

test.each([
  [{ id: 12n }, ["id"]],
  [{ at: new Date(0) }, ["at"]],
  [{ list: new Set([1]) }, ["list"]],
  [{ extra: { a: new Map() } }, ["extra", "a"]],
  [{ extra: [undefined] }, ["extra", 0]],
  [{ undeclared: NaN }, ["undeclared"]],
])("stringify refuses %o, which would come back as something else", (box, path) => {
  expect(errorOf(() => Box.stringify(box))).toMatchObject({ code: "invalid_input", path });
});

test.each([
  '{"bytes":"!!"}',
  '{"floats":"Bw=="}',
  '{"tags":[{"v":2,"ids":["1","1"]}]}',
  '{"tags":[{"v":2,"ids":[9007199254740993]}]}',
  '{"secret',
])("parse refuses %s", (text) => {
  const error = errorOf(() => Box.parse(text));
  expect(error.code).toBe("invalid_input");
  expect(error.message).not.toContain("secret");
});

test("a model with only dates needs no more, and an async migrator gives a promise", async () => {
  const note = { at: new Date(0) };
  const text = plain.Note.stringify(note);
  expect(plain.Note.parse(text)).toEqual(note);
  await expect(awaited.Note.parse(text)).resolves.toEqual(note);
  await expect(awaited.Note.parse("{")).rejects.toThrow("the text is not JSON");
});

test("stringify refuses a member of a union that would come back as another, or not at all", () => {
  const { Ids, Times } = build(`
    interface IdsV1 extends Version<"Ids", "1.0.0"> {
      one?: { id: bigint } | { id: string };
      many?: bigint[] | string[];
      tagged?: { kind: "a"; id: bigint } | { kind: "b"; id: string };
    }
    interface TimesV1 extends Version<"Times", "1.0.0"> { when: { at: Date } | { at: string } }
    export const { Ids } = createMigrator<IdsV1>({});
    export const { Times } = createMigrator<TimesV1>({});`);

  for (const value of [{ one: { id: 1n } }, { one: { id: "1" } }, { many: [1n] }]) {
    expect(() => Ids.stringify(value)).toThrow("a value that its JSON form tells apart");
  }
  expect(() => Times.stringify({ when: { at: new Date(0) } })).toThrow("at $.when: expected");
  const clear = { one: { id: "x" }, many: [], tagged: { kind: "a", id: 1n } };
  expect(Ids.parse(Ids.stringify(clear))).toEqual(clear);
  expect(Times.parse(Times.stringify({ when: { at: "noon" } }))).toEqual({ when: { at: "noon" } });
});
