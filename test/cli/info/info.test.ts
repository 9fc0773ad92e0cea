import { spawnSync } from "node:child_process";
import { existsSync, openSync } from "node:fs";
import { expect, test } from "vitest";
import { ROOT, createProject, modelsOf } from "../../support/tools-project";

const project = createProject({
  "a.ts": `
    interface TagV1 extends Version<"Tag", "1.0.0"> { name: string }
    interface TagV2 extends Version<"Tag", "2.0.0"> { name: string }
    interface TagV3 extends Version<"Tag", "10.0.0"> { name: string }
    interface Meta { tags: TagV2[]; parent?: Meta }
    interface PostV1 extends Version<"Post", "1.0.0"> { meta: Meta; reply: PostV1 | null }
    createMigrator<TagV1 | TagV2 | TagV3 | PostV1>({
      Tag: {
        "1.0.0 -> 2.0.0": (tag) => tag,
        "2.0.0 -> 10.0.0": (tag) => tag,
        "1.0.0 -> 10.0.0": (tag) => tag,
        "2.0.0 -> 1.0.0": (tag) => tag,
      },
    });`,
  "b.ts": `interface Odd extends Version<'end "<b>"', "1.0.0"> {} createAsyncMigrator<Odd>({});`,
});

test("info lists each migrator's models, versions, steps and nesting", async () => {
  expect(await project.run("info")).toEqual({
    status: 0,
    stderr: "",
    stdout: `a.ts:7
  Post
    1.0.0  nests Post 1.0.0 (reply), Tag 2.0.0 (meta.tags[])
    outdated: meta.tags[] is Tag 2.0.0, and the latest is 10.0.0
  Tag
    1.0.0
    2.0.0
    10.0.0
    1.0.0 -> 2.0.0  upgrade
    1.0.0 -> 10.0.0  shortcut
    2.0.0 -> 1.0.0  downgrade
    2.0.0 -> 10.0.0  upgrade

b.ts:1 (async)
  end "<b>"
    1.0.0
`,
  });
});

test("--json gives the same as data", async () => {
  const [first, second] = JSON.parse((await project.run("info", "--json")).stdout).migrators;
  expect(first.models[0].versions[0].nests[1]).toEqual({
    model: "Tag",
    version: "2.0.0",
    path: "meta.tags[]",
  });
  expect(first.models[0].outdated).toEqual([
    { model: "Tag", version: "2.0.0", path: "meta.tags[]", latest: "10.0.0" },
  ]);
  expect(second).toEqual({
    file: project.path("b.ts"),
    line: 1,
    async: true,
    models: [{ name: 'end "<b>"', versions: [{ version: "1.0.0", nests: [] }], steps: [] }],
  });
});

test("--mermaid draws it, with names only as escaped labels", async () => {
  expect((await project.run("info", "--mermaid")).stdout).toBe(`flowchart LR
  subgraph g0["a.ts:7"]
    subgraph g0m0["Post"]
      g0m0v1_0_0["1.0.0"]
    end
    subgraph g0m1["Tag"]
      g0m1v1_0_0["1.0.0"]
      g0m1v2_0_0["2.0.0"]
      g0m1v10_0_0["10.0.0"]
      g0m1v1_0_0 --> g0m1v2_0_0
      g0m1v1_0_0 --> g0m1v10_0_0
      g0m1v2_0_0 --> g0m1v1_0_0
      g0m1v2_0_0 --> g0m1v10_0_0
    end
    g0m0v1_0_0 -.->|"reply"| g0m0v1_0_0
    g0m0v1_0_0 -.->|"meta.tags[]"| g0m1v2_0_0
  end
  subgraph g1["b.ts:1 (async)"]
    subgraph g1m0["end #34;#60;b#62;#34;"]
      g1m0v1_0_0["1.0.0"]
    end
  end
`);
});

test.skipIf(!existsSync("/dev/full"))("a report that cannot be written is a failure", () => {
  const project = createProject(modelsOf(["a: 1"]));
  const { status, stderr } = spawnSync(
    process.execPath,
    [`${ROOT}/dist/cjs/cli/main.js`, "info", "-p", project.options.project],
    { stdio: ["ignore", openSync("/dev/full", "w"), "pipe"], encoding: "utf8" },
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^Cannot write to .*ENOSPC.*\n$/)]);
});

test("it says which steps are not fused, and why", async () => {
  const { run } = createProject({
    "models.ts": `
      type Note<Name extends string> = { id: number } & Version<"Note", Name>;
      createMigrator<Note<"1.0.0"> | Note<"2.0.0"> | Note<"3.0.0">>({
        Note: {
          "1.0.0 -> 2.0.0": (note) => ({ id: note.id + 1 }),
          "2.0.0 -> 3.0.0": () => ({ id: Math.random() }),
        },
      });`,
  });
  const { stdout } = await run("info");
  expect(stdout).toContain("1.0.0 -> 2.0.0  upgrade\n");
  expect(stdout).toMatch(/2.0.0 -> 3.0.0 {2}upgrade.*not fused: it .*Math\.random/);
});
