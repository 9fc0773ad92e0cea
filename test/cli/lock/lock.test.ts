import { rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import {
  COMPILER_OPTIONS,
  buildErrorsOf,
  createProject,
  programOf,
  tools,
} from "../../support/tools-project";

/** The transformer's diagnostics, each with the text that it underlines. */
function build(project, config) {
  const found = buildErrorsOf(programOf(project, config));
  return found.map(({ code, messageText, file, start, length }) => {
    return [code, file.text.slice(start, start + length), messageText];
  });
}

function locked(source) {
  const project = createProject(source);
  expect(tools.lock(project.options).written).toBe(true);
  return project;
}

const users = ({
  roles = 'Admin = "admin", Guest = "guest"',
  zip = "string",
  home = "V1",
} = {}) => `
enum Role { ${roles} }
interface AddressV1 extends Version<"Address", "1.0.0"> { zip: ${zip} }
interface AddressV2 extends Version<"Address", "2.0.0"> { zip: ${zip} | null }
interface UserV1 extends Version<"User", "1.0.0"> { role: Role; home: Address${home} }
createMigrator<AddressV1 | AddressV2 | UserV1>({ Address: { "1.0.0 -> 2.0.0": (old) => old } });`;

const model = (name, versions = [1], field = "a: string") => {
  const types = versions.map(
    (n) => `interface V${n} extends Version<"${name}", "${n}.0.0"> { ${field} }`,
  );
  const steps = versions.length > 1 ? `${name}: { "1.0.0 -> 2.0.0": (old) => old }` : "";
  return `${types.join(" ")} createMigrator<${versions.map((n) => `V${n}`).join("|")}>({ ${steps} });`;
};

const BROKEN =
  "This version is locked, and its stored data may no longer load. Run `instar bump` to make " +
  "the change a new version, or accept the risk with `instar lock --force`.";
const REMOVED =
  "this version is locked, but no migrator lists it, so its stored data can no longer load. " +
  "Put it back, or give it up with `instar lock --force`.";

describe("an enum that a released version shares", () => {
  test("cannot lose a value", async () => {
    const project = createProject(users());
    expect(await project.run("lock")).toEqual({
      status: 0,
      stdout: "",
      stderr:
        "new       Address 1.0.0\nnew       Address 2.0.0\nnew       User 1.0.0\n" +
        "Wrote instar.lock.json.\n",
    });

    project.write(users({ roles: 'Admin = "admin"' }));
    const message = `instar(lock_broken): User 1.0.0, at role: no longer accepts "guest". ${BROKEN}`;
    expect(build(project)).toEqual([[91031, "UserV1", message]]);
    expect(project.spawn("check")).toEqual({
      status: 1,
      stdout: "",
      stderr: `index.ts(5,11): error TS91031: ${message}\n1 problem.\n`,
    });
    expect(await project.run("lock")).toMatchObject({
      status: 1,
      stderr:
        'breaking  User 1.0.0, at role: no longer accepts "guest"\n' +
        "instar.lock.json is unchanged, since stored data may no longer load. Run `instar bump` to " +
        "make such changes a new version, and keep the old ones. Or accept the risk with --force.\n",
    });

    const forced = await project.run("lock", "--force", "--json");
    expect([forced.status, JSON.parse(forced.stdout).written]).toEqual([0, true]);
    expect(project.read()).not.toContain("guest");
  });

  test("may gain one, once that is recorded, as one line", () => {
    const project = locked(users());
    const before = project.read().split("\n");
    project.write(users({ roles: 'Boss = "admin", Guest = "guest", Editor = "editor"' }));
    expect(build(project)).toEqual([
      [
        91032,
        "UserV1",
        'instar(lock_widened): User 1.0.0, at role: now also accepts "editor". This version is ' +
          "locked, but the change only accepts more. Record it with `instar lock`.",
      ],
    ]);
    expect(tools.lock(project.options)).toMatchObject({ ok: true, written: true });
    const line = '              { "type": "string", "const": "editor" },';
    expect(
      project
        .read()
        .split("\n")
        .filter((each) => each !== line),
    ).toEqual(before);
    expect(build(project)).toEqual([]);
  });
});

test("a nested model's edit is reported once, and a parent may not switch its version", () => {
  const project = locked(users());
  const changes = (edit) =>
    tools
      .lock(project.write(users(edit)).options)
      .changed.map((each) => `${each.model} ${each.version} ${each.path}: ${each.message}`);
  expect(changes({ zip: "number" })).toEqual([
    "Address 1.0.0 zip: string becomes number",
    "Address 2.0.0 zip: string becomes number",
  ]);
  expect(changes({ home: "V2" })).toEqual(["User 1.0.0 home: Address 1.0.0 becomes Address 2.0.0"]);
});

test("a new version passes until it is locked, and then cannot be removed", async () => {
  const project = locked(model("Note")).write(model("Note", [1, 2]));
  expect(await project.run("check")).toMatchObject({
    status: 0,
    stderr: "Not locked yet: Note 2.0.0.\nNo problems.\n",
  });
  expect(tools.lock(project.options).added).toEqual([{ model: "Note", version: "2.0.0" }]);

  project.write(model("Note", [2]));
  expect(build(project)).toEqual([
    [91033, "createMigrator", `instar(lock_removed): Note 1.0.0: ${REMOVED}`],
  ]);
});

describe("several migrators", () => {
  test("share one lock, may share a model, and may move between files", () => {
    const project = locked({
      "a.ts": model("A", [1, 2]),
      "b.ts": model("B"),
      "c.ts": model("A", [2]),
    });
    expect(Object.keys(JSON.parse(project.read()).models)).toEqual(["A", "B"]);
    expect(build(project.write({ "a.ts": model("B"), "b.ts": model("A", [1, 2]) }))).toEqual([]);

    rmSync(project.path("a.ts"));
    expect(build(project).map(([code]) => code)).toEqual([91033, 91033]);
    expect(tools.check(project.options).problems).toMatchObject([
      { message: `B 1.0.0: ${REMOVED}` },
    ]);
  });

  test("may not give one name and version two shapes", () => {
    const project = createProject({ "a.ts": model("A"), "b.ts": model("A", [1], "b: string") });
    expect(() => tools.lock(project.options)).toThrow(
      /^A 1.0.0 has one shape in .*a\.ts and another in .*b\.ts\. Within a project, .* rename one/,
    );
  });

  test("under different tsconfig files of one folder leave each other's records alone", async () => {
    const config = (file) => JSON.stringify({ compilerOptions: COMPILER_OPTIONS, files: [file] });
    const project = locked({
      "client.ts": model("Client"),
      "server.ts": model("Server"),
      "tsconfig.json": config("client.ts"),
      "tsconfig.server.json": config("server.ts"),
    });
    expect(tools.lock({ project: project.path("tsconfig.server.json") })).toMatchObject({
      added: [{ model: "Server" }],
      removed: [],
    });
    expect(Object.keys(JSON.parse(project.read()).models)).toEqual(["Client", "Server"]);
    expect(build(project, "tsconfig.server.json")).toEqual([]);
    expect((await project.run("check")).stderr).toBe(
      "Not checked: Server 1.0.0. Name their tsconfig with -p.\nNo problems.\n",
    );

    // A tsconfig that only points to the others stands for them.
    const references = [{ path: "tsconfig.server.json" }];
    project.write({
      "tsconfig.client.json": config("client.ts"),
      "tsconfig.json": JSON.stringify({ files: [], references }),
    });
    expect(tools.check(project.options).unchecked).toEqual([{ model: "Client", version: "1.0.0" }]);

    // One with nothing to check is no success.
    project.write({ "empty.ts": "export {};", "tsconfig.json": config("empty.ts") });
    expect(() => tools.check(project.options)).toThrow(/^No file of .* calls createMigrator/);
  });
});

test("the removal of the last migrator fails check, until it is forced", () => {
  const project = locked(model("Note")).write("");
  expect(tools.check(project.options).problems).toMatchObject([{ code: "lock_removed" }]);
  const removed = [{ model: "Note", version: "1.0.0" }];
  expect(tools.lock(project.options)).toMatchObject({ ok: false, removed });
  expect(tools.lock({ ...project.options, force: true })).toMatchObject({ ok: true, removed });
  expect(JSON.parse(project.read())).toEqual({ format: 2, models: {} });
});

test("check reports the transformer's diagnostics, and lock records nothing while there are any", async () => {
  const project = createProject(model("Note", [1], "run: () => void"));
  const { status, stdout } = await project.run("check", "--json");
  expect([status, JSON.parse(stdout)]).toMatchObject([
    1,
    { ok: false, lockFile: null, problems: [{ code: "not_data", number: 91007, line: 1 }] },
  ]);
  expect(() => tools.lock({ ...project.options, force: true })).toThrow("instar(not_data)");
  expect(() => project.read()).toThrow("ENOENT");
});
