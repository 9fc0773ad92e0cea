import fs from "node:fs";
import { expect, test } from "vitest";
import { project, tsconfig, v1 } from "./project";

const MODELS = `
  import { createMigrator, type Version } from "instar";
  import { word } from "./word";
  interface V1 extends Version<"User", "1.0.0">, Extra { v: 1; name: string }
  interface V2 extends Version<"User", "2.0.0"> { v: 2; name: string }
  export default createMigrator<V1 | V2, { suffix: string }>({
    User: { "1.0.0 -> 2.0.0": (_, { suffix }) => ({ v: 2, name: word + suffix }) },
  });`;

test("a build is reused until something that it read changes", async () => {
  const { run, at } = project({
    "models.ts": MODELS,
    "word/index.ts": 'export const word = "a";',
    "extra.d.ts": "interface Extra {}",
    "context.json": '{ "suffix": "1" }',
    "node_modules/.keep": "",
    "spy.cjs": 'if (process.send) require("fs").writeFileSync("compiled", "");',
  });
  const write = (name, text) => fs.writeFileSync(at(name), text);
  async function migrate() {
    fs.rmSync(at("compiled"), { force: true });
    const { stdout, stderr } = await run("migrate - -m User --context context.json", {
      input: v1("x"),
      shell: 'NODE_OPTIONS="-r ./spy.cjs" "$@"',
    });
    return [stdout ? JSON.parse(stdout).name : stderr, fs.existsSync(at("compiled"))];
  }

  const together = await Promise.all([migrate(), migrate()]);
  expect(together.map(([name]) => name)).toEqual(["a1", "a1"]);
  write("data.json", "{}");
  expect(await migrate()).toEqual(["a1", false]);

  write("word/index.ts", 'export const word = "b";');
  expect(await migrate()).toEqual(["b1", true]);
  write("context.json", '{ "suffix": "2" }');
  expect(await migrate()).toEqual(["b2", true]);
  // A new file takes over an import, and another adds to a global type.
  write("word.ts", 'export const word = "c";');
  expect(await migrate()).toEqual(["c2", true]);
  write("more.d.ts", "interface Extra { age: number }");
  expect(await migrate()).toEqual([expect.stringContaining("invalid input at $.age"), true]);
  write("tsconfig.json", tsconfig({ noImplicitAny: "yes" }));
  expect(await migrate()).toEqual([expect.stringContaining("error TS5024"), true]);
});
