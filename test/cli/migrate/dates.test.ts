import { beforeAll, describe, expect, test } from "vitest";
import { project } from "./project";

const models = (alias) => `
  import { createMigrator, type Version } from "instar";
  interface Common { do?: string; ${alias} at?: Date; other?: Date; all?: { on: Date }[] }
  interface V1 extends Version<"Doc", "1.0.0">, Common { v: 1; text?: string }
  interface V2 extends Version<"Doc", "2.0.0">, Common { v: 2; text?: Date }
  const actions: Record<string, (doc: Common) => Pick<Common, "at" | "other" | "all">> = {
    move: ({ at }) => ({ at: undefined, other: at }),
    swap: ({ at, other }) => ({ at: other, other: at }),
    later: ({ at }) => ({ at: new Date(+at! + 1000) }),
    reverse: ({ all }) => ({ all: [...all!].reverse() }),
    copy: ({ all }) => ({ all: all!.map(({ on }) => ({ on: new Date(+on) })).reverse() }),
  };
  export default createMigrator<V1 | V2>({
    Doc: {
      "1.0.0 -> 2.0.0": (doc) => ({
        ...doc, v: 2, text: doc.text ? new Date(doc.text) : undefined, ...actions[doc.do ?? ""]?.(doc),
      }),
    },
  });`;

const [A, B] = ["2020-01-02 03:04:05.123456+02", "2020-01-02 03:04:05.123789+02"];
const WHOLE = "2020-01-02t03:04:05+0200";

/** The members after `v`, before and after. */
const KEPT = {
  "microseconds and an offset": [`"at":"${A}"`],
  "two spellings of one instant": [`"at":"${WHOLE}","other":"2020-01-02T01:04:05.000Z"`],
  "a leap second": ['"at":"2016-12-31T23:59:60.000Z"'],
  escapes: [String.raw`"at":"2020-01-02T03:04:05.1234567\u002B02:00"`],
  "two dates in one millisecond": [`"at":"${A}","other":"${B}"`],
  "a moved date": [`"do":"move","at":"${A}"`, `"do":"move","other":"${A}"`],
  "swapped dates in one millisecond": [
    `"do":"swap","at":"${A}","other":"${B}"`,
    `"do":"swap","at":"${B}","other":"${A}"`,
  ],
  "reordered dates in one millisecond": [
    `"do":"reverse","all":[{"on":"${A}"},{"on":"${B}"}]`,
    `"do":"reverse","all":[{"on":"${B}"},{"on":"${A}"}]`,
  ],
  "ISO text for a changed date": [
    `"do":"later","at":"${WHOLE}"`,
    '"do":"later","at":"2020-01-02T01:04:06.000Z"',
  ],
  "ISO text for a string that becomes a date": [
    '"text":"2020-01-02T03:04:05+02:00"',
    '"text":"2020-01-02T01:04:05.000Z"',
  ],
};

const LOSSY = {
  "a changed date with microseconds": `"do":"later","at":"${A}"`,
  "copies that cannot be told apart": `"do":"copy","all":[{"on":"${A}"},{"on":"${B}"}]`,
};

describe.each([
  ["with no alias", "", "at"],
  ["with an alias", "/** @alias created_at */", "created_at"],
])("a model %s", (_, alias, key) => {
  const layouts = { compact: (text) => text, spaced: (text) => text.replaceAll('":', '": ') };
  const textOf = (layout, v, members) =>
    layouts[layout](`{"v":${v},${members.replaceAll('"at"', `"${key}"`)}}`);
  const files = Object.keys(layouts).flatMap((layout) =>
    Object.entries({ ...KEPT, ...LOSSY }).map(([name, members]) => [
      `${layout}/${name}.json`,
      textOf(layout, 1, [members].flat()[0]),
    ]),
  );
  const { run, read } = project({ "models.ts": models(alias), ...Object.fromEntries(files) });
  let report;
  beforeAll(async () => {
    report = JSON.parse((await run("migrate compact spaced -m Doc --in-place --json")).stdout);
  });
  const reportOf = (file) => report.files.find((each) => each.file === file);

  test.each(Object.entries(KEPT))("writes %s", (name, [before, after = before]) => {
    for (const layout of Object.keys(layouts)) {
      expect(read(`${layout}/${name}.json`)).toBe(textOf(layout, 2, after));
      expect(reportOf(`${layout}/${name}.json`)).not.toHaveProperty("repairs");
    }
  });

  test.each(Object.entries(LOSSY))("replaces no file with %s", (name, members) => {
    for (const layout of Object.keys(layouts)) {
      const file = `${layout}/${name}.json`;
      expect(read(file)).toBe(textOf(layout, 1, members));
      expect(report.problems).toContainEqual(
        expect.objectContaining({ file, code: "lossy_repair" }),
      );
    }
  });
});
