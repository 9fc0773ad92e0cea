import fc from "fast-check";
import { expect, test } from "vitest";
import { frozen } from "../support/data";
import { FROM_1 } from "../support/models";
import { compileEach, order, price } from "../support/styles";
import { HELPERS, styles } from "./styles";

// For a longer search: SEED=2 RUNS=1000 npx vitest run differential
const seed = Number(process.env.SEED ?? 1);
const numRuns = Number(process.env.RUNS ?? 60);

const STORED = [
  { price: 1, items: [2, 3] },
  { price: 1, gift: 4, items: [] },
];

test.each([false, true])(
  "a random style gives the right result or a diagnostic (strict: %s)",
  { timeout: 0 },
  (strict) => {
    const samples = fc.sample(fc.noBias(styles), { seed: seed * 2 + Number(strict), numRuns });
    const shapes = {
      before: "price: $; gift?: $; items: $[]",
      after: "one: $; all: $[]",
      extra: HELPERS,
    };
    const programs = compileEach(
      samples.map(({ step }) => order({ ...shapes, step })),
      { strict },
    );

    let proven = 0;
    programs.forEach(({ typeErrors, errors, warnings, load }, index) => {
      const { step, expected } = samples[index];
      if (errors.length > 0 || warnings.some((text) => !text.startsWith("instar(wrong_version)")))
        return;
      // Type errors count for nothing here: most hosts run the code in spite of them.
      proven += Number(typeErrors.length === 0);
      for (const stored of STORED) {
        const data = {
          price: price(stored.price),
          items: stored.items.map(price),
          ...(stored.gift && { gift: price(stored.gift) }),
        };
        const result = load().migrator.Order.safeMigrate(frozen(data), FROM_1);
        expect.soft(result.value ?? result.error.message, step).toEqual(expected(stored));
      }
    });
    // Refusing everything would pass too.
    expect(proven).toBeGreaterThan(numRuns / 5);
  },
);
