import {
  createAsyncMigrator,
  createMigrator,
  type Migrator,
  type Path,
  type Version,
} from "instar";
import { checkMigrations, testMigration, type CheckResult, type TestResult } from "instar/testing";
import { expectError, expectType } from "tsd";
import { Address, Note, User, type Models, type Notes } from "./models.js";

const migrator = createMigrator<Models>({ Address, User });
const later = createAsyncMigrator<Notes>({ Note });
const dated = createMigrator<Notes, Date>({ Note });

const input = { name: "Ada", address: { street: "Main" } };
const expected = { name: "Ada", home: { street: "Main", postalCode: "00000" } };
const cases = [{ input, expected }];
const notes = [{ name: "a note", input: { text: "" }, expected: { v: 2, text: "" } }] as const;
const from = "1.0.0";

// testMigration: cases are typed by `from` and `to`.
const result = testMigration(migrator.User, { from, to: "2.0.0", cases });
expectType<TestResult>(result);
expectType<Path>(result.failures[0]!.path);
testMigration(migrator.User, { from, cases });
testMigration(migrator.User, { from, to: from, cases: [{ input, expected: input }] });
expectError(testMigration(migrator.User, { from, cases: [{ input, expected: input }] }));
expectError(testMigration(migrator.User, { from, cases: [{ input: expected, expected }] }));
expectError(testMigration(migrator.User, { from, to: from, cases }));
expectError(
  testMigration(migrator.User, { from, cases: [{ input: { ...input, age: 1 }, expected }] }),
);
expectError(testMigration(migrator.User, { from: "3.0.0", cases }));
expectError(testMigration(migrator.User, { from, to: "3.0.0", cases }));
expectError(testMigration(migrator.User, { cases }));
expectError(testMigration(migrator, { from, cases }));

type ShapeV1 = ({ kind: "dot" } | { kind: "line"; length: number }) & Version<"Shape", "1.0.0">;
declare const shapes: Migrator<ShapeV1>;
testMigration(shapes.Shape, {
  from,
  cases: [{ input: { kind: "dot" }, expected: { kind: "line", length: 0 } }],
});
expectError(
  testMigration(shapes.Shape, {
    from,
    cases: [{ input: { kind: "line" }, expected: { kind: "dot" } }],
  }),
);

expectType<Promise<TestResult>>(testMigration(later.Note, { from, cases: notes }));
expectError(testMigration(later.Note, { from, cases: notes }).assertAllPassed());

testMigration(dated.Note, { from, cases: notes, context: new Date() });
expectError(testMigration(dated.Note, { from, cases: notes }));
expectError(testMigration(dated.Note, { from, cases: notes, context: 0 }));

// checkMigrations
expectType<CheckResult>(checkMigrations(migrator));
expectType<CheckResult>(checkMigrations({ User: migrator.User }));
checkMigrations(migrator, { seed: 1, runs: 5, shortcuts: true, roundTrips: true, samples: ["a"] });
expectError(checkMigrations(migrator, { seed: "1" }));
expectError(checkMigrations(migrator, { roundTrip: true }));
expectError(checkMigrations(migrator, { context: new Date() }));
expectError(checkMigrations(migrator.User));

expectType<Promise<CheckResult>>(checkMigrations(later));
expectError(checkMigrations(later).assertAllPassed());

expectType<CheckResult>(checkMigrations(dated, { context: new Date() }));
expectError(checkMigrations(dated));
expectError(checkMigrations(dated, { seed: 1 }));
expectError(checkMigrations(dated, { context: 0 }));
