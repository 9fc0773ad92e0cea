import { expect, test } from "vitest";
import { project } from "./migrate/project";

const { run } = project({
  "loaded.cjs": `process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")));`,
});

test.each(["--help", "help migrate", "validate --help"])(
  "%s loads no heavy package",
  async (line) => {
    const { stderr } = await run(line, { shell: 'NODE_OPTIONS="-r ./loaded.cjs" "$@"' });
    expect([...new Set(stderr.match(/(?<=node_modules\/)[^/]+/g))]).toEqual(["commander"]);
  },
);

test("each command that --help lists has a help page of its own", async () => {
  const { stdout } = await run("--help");
  const names = stdout.split(/Commands:|help \[/)[1].match(/(?<=^ {2})\w+/gm);
  expect(names).toEqual(expect.arrayContaining(["migrate", "check", "init"]));
  for (const name of names) {
    expect((await run(`help ${name}`)).stdout).toMatch(
      new RegExp(`^Usage: instar ${name} \\[options\\][^]*Examples:`),
    );
  }
});

test("a misspelt command gets a suggestion", async () => {
  expect(await run("migrat a.json")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Did you mean migrate?"),
  });
});
