import fc from "fast-check";
import { expect, test } from "vitest";
import { build } from "../../support/compile";

const { Log } = build(`interface Log extends Version<"Log", "1.0.0"> { at: Date }
  export const migrator = createMigrator<Log>({});`).migrator;

test.each([
  ["2020-01-02T03:04:05Z", "2020-01-02T03:04:05.000Z"],
  ["2020-01-02t03:04:05.6z", "2020-01-02T03:04:05.600Z"],
  ["2020-01-02 03:04:05.67+02", "2020-01-02T01:04:05.670Z"],
  ["2020-01-02T03:04:05.678000+02:00", "2020-01-02T01:04:05.678Z"],
  ["2020-01-02T03:04:05-0530", "2020-01-02T08:34:05.000Z"],
  ["2020-01-02T03:04+01:00[Europe/Paris]", "2020-01-02T02:04:00.000Z"],
  ["1880-01-01T00:00:00+00:09:21", "1879-12-31T23:50:39.000Z"],
  ["0001-01-01T00:00:00Z", "0001-01-01T00:00:00.000Z"],
  ["2000-02-29T00:00:00-00:00", "2000-02-29T00:00:00.000Z"],
])("%s is read exactly", (at, iso) => {
  expect(Log.safeMigrate({ at })).toStrictEqual({ ok: true, value: { at: new Date(iso) } });
});

test.each([
  ["2020-01-02T03:04:05.999999999Z", "2020-01-02T03:04:05.999Z"],
  ["2016-12-31T23:59:60Z", "2016-12-31T23:59:59.999Z"],
])("%s is read with a repair", (at, iso) => {
  expect(Log.safeMigrate({ at })).toStrictEqual({
    ok: true,
    value: { at: new Date(iso) },
    repairs: [{ path: ["at"], kind: "date_precision", original: at }],
  });
});

test.each([
  "",
  "1900-02-29T00:00:00Z",
  "2020-04-31T00:00:00Z",
  "2020-13-01T00:00:00Z",
  "2020-01-02T24:00:00Z",
  "2020-01-02T03:04:60Z",
  "2020-01-02T03:04:05.Z",
  "2020-01-02T03:04:05+24:00",
  "2020-01-02T03:04:05+2",
  "2020-01-02T03:04:05Z ",
  "+275760-09-13T00:00:00.001Z",
  "abcd-01-02T03:04:05Z",
])("%j is refused", (at) => {
  expect(Log.safeMigrate({ at }).error.message).toContain("not an RFC 3339 date and time");
});

test("a missing zone is named", () => {
  expect(Log.safeMigrate({ at: "2020-01-02 03:04:05.678" }).error.message).toContain(
    "time zone is missing",
  );
});

test("every date comes back from its own text", () => {
  const isKept = (at) => +Log.migrate({ at: at.toISOString() }).at === +at;
  fc.assert(fc.property(fc.date({ noInvalidDate: true }), isKept), { seed: 1, numRuns: 5000 });
});
