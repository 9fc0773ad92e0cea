import fc from "fast-check";
import { expect, test } from "vitest";
import { build, compile } from "../../../support/compile";
import { exactly, frozen } from "../../../support/data";
import { createProgram, damage } from "./programs";

// For a longer search: SEED=2 RUNS=300 npx vitest run readers
const seed = Number(process.env.SEED ?? 1);
const runs = Number(process.env.RUNS ?? 16);

const INTERNALS = Symbol.for("instar.internals");

const OPTIONS = [
  {},
  { unknownKeys: "strip" },
  { unknownKeys: "reject" },
  { detect: { Dot: ({ v }) => (v === undefined ? "1.0.0" : undefined) } },
  { checks: { Dot: { "2.0.0": ({ x }) => x < 2 || "too far" }, Tree: { "2.0.0": () => true } } },
  { repair: { Dot: (dot) => ({ ...dot, x: 0 }) } },
];

/** Whether an instance of a class is shared or rebuilt is not promised. */
function outcome(task) {
  try {
    const result = task();
    if (result?.error) throw result.error;
    return exactly(result).replaceAll("Row ", "");
  } catch (error) {
    return exactly({ ...error, message: error.message });
  }
}

test("readers give what the interpreter gives", { timeout: 0 }, () => {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 99_991 });
  let next = 0;
  const random = (count) => numbers[next++ % numbers.length] % count;
  const seen = { read: 0, declined: 0, repaired: 0, upgraded: 0 };

  for (let run = 0; run < runs; run++) {
    const { source, make } = createProgram(random);
    const { create } = build(source);
    for (const options of OPTIONS) {
      const [compiled, interpreted] = [create(options).Root, create(options).Root];
      interpreted[INTERNALS].scope.features.runReader = undefined;
      const { features } = compiled[INTERNALS].scope;
      const { runReader } = features;
      features.runReader = (...parameters) => {
        const decoded = runReader(...parameters);
        seen[decoded ? "read" : "declined"]++;
        seen.repaired += Number(decoded?.repairs.length > 0);
        seen.upgraded += Number(decoded?.upgrades.length > 0);
        return decoded;
      };

      for (let record = 0; record < 60; record++) {
        const data = frozen(record % 2 ? damage(make(), random) : make());
        const { value } = interpreted.safeMigrate(data);
        const calls = [
          (model) => model.safeMigrate(data),
          (model) => model.validate(data, "1.0.0"),
          (model) => model.serialize(value ?? data),
        ];
        for (const call of calls) {
          const [actual, expected] = [compiled, interpreted].map((model) =>
            outcome(() => call(model)),
          );
          if (actual === expected) continue;
          expect(actual, `${source}\n${exactly(options)} ${call}\n${exactly(data)}\n`).toBe(
            expected,
          );
        }
      }
    }
  }
  // Guards against a search that never reaches what it is meant to test.
  expect(seen.read).toBeGreaterThan(seen.declined);
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(runs * 10);
});

test("no reader is written where the check is enough", () => {
  const emitted = (field, options = "") =>
    compile(`interface A extends Version<"A", "1.0.0"> { v: 1; list: { ${field} }[] }
      createMigrator<A>({}, ${options});`).read();
  expect(emitted("n: number")).not.toContain("function read");
  expect(emitted("n: number", "{ hooks: [] }")).not.toContain("function read");
  expect(emitted("n: number", '{ unknownKeys: "strip" }')).toContain("function read");
  expect(emitted("at: Date")).toContain("function read");
});
