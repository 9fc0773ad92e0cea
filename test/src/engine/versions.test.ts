import { describe, expect, test } from "vitest";
import { build } from "../../support/compile";

const { migrator } = build(`
  interface StateV5 extends Version<"State", "5.0.0"> { v: 5 }
  interface JobV1 extends Version<"Job", "1.0.0"> { version: "1.9" }
  interface BookV1 extends Version<"Book", "4.2.0"> { major: 4; minor: 2 }
  interface SaveV1 extends Version<"Save", "1.0.0"> { meta?: { author: string } }
  interface SaveV2 extends Version<"Save", "2.0.0"> { /** @alias header */ meta: { version: 2 } }
  interface ClipV1 extends Version<"Clip", "1.0.0"> { v: "1"; url: string }
  interface ClipV2 extends Version<"Clip", "2.0.0"> { v: "2"; url: string }
  interface Card { kind: "card"; network: "red" | "blue" }
  interface Cash { kind: "cash" }
  interface Board extends Version<"Board", "1.0.0"> { item?: ClipV1 | StateV5; save?: SaveV2; pay?: Card | Cash }
  export const migrator = createMigrator<StateV5 | JobV1 | BookV1 | SaveV1 | SaveV2 | ClipV1 | ClipV2 | Board>({
    Save: { "1.0.0 -> 2.0.0": () => ({ meta: { version: 2 } }) },
    Clip: { "1.0.0 -> 2.0.0": (clip) => ({ ...clip, v: "2" }) },
  });
  export const needsNoFrom = () => migrator.Save.migrate({});`);
const { Save, Board } = migrator;

test.each([
  ["State", { v: 9 }, "newer"],
  ["State", { v: 1 }, "older"],
  ["State", { v: "5" }, "malformed"],
  ["State", { v: null }, "malformed"],
  ["Job", { version: "1.10" }, "newer"],
  ["Job", { version: "1.8" }, "older"],
  ["Job", { version: "n/a" }, "malformed"],
  ["Book", { major: 4, minor: 3 }, "newer"],
  ["Book", { major: 3, minor: 9 }, "older"],
  ["Save", { meta: { version: 3 } }, "newer"],
  ["Clip", { url: "" }, "missing"],
])("%s %j is unknown as %s", (model, data, reason) => {
  const { error } = migrator[model].safeMigrate(data);
  expect(error).toMatchObject({ code: "unknown_version", reason });
  expect(error.message.includes("newer release")).toBe(reason === "newer");
});

test("an unknown from has a reason too", () => {
  const reasonOf = (from) => migrator.State.safeMigrate({}, { from }).error.reason;
  expect(["10.0.0", "4.0.0", "x"].map(reasonOf)).toEqual(["newer", "older", "malformed"]);
});

describe("a nested version field", () => {
  test("is detected, under an alias too, and its absence is the version that lacks it", () => {
    const stored = [
      {},
      { meta: { author: "" } },
      { meta: { version: 2 } },
      { header: { version: 2 } },
    ];
    expect(stored.map(Save.detect)).toEqual(["1.0.0", "1.0.0", "2.0.0", "2.0.0"]);
    expect(Board.migrate({ save: {} })).toEqual({ save: { meta: { version: 2 } } });
  });

  test("keeps newer data from passing for the version that lacks it", () => {
    const data = { meta: { author: "", version: 2 } };
    expect(Save.is(data, "1.0.0")).toBe(false);
    expect(Save.safeMigrate(data, { from: "1.0.0" }).error.code).toBe("invalid_input");
    expect(Save.migrate(data)).toEqual(data);
  });
});

test("an error names the model and version that a child really has", () => {
  expect(Board.safeMigrate({ item: { v: "2", url: "" } }).error.message).toContain(
    "at $.item: expected Clip 1.0.0 | State 5.0.0, got Clip 2.0.0",
  );
});

test.each([{ kind: "card" }, { kind: "card", network: "green" }])(
  "an error names the bad field of %j",
  (pay) => {
    expect(Board.safeMigrate({ pay }).error.message).toContain(
      '$.pay.network: expected "blue" | "red"',
    );
  },
);
