/** Steps over a child that keeps its shape and changes its meaning, which no validator can catch. */
import { PRELUDE, compile } from "./compile";

const LIBRARIES = [
  [/\b_[.(]/, 'import _ from "lodash";'],
  [/\bmatch\(/, 'import { P, match } from "ts-pattern";'],
  [/\bproduce\b/, 'import { produce } from "immer";'],
  [/\bR\./, 'import * as R from "remeda";'],
];

const PRICE = `
  /** Dollars. */ interface P1 extends Version<"Price", "1.0.0"> { amount: number }
  /** Cents. */ interface P2 extends Version<"Price", "2.0.0"> { amount: number }
  type Amount = { amount: number };
  const Price = { "1.0.0 -> 2.0.0": (p: P1) => ({ ...p, amount: p.amount * 100 }) };`;

/** An `Order` of two versions. In `before`, `$` is `P1`; in `after`, `P2`. */
export function order({
  before,
  after = before,
  step,
  extra = "",
  models = "",
  steps = "",
  context = "undefined",
  create = "createMigrator",
}) {
  const imports = LIBRARIES.filter(([use]) => use.test(step + extra)).map(([, line]) => line);
  return `${PRELUDE} ${imports.join(" ")} ${PRICE}
    interface O1 extends Version<"Order", "1.0.0"> { ${before.replaceAll("$", "P1")} }
    interface O2 extends Version<"Order", "2.0.0"> { ${after.replaceAll("$", "P2")} }
    ${extra}
    export const migrator = ${create}<P1 | P2 | O1 | O2 ${models}, ${context}>({
      Price, ${steps}
      Order: { "1.0.0 -> 2.0.0": ${step} },
    });`;
}

/** Compiles many sources as one program, which is far quicker than one by one. */
export function compileEach(sources, plugin = {}) {
  const files = Object.fromEntries(sources.map((source, i) => [`s${i}.ts`, source]));
  const compilerOptions = { esModuleInterop: true, lib: ["lib.es2023.d.ts"], types: ["node"] };
  const result = compile(files, { plugin, compilerOptions });
  return sources.map((_, i) => {
    const own = (list) =>
      list.filter(({ file }) => file === `s${i}.ts`).map(({ message }) => message);
    return {
      typeErrors: own(result.typeErrors),
      errors: own(result.diagnostics),
      warnings: own(result.warnings),
      read: () => result.read(`s${i}.js`),
      load: () => result.load(`s${i}.js`),
    };
  });
}

export const price = (amount) => ({ amount });
