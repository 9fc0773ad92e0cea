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

test("paths are absolute, in --json and from instar/tools", async () => {
  const project = released().write(tally(["1.0.0", "2.0.0"], []));
  const pathsIn = ({ lockFile, problems }) => [lockFile, problems[0].file];
  const names = ["instar.lock.json", "index.ts"];
  expect(pathsIn(JSON.parse((await project.run("check", "--json")).stdout))).toEqual(
    names.map(project.path),
  );
  expect(pathsIn(tools.check(project.options))).toEqual(names.map(project.path));
});
