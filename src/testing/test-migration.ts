import { isObject } from "../engine/values.js";
import type { MigrationResult } from "../types/migrator.js";
import type { At } from "../types/version.js";
import { copyOf } from "./copy.js";
import { differenceOf } from "./difference.js";
import { internalsOf } from "./internals.js";
import { describeDifference, describeError, resultOf } from "./report.js";
import { runTask, type Task } from "./task.js";
import type {
  CaseFailure,
  ContextOption,
  Outcome,
  SomeModel,
  TestCase,
  TestResult,
  VersionsOf,
} from "./types.js";

interface Options<From, To, Versions> {
  readonly from: From;
  /** By default, the latest. */
  readonly to?: To;
  readonly cases: NoInfer<readonly TestCase<At<Versions, From>, At<Versions, To>>[]>;
}

type Case = TestCase<unknown, unknown>;

/**
 * Migrates the input of each case, and compares the result with what the case expects.
 *
 * ```ts
 * testMigration(migrator.User, {
 *   from: "1.0.0",
 *   to: "2.0.0",
 *   cases: [{ input: { name: "Ada" }, expected: { name: "Ada", email: null } }],
 * }).assertAllPassed();
 * ```
 */
export function testMigration<
  Model extends SomeModel,
  From extends Model["versions"][number],
  To extends Model["versions"][number] = Model["latest"],
>(
  model: Model,
  options: Options<From, To, VersionsOf<Model>> & ContextOption<Model>,
): Outcome<Model, TestResult>;
export function testMigration(
  methods: SomeModel,
  options: { from: string; to?: string; context?: unknown; cases: readonly Case[] },
): TestResult | Promise<TestResult> {
  const usage = "testMigration takes one model of a migrator, such as migrator.User.";
  const { scope, model } = internalsOf(methods, usage);
  const { from, to = methods.latest, context, cases } = options;
  if (!(cases?.length > 0 && cases.every(isCase))) {
    throw new TypeError("testMigration needs one or more cases, each { input, expected }.");
  }

  function* test(): Task<TestResult> {
    // Copies, because a step that changed an input could change an expected value along with it.
    const inputs = cases.map(({ input }) => copyOf(input));
    const results = yield methods.migrateMany(inputs as never, { from, to, context } as never);
    const failures = (results as MigrationResult<unknown>[]).flatMap(
      (result, index) => checkCase(cases[index]!, index, result) ?? [],
    );
    const count = `${failures.length} of ${cases.length}`;
    return resultOf(`${model.name} ${from} -> ${to} failed ${count} cases:`, failures);
  }
  return runTask(test(), scope.async);
}

function isCase(value: unknown): boolean {
  return isObject(value) && "input" in value && "expected" in value;
}

function checkCase(
  testCase: Case,
  index: number,
  result: MigrationResult<unknown>,
): CaseFailure | undefined {
  const label = testCase.name ?? `cases[${index}]`;
  if (!result.ok) {
    const { error } = result;
    const message = `${label}: ${describeError(error)}`;
    return { ...testCase, index, path: error.path, message, error };
  }
  const difference = differenceOf(testCase.expected, result.value);
  if (!difference) return undefined;
  const message = `${label}: differs ${describeDifference(difference)}.`;
  return { ...testCase, index, path: difference.path, message, actual: result.value };
}
