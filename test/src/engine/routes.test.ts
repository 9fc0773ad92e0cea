import fc from "fast-check";
import { expect, test } from "vitest";
import { build } from "../../support/compile";
import { errorOf } from "../../support/data";

/** A model whose data records the steps that it has been through. */
function logOf(versions, extraSteps) {
  const neighbours = versions.slice(1).map((to, i) => `${versions[i]} -> ${to}`);
  const steps = [...new Set([...neighbours, ...extraSteps])].map(
    (key) => `"${key}": ({ log }) => ({ log: [...log, "${key}"] })`,
  );
  const types = versions.map((version) => `({ log: string[] } & Version<"Log", "${version}">)`);
  const models = types.toReversed().join(" | ");
  return build(`export const { Log } = createMigrator<${models}>({ Log: { ${steps.join()} } });`)
    .Log;
}

test("versions are ordered as semver", () => {
  const versions = ["0.9.0", "1.2.0", "1.9.0", "1.10.0", "1.10.2", "1.10.10", "9.0.0", "10.0.0"];
  const Log = logOf(versions, []);
  expect(Log.versions).toEqual(versions);
  expect(Log.latest).toBe("10.0.0");
  expect(Log.route("1.2.0", "1.10.0")).toEqual(["1.2.0", "1.9.0", "1.10.0"]);
  expect(Log.route("1.2.0", "1.2.0")).toEqual(["1.2.0"]);
});

test("the route has the fewest steps in one direction, then the longest first jump", () => {
  const numbers = [1, 2, 3, 4, 5, 6];
  const name = (n) => `${n}.0.0`;
  const pair = fc.tuple(fc.constantFrom(...numbers), fc.constantFrom(...numbers));
  const jumps = fc.array(
    pair.filter(([a, b]) => a !== b),
    { minLength: 3, maxLength: 12 },
  );

  const property = fc.property(jumps, (extra) => {
    const Log = logOf(
      numbers.map(name),
      extra.map((jump) => jump.map(name).join(" -> ")),
    );
    const has = (a, b) => b === a + 1 || extra.some(([x, y]) => x === a && y === b);
    const routes = (from, to) =>
      from === to
        ? [[to]]
        : numbers
            .filter((n) => has(from, n) && (from < to ? from < n && n <= to : to <= n && n < from))
            .sort((a, b) => Math.abs(b - from) - Math.abs(a - from))
            .flatMap((n) => routes(n, to).map((rest) => [from, ...rest]));

    for (const from of numbers) {
      for (const to of numbers) {
        const best = routes(from, to)
          .sort((a, b) => a.length - b.length)[0]
          ?.map(name);
        const result = Log.safeMigrate({ log: [] }, { from: name(from), to: name(to) });
        if (!best) expect(result.error.code).toBe("no_route");
        else expect(result.value.log).toEqual(best.slice(1).map((n, i) => `${best[i]} -> ${n}`));
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 15 });
});

test("an unknown version, or no route, is an error that names both ends", () => {
  const Log = logOf(["1.0.0", "2.0.0"], []);
  expect(errorOf(() => Log.route("2.0.0", "1.0.0"))).toMatchObject({
    code: "no_route",
    model: "Log",
    from: "2.0.0",
    to: "1.0.0",
    message: "Log 2.0.0 -> 1.0.0: no steps lead there; add a downgrade.",
  });
  for (const options of [{ from: "3.0.0" }, { from: "1.0.0", to: "constructor" }]) {
    const { error } = Log.safeMigrate({ log: [] }, options);
    expect(error.code).toBe("unknown_version");
    expect(error.message).toContain("the versions are 1.0.0, 2.0.0");
  }
  expect(errorOf(() => Log.is({}, "3.0.0")).code).toBe("unknown_version");
});
