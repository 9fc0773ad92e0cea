import { execFileSync, spawn } from "node:child_process";
import { existsSync, renameSync, rmSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import {
  CLI,
  OPTIONS,
  createFolder,
  evaluate,
  instar,
  note,
  read,
  write,
} from "../../support/setup-project";

const until = (check) => vi.waitFor(check, { timeout: 60_000, interval: 100 });

function startWatching() {
  const child = spawn(process.execPath, [CLI, "generate", "--watch"]);
  onTestFinished(() => void child.kill());
  let output = "";
  child.stderr.on("data", (chunk) => (output += chunk));

  /** Makes a change, and waits for the watcher to say `text` of it. */
  return async function after(change, text) {
    output = "";
    if (typeof change === "function") change();
    else write(change);
    await until(() => expect(output).toContain(text));
  };
}

const FILES = {
  "base.json": { compilerOptions: OPTIONS },
  "tsconfig.json": { extends: "./base.json", include: ["src"] },
  "shared/size.ts": "export type Size = 1 | 2;",
  "shared/index.ts": 'export * from "./size.js";',
  "src/types.ts": `
    import type { Version } from "instar";
    import type { Size } from "../shared/index.js";
    export interface ItemV1 extends Version<"Item", "1.0.0"> { size: Size }
    export interface ItemV2 extends Version<"Item", "2.0.0"> { size: Size; runs: number }
    export interface BoxV1 extends Version<"Box", "1.0.0"> { item: ItemV1 }
    export interface BoxV2 extends Version<"Box", "2.0.0"> { item: ItemV2 }`,
  "src/step.ts": `import type { BoxV1 } from "./types.js";
    export const step = (box: BoxV1) => ({ item: box.item });`,
  "src/models.ts": `
    import { createMigrator } from "instar";
    import { compiled } from "./models.instar.js";
    import { step } from "./step.js";
    import type { BoxV1, BoxV2, ItemV1, ItemV2 } from "./types.js";
    export const migrator = createMigrator<BoxV1 | BoxV2 | ItemV1 | ItemV2>({
      Item: { "1.0.0 -> 2.0.0": (item) => ({ ...item, runs: 1 }) },
      Box: { "1.0.0 -> 2.0.0": step },
    }, { compiled });`,
};

const WROTE = "Wrote src/models.instar.ts";

test("after each change, the warm output equals a cold one", async () => {
  createFolder(FILES);
  const after = startWatching();
  const migrate = (size) =>
    evaluate("src/models.ts").migrator.Box.safeMigrate({ item: { size } }, { from: "1.0.0" });
  const expectFresh = async () => expect((await instar("generate")).stderr).toBe("Up to date.\n");
  await after({}, WROTE);
  expect(migrate(3).ok).toBe(false);

  // A type two imports and a re-export away, in a file of the same length.
  await after({ "shared/size.ts": "export type Size = 1 | 3;" }, WROTE);
  expect(migrate(3).value).toEqual({ item: { size: 3, runs: 1 } });
  await expectFresh();

  const byHand = FILES["src/step.ts"].replace(
    "box.item",
    '{ size: box.item.size, runs: 0 } as import("./types.js").ItemV2',
  );
  await after({ "src/step.ts": byHand }, WROTE);
  expect(migrate(3).value).toEqual({ item: { size: 3, runs: 0 } });
  await expectFresh();

  await after({ "src/step.ts": FILES["src/step.ts"] }, WROTE);
  await after({ "base.json": { compilerOptions: { ...OPTIONS, target: "es2017" } } }, WROTE);
  expect(read("src/models.instar.ts")).toContain("instar_runtime.copy");
  await expectFresh();

  await after({ "src/new/folder/note.ts": note("note") }, "Wrote src/new/folder/note.instar.ts");
  await after(() => rmSync("src/new/folder/note.ts"), "Removed src/new/folder/note.instar.ts");
  await after(() => rmSync("src/models.instar.ts"), WROTE);

  write({ "more/note.ts": note("note") });
  const wider = { extends: "./base.json", include: ["src", "more"] };
  await after({ "tsconfig.json": wider }, "Wrote more/note.instar.ts");
  await expectFresh();
});

test("it survives errors, and sees what fixes them", async () => {
  const source = `import type { Id } from "ids";\n${note("models", "id: Id")}`;
  createFolder({ "tsconfig.json": "{ oops", "src/models.ts": source });
  const after = startWatching();
  const config = { "tsconfig.json": { compilerOptions: OPTIONS } };
  await after({}, "Waiting for a fix.");
  await after(config, "the type Id cannot be resolved");
  expect(existsSync("src/models.instar.ts")).toBe(false);

  await after({ "node_modules/ids/index.d.ts": "export type Id = string;" }, WROTE);
  await after({ "node_modules/ids/index.d.ts": "export type Id = number;" }, WROTE);
  expect(evaluate("src/models.ts").migrator.Note.is({ id: 1 }, "1.0.0")).toBe(true);

  await after({ "src/models.ts": `${source} const = ;` }, "syntax error on line 6");
  await after({ "src/models.ts": source }, "Up to date. Watching for changes.");
  const lock = (...flags) =>
    execFileSync(process.execPath, [CLI, "lock", ...flags], { stdio: "pipe" });
  lock();
  await after({ "node_modules/ids/index.d.ts": "export type Id = boolean;" }, "instar(lock_");
  await after(() => lock("--force"), WROTE);

  await after(() => renameSync("tsconfig.json", "away.json"), "Cannot read file");
  await after(config, "Up to date. Watching for changes.");
});
