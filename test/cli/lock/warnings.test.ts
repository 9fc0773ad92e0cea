import { describe, expect, test } from "vitest";
import { createProject, tools } from "../../support/tools-project";

function tally(versions, steps, extra = "") {
  const name = (version) => `T${version.replaceAll(".", "")}`;
  const types = versions.map((v) => `interface ${name(v)} extends Version<"Tally", "${v}"> {}`);
  const table = steps.map((key) => `"${key}": (old) => old`).join(", ");
  return `\n${types.join("\n")}\n${extra}
    createMigrator<${versions.map(name).join(" | ")}>({ Tally: { ${table} } });`;
}

const STEP = "1.0.0 -> 2.0.0";

function released() {
  const project = createProject(tally(["1.0.0", "2.0.0"], [STEP]));
  expect(tools.lock(project.options).warnings).toEqual([]);
  return project;
}

describe("a new version", () => {
  test("between locked ones is a warning of check and of lock, which both pass", async () => {
    const steps = [STEP, "1.0.0 -> 1.1.0", "1.1.0 -> 2.0.0"];
    const project = released().write(tally(["1.0.0", "1.1.0", "2.0.0"], steps));
    const warning =
      "index.ts(3,11): warning TS91034: instar(version_inserted): Tally 1.1.0: this new version " +
      'is below the locked 2.0.0. The step "1.0.0 -> 2.0.0" is now a shortcut that skips it. Data ' +
      "stored as 2.0.0 or later never passes through it. To reach all data, number it above 2.0.0.\n";
    expect(await project.run("check")).toMatchObject({
      status: 0,
      stderr: `${warning}Not locked yet: Tally 1.1.0.\nNo problems, 1 warning.\n`,
    });
    expect(await project.run("lock")).toMatchObject({
      status: 0,
      stderr: `${warning}new       Tally 1.1.0\nWrote instar.lock.json.\n`,
    });
    expect(tools.check(project.options).warnings).toEqual([]);
  });

  test("below them all is a warning too, and above them all is none", () => {
    const steps = ["0.9.0 -> 1.0.0", STEP, "2.0.0 -> 10.0.0"];
    const project = released().write(tally(["0.9.0", "1.0.0", "2.0.0", "10.0.0"], steps));
    expect(tools.check(project.options).warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/^Tally 0.9.0: this new version is below the locked 1.0.0. Data /),
    ]);
  });
});

test("a declared version that no migrator lists is a warning, once", () => {
  const extra = `type Next = ({ a: 1 } | { a: 2 }) & Version<"Tally", "3.0.0">; type Same = Next;
    type Listed = T200; type Both = T100 | Next; type Of<V extends string> = Version<"Tally", V>;`;
  const project = released().write(tally(["1.0.0", "2.0.0"], [STEP], extra));
  expect(tools.check(project.options)).toMatchObject({
    ok: true,
    warnings: [
      {
        code: "version_unlisted",
        number: 91035,
        file: project.path("index.ts"),
        line: 4,
        message:
          "Tally 3.0.0: no migrator lists this version, so no data is migrated to it or from it. " +
          "Add Next to the models of createMigrator.",
      },
    ],
  });
});

test("an enum that a version holds is a warning until its numbers are written out", () => {
  const source = (level) => `
    enum Level { ${level} }
    enum Key { A = 4, B }
    enum Part { One, "other one" }
    enum Name { A, B }
    enum Unused { A, B }
    enum Text { A = "a" }
    type Counts = { [key in Key]: number };
    interface Task extends Version<"Task", "1.0.0"> {
      level: Level; levels: Level[]; counts: Counts; part: Part.One; name: keyof typeof Name; text: Text;
    }
    createMigrator<Task>({});`;
  const project = createProject(source("Low, High"));
  const warning = (name, numbers) =>
    `${name}: this enum is numbered by position, so moving or inserting a member changes what ` +
    `stored numbers mean, and the lock cannot see that. Write the numbers out: ${numbers}.`;
  const messagesOf = ({ warnings }) => warnings.map(({ message }) => message);
  const others = [warning("Key", "B = 5"), warning("Part", 'One = 0, "other one" = 1')];
  expect(messagesOf(tools.lock(project.options)).sort()).toEqual(
    [warning("Level", "Low = 0, High = 1"), ...others].sort(),
  );

  const report = tools.check(project.write(source("High = 1, Low = 0")).options);
  expect(report).toMatchObject({
    ok: true,
    warnings: others.map(() => ({ code: "enum_unnumbered", number: 91037 })),
  });
  expect(messagesOf(report).sort()).toEqual(others);
});

test("paths are absolute, in --json and from instar/tools", async () => {
  const project = released().write(tally(["1.0.0", "2.0.0"], []));
  const pathsIn = ({ lockFile, problems }) => [lockFile, problems[0].file];
  const names = ["instar.lock.json", "index.ts"];
  expect(pathsIn(JSON.parse((await project.run("check", "--json")).stdout))).toEqual(
    names.map(project.path),
  );
  expect(pathsIn(tools.check(project.options))).toEqual(names.map(project.path));
});
