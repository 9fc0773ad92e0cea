import { expect, test } from "vitest";
import { lines, project } from "./project";

const { run } = project({
  "models.ts": `
    import { createAsyncMigrator, createMigrator, type Version } from "instar";
    interface SeatV1 extends Version<"Seat", "1.0.0"> { row: bigint }
    interface SeatV2 extends Version<"Seat", "2.0.0"> { row: bigint; free: boolean }
    interface HallV1 extends Version<"Hall", "1.0.0"> {
      id: bigint; names: string[]; seats: Map<string, SeatV1>; days?: Set<Date>; plan?: Uint8Array; extra?: unknown;
    }
    interface HallV2 extends Version<"Hall", "2.0.0"> {
      id: bigint; names: Set<string>; seats: Map<string, SeatV2>; days?: Set<Date>; plan?: Uint8Array; extra?: unknown;
    }
    export const halls = createMigrator<SeatV1 | SeatV2 | HallV1 | HallV2>({
      Seat: { "1.0.0 -> 2.0.0": ({ row }) => ({ row: row + 1n, free: true }) },
      Hall: {
        "1.0.0 -> 2.0.0": (hall) => ({
          ...hall, names: new Set(hall.names), extra: hall.extra === "set" ? new Set() : hall.extra,
        }),
      },
    });

    interface SumV1 extends Version<"Sum", "1.0.0"> { v: 1; n: number }
    interface SumV2 extends Version<"Sum", "2.0.0"> { v: 2; n: number | bigint }
    export const sums = createAsyncMigrator<SumV1 | SumV2>({
      Sum: { "1.0.0 -> 2.0.0": async ({ n }) => ({ v: 2, n: BigInt(n) }) },
    });`,
});

const migrate = (...records) => run("migrate - -m Hall --from 1.0.0", { input: lines(...records) });

test("reads and writes the forms of stringify, and keeps what did not change", async () => {
  const rest =
    '"days": ["2020-01-02 03:04:05.123456+02"], "plan": "AQID", "extra": 12345678901234567891}';
  const { stdout, status } = await migrate(
    '{"id":"9007199254740993","names":["a","a"],"seats":[["x",{"row":"9007199254740993"}]]}',
    `{"id": 7, "names": ["a", "b"], "seats": [["x", {"row": 1}]], ${rest}`,
  );
  expect(stdout).toBe(
    lines(
      '{"id":"9007199254740993","names":["a"],"seats":[["x",{"row":"9007199254740994","free":true}]]}',
      `{"id": 7, "names": ["a", "b"], "seats": [["x", {"row": "2", "free": true}]], ${rest}`,
    ),
  );
  expect(status).toBe(0);
  expect((await run("validate - -m Hall --from 2.0.0", { input: stdout })).status).toBe(0);
});

test("refuses a rounded bigint, a Set that no type declares, and a second run", async () => {
  const { stdout, stderr } = await migrate(
    '{"id":9007199254740993,"names":[],"seats":[]}',
    '{"id":"1","names":[],"seats":[],"extra":"set"}',
    '{"id":"1","names":[],"seats":[["x",{"row":"1","free":false}]]}',
  );
  expect(stdout).toBe("");
  expect(stderr.split("\n").slice(0, 3)).toEqual([
    expect.stringContaining("at $.id: expected bigint"),
    expect.stringContaining("The result has a Set at $.extra"),
    expect.stringContaining("has no field $.seats[0][1].free"),
  ]);
});

test("writes a bigint as a string where a number would be read as a number", async () => {
  const { stdout } = await run("migrate - -m Sum", { input: lines('{"v":1,"n":7}') });
  expect(stdout).toBe(lines('{"v":2,"n":"7"}'));
});
