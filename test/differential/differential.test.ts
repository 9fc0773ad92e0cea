import fc from "fast-check";
import { expect, test } from "vitest";
import { build } from "../support/compile";
import { exactly, frozen, isFused } from "../support/data";
import { observe } from "../support/fused";
import { dataFor, spoil, toStored } from "./data";
import {
  VERSIONS,
  droppingPrograms,
  programs,
  sourceOf,
  withFailures,
  withStoredForms,
} from "./programs";
import { createReference } from "./reference";

// For a longer search: SEED=2 RUNS=1000 npx vitest run differential
const seed = Number(process.env.SEED ?? 1);
const numRuns = Number(process.env.RUNS ?? 40);
const RECORDS = 90;

function randomFrom(seed) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 4999 });
  let next = 0;
  return (count) => numbers[next++ % numbers.length] % count;
}

test("random programs agree with the reference, optimised or not", { timeout: 0 }, () => {
  const seen = { fused: 0, logged: 0, refused: 0 };

  function check(program, dataSeed) {
    const source = sourceOf(program);
    const builds = [true, false].map((optimize) => build(source, { plugin: { optimize } }));
    const reference = createReference(program);
    const random = randomFrom(dataSeed);

    for (let record = 0; record < RECORDS; record++) {
      const name = ["Root", "Root", "Branch", "Leaf"][random(4)];
      const [from, to] = [[0, 2], [0, 2], [1, 2], [0, 1]][random(4)]; // prettier-ignore
      const kind = ["clean", "messy", "spoiled"][record % 3];
      const valid = dataFor(program, name, from, random, kind === "messy");
      const data = frozen(kind === "spoiled" ? spoil(valid, random) : valid);

      const [optimised, plain] = builds.map(({ migrator, log }) => {
        const result = migrator[name].safeMigrate(data, { from: VERSIONS[from], to: VERSIONS[to] });
        return { ok: result.ok, ...observe(result), log: log.splice(0) };
      });
      const label = `${source}\n${name} ${from} -> ${to}: ${exactly(data)}\n`;
      expect(optimised, label).toEqual(plain);
      if (kind !== "spoiled") {
        const outcome = exactly(reference.migrate(name, from, to, data));
        expect(plain.outcome, label).toBe(outcome);
        // The order among siblings is not promised.
        expect(plain.log.toSorted(), label).toEqual(reference.log.splice(0).sort());
      }

      seen.fused += Number(to === 2 && isFused(builds[0].migrator[name], data, VERSIONS[from]));
      seen.logged += Number(plain.log.length > 1);
      seen.refused += Number(!plain.ok);
    }
  }

  fc.assert(fc.property(programs, fc.integer(), check), { seed, numRuns, endOnFailure: true });
  // Guards against a search that never reaches what it is meant to test.
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(numRuns * 3);
});

const settings = fc.record({
  unknownKeys: fc.constantFrom("keep", "strip", "strip", "reject"),
  strict: fc.boolean(),
  isStored: fc.constantFrom(true, true, false),
});

test(
  "the optimiser changes nothing under stored forms, policies and strict",
  { timeout: 0 },
  () => {
    let fused = 0;

    function check(program, { unknownKeys, strict, isStored }, dataSeed) {
      const written = sourceOf(program, { unknownKeys });
      const source = isStored ? withStoredForms(written) : written;
      const builds = [true, false].map((optimize) =>
        build(source, { plugin: { optimize, strict } }),
      );
      const random = randomFrom(dataSeed);

      for (let record = 0; record < RECORDS; record++) {
        const name = ["Root", "Root", "Branch", "Leaf"][random(4)];
        const from = [0, 0, 1, 2][random(4)];
        const valid = dataFor(program, name, from, random, record % 3 === 1);
        const stored = isStored ? toStored(valid, random) : valid;
        const data = frozen(record % 3 === 2 ? spoil(stored, random) : stored);
        const [optimised, plain] = builds.map(({ migrator, log }) => [
          {
            ...observe(migrator[name].safeMigrate(data, { from: VERSIONS[from] })),
            // A policy's pass over the result gives each place a copy.
            ...(unknownKeys !== "keep" && { sharing: undefined }),
          },
          log.splice(0),
        ]);
        expect(optimised, `${source}\n${name} from ${from}: ${exactly(data)}\n`).toEqual(plain);
        fused += Number(isFused(builds[0].migrator[name], data, VERSIONS[from]));
      }
    }

    const property = fc.property(programs, settings, fc.integer(), check);
    fc.assert(property, { seed, numRuns: Math.ceil(numRuns * 0.75), endOnFailure: true });
    expect(fused).toBeGreaterThan(numRuns * 3);
  },
);

test(
  "a step that throws fails the record, even for a value that is dropped later",
  { timeout: 0 },
  () => {
    const seen = { fused: 0, failed: 0 };

    function check(program, strict, dataSeed) {
      const source = withFailures(sourceOf(program));
      const builds = [true, false].map((optimize) =>
        build(source, { plugin: { optimize, strict } }),
      );
      const random = randomFrom(dataSeed);

      for (let record = 0; record < RECORDS; record++) {
        const name = ["Root", "Branch"][random(2)];
        const data = frozen(dataFor(program, name, 0, random, false));
        const [optimised, plain] = builds.map(({ migrator }) =>
          migrator[name].safeMigrate(data, { from: VERSIONS[0] }),
        );
        expect(observe(optimised), `${source}\n${name}: ${exactly(data)}\n`).toEqual(
          observe(plain),
        );
        seen.fused += Number(isFused(builds[0].migrator[name], data, VERSIONS[0]));
        seen.failed += Number(!plain.ok);
      }
    }

    const property = fc.property(droppingPrograms, fc.boolean(), fc.integer(), check);
    fc.assert(property, { seed, numRuns: Math.ceil(numRuns / 2), endOnFailure: true });
    for (const count of Object.values(seen)) expect(count).toBeGreaterThan(numRuns * 3);
  },
);
