import { describe, expect, test } from "vitest";
import { build } from "../../support/compile";
import { errorOf, frozen } from "../../support/data";
import { FROM_1, box, doc, migrated, old } from "../../support/models";

const NOTE = `
  interface NoteV1 extends Version<"Note", "1.0.0"> { text: string }
  interface NoteV2 extends Version<"Note", "2.0.0"> { v: 2; text: string; kind: "note" }
  interface NoteV3 extends Version<"Note", "3.0.0"> { v: 3; body: string; kind: "note"; replies?: NoteV3[] }
  type Notes = NoteV1 | NoteV2 | NoteV3;
  const steps = {
    "1.0.0 -> 2.0.0": (note: NoteV1) => ({ ...note, v: 2 as const, kind: "note" as const }),
    "2.0.0 -> 3.0.0": ({ text, ...note }: NoteV2) => {
      if (text === "boom") throw new Error(text);
      return { ...note, v: 3 as const, body: text + "!" };
    },
  };`;
const v1 = (text) => ({ text });
const v2 = (text) => ({ v: 2, text, kind: "note" });
const v3 = (body) => ({ v: 3, body, kind: "note" });

describe("version fields", () => {
  const { Note } = build(`${NOTE} export const { Note } = createMigrator<Notes>({ Note: steps });`);

  test("say the version, and data without them is the legacy one", () => {
    const data = [v1("a"), v2("a"), v3("a!")];
    expect(data.map(Note.detect)).toEqual(["1.0.0", "2.0.0", "3.0.0"]);
    for (const each of data) expect(Note.migrate(frozen(each))).toEqual(v3("a!"));
  });

  test("a constant that merely came with a later version is not one", () => {
    expect(Note.detect({ text: "a", kind: "undeclared" })).toBe("1.0.0");
    expect(Note.safeMigrate({ v: 2, text: "a" }).error).toMatchObject({
      code: "invalid_input",
      path: ["kind"],
    });
  });

  test.each([4, 1, "2", null])("the value %j is unknown, never the legacy version", (v) => {
    expect(Note.detect({ v, text: "a" })).toBeUndefined();
    for (const options of [undefined, FROM_1]) {
      const { error } = Note.safeMigrate({ v, text: "a" }, options);
      expect(error.code).toBe("unknown_version");
      expect(error.message).toContain('the data declares an unknown version in "v"');
    }
  });

  test("a stated version that the data contradicts is an error", () => {
    expect(errorOf(() => Note.migrate(v2("a"), FROM_1))).toMatchObject({
      code: "invalid_input",
      message:
        "Note 1.0.0 -> 3.0.0: invalid input at $: expected Note 1.0.0, got data that declares 2.0.0.",
    });
    expect(Note.is(v2("a"), "1.0.0")).toBe(false);
    expect(Note.validate(v2("a"), "1.0.0").error.path).toEqual(["v"]);
  });

  test("what is not an object declares nothing", () => {
    expect(Note.detect(null)).toBeUndefined();
    expect(Note.safeMigrate(null).error.code).toBe("invalid_input");
  });
});

test("a pair of fields, one of them aliased", () => {
  const { File } = build(`
    interface V1 extends Version<"File", "1.0.0"> { /** @alias Major */ major: 1; minor: 0 }
    interface V11 extends Version<"File", "1.1.0"> { /** @alias Major */ major: 1; minor: 1 }
    interface V2 extends Version<"File", "2.0.0"> { /** @alias Major */ major: 2; minor: 0 }
    export const { File } = createMigrator<V1 | V11 | V2>({
      File: { "1.0.0 -> 1.1.0": () => ({ major: 1, minor: 1 }), "1.1.0 -> 2.0.0": () => ({ major: 2, minor: 0 }) },
    });`);
  const data = [
    { major: 1, minor: 0 },
    { Major: 1, minor: 1 },
    { major: 2, minor: 0 },
    { major: 2, minor: 1 },
    {},
  ];
  expect(data.map(File.detect)).toEqual(["1.0.0", "1.1.0", "2.0.0", undefined, undefined]);
  expect(File.migrate(data[1])).toEqual(data[2]);
  expect(File.safeMigrate(data[3]).error.message).toContain("newer");
  expect(File.safeMigrate({}).error.message).toBe(
    'File: the data does not say which version it is in "major" and "minor".',
  );
  expect(File.safeMigrate([]).error.message).toBe(
    "File: invalid input at $: expected File, got an array.",
  );
});

test("a model of one version knows data from a newer release", () => {
  const { Doc } = build(doc("schemaVersion: 1; columns: 12")).migrator;
  expect(Doc.safeMigrate({ schemaVersion: 2, columns: 12 }).error.code).toBe("unknown_version");
  expect(Doc.safeMigrate({ schemaVersion: 1, columns: 16 }).error.code).toBe("invalid_input");
});

test("with no version field, the version is never guessed from the shape", () => {
  const { Item } = build(box({ before: "" })).migrator;
  expect(Item.detect(migrated("a"))).toBeUndefined();
  expect(errorOf(() => Item.migrate(migrated("a")))).toMatchObject({
    code: "unknown_version",
    message: 'Item: the data does not say which version it is; pass "from".',
  });
});

describe.each(["createMigrator", "createAsyncMigrator"])(
  "children that carry their own version, in %s",
  (create) => {
    const { Pad } = build(`${NOTE}
    interface PadV1 extends Version<"Pad", "1.0.0"> { v: 1; main?: NoteV2 }
    interface PadV2 extends Version<"Pad", "2.0.0"> {
      v: 2; main?: NoteV3; set?: Set<NoteV3>; map?: Map<string, NoteV3>; mixed?: (NoteV3 | { url: string })[];
    }
    export const { Pad } = ${create}<Notes | PadV1 | PadV2>({
      Note: steps,
      Pad: { "1.0.0 -> 2.0.0": (pad) => ({ ...pad, v: 2 }) },
    });`);

    test("an older child in a current parent is upgraded, wherever it is", async () => {
      const pad = (a, b, c) => ({
        v: 2,
        main: { ...v3("m"), replies: [a, b, c] },
        set: new Set([a, c]),
        map: new Map([["k", b]]),
        mixed: [a, { url: "u" }, b],
      });
      const result = await Pad.migrate(frozen(pad(v1("a"), v2("b"), v3("c"))));
      expect(result).toEqual(pad(v3("a!"), v3("b!"), v3("c")));
    });

    test("in an older parent, it is first brought to the version that the parent declares", async () => {
      expect(await Pad.migrate({ v: 1, main: v1("a") })).toEqual({ v: 2, main: v3("a!") });
    });

    test.each([
      [{ v: 1, main: v3("a") }, "invalid_input", ["main"]],
      [{ v: 2, main: { v: 9 } }, "unknown_version", ["main"]],
      [{ v: 2, main: v2(5) }, "invalid_input", ["main", "text"]],
      [{ v: 2, mixed: [v1("a"), v2("boom")] }, "step_failed", ["mixed", 1]],
    ])("%j is %s", async (data, code, path) => {
      expect((await Pad.safeMigrate(data)).error).toMatchObject({ code, path });
    });

    test("validate runs no step", () => {
      expect(Pad.validate({ v: 2, main: v2("a") }, "2.0.0").ok).toBe(false);
    });
  },
);

describe("the detect option", () => {
  const detect = `(data) => {
    if (data.name === "boom") throw new Error();
    return data.name === "future" ? ("9.0.0" as never) : "currency" in data ? "2.0.0" : "1.0.0";
  }`;
  const { Item, Box } = build(
    box({ before: "x: $[]", options: `{ detect: { Item: ${detect} } }` }),
  ).migrator;

  test("decides for the root and for children", () => {
    expect([old("a"), migrated("a")].map(Item.detect)).toEqual(["1.0.0", "2.0.0"]);
    expect(Item.migrate(old("a"))).toEqual(migrated("a"));
    const result = Box.migrate({ x: [old("a"), migrated("b")] }, { from: "2.0.0" });
    expect(result.x).toEqual([migrated("a"), migrated("b")]);
  });

  test("a newer child in an older parent is not migrated again", () => {
    expect(Box.safeMigrate({ x: [migrated("a")] }, FROM_1).error).toMatchObject({
      code: "invalid_input",
      path: ["x", 0],
    });
  });

  test("its failures are errors", () => {
    expect(Item.safeMigrate(old("future")).error.code).toBe("unknown_version");
    expect(Item.safeMigrate(old("boom")).error.cause).toBeInstanceOf(Error);
    expect(Item.safeMigrate(migrated("a"), FROM_1).error.code).toBe("invalid_input");
  });
});

test("older children of a Set that their step makes into one value are an error", () => {
  const { Bag } = build(`
    interface DotV1 extends Version<"Dot", "1.0.0"> { v: 1 }
    interface DotV2 extends Version<"Dot", "2.0.0"> { v: 2 }
    interface BagV1 extends Version<"Bag", "1.0.0"> { dots: Set<DotV2> }
    const dot: DotV2 = { v: 2 };
    export const { Bag } = createMigrator<DotV1 | DotV2 | BagV1>({ Dot: { "1.0.0 -> 2.0.0": () => dot } });`);
  const { error } = Bag.safeMigrate({ dots: new Set([{ v: 1 }, { v: 1 }]) });
  expect(error).toMatchObject({ code: "invalid_output", path: ["dots"] });
});
