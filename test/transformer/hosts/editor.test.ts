import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test } from "vitest";
import { APP, EDITS, UNPROVEN, tsconfig } from "./app";
import { createFolder, require } from "./folder";

/** A real tsserver, with a project whose `open` files are in the editor. */
function startEditor(files, open, entry = {}) {
  const plugins = [{ transform: "instar/transformer", ...entry }, { name: "instar/editor" }];
  const folder = createFolder({ ...files, "tsconfig.json": tsconfig({ plugins }) });
  const flags = [
    "--disableAutomaticTypingAcquisition",
    "--suppressDiagnosticEvents",
    ...["--logVerbosity", "normal", "--logFile", folder.at("server.log")],
  ];
  const server = spawn(process.execPath, [require.resolve("typescript/lib/tsserver.js"), ...flags]);
  onTestFinished(() => void server.kill());

  const waiting = new Map();
  createInterface({ input: server.stdout }).on("line", (line) => {
    const message = line.startsWith("{") ? JSON.parse(line) : {};
    waiting.get(message.request_seq)?.(message.body);
  });
  function send(command, args) {
    const seq = waiting.size + 1;
    server.stdin.write(`${JSON.stringify({ seq, type: "request", command, arguments: args })}\n`);
    return new Promise((resolve) => waiting.set(seq, resolve));
  }
  /** Puts text in the editor, and does not save it. */
  const type = (name, fileContent = undefined) =>
    send("updateOpen", { openFiles: [{ file: folder.at(name), fileContent }] });
  for (const name of open) type(name);

  const all = (name) => send("semanticDiagnosticsSync", { file: folder.at(name) });
  const ours = async (name) => (await all(name)).filter(({ source }) => source === "instar");
  const checks = () =>
    readFileSync(folder.at("server.log"), "utf8").split("instar: checking").length - 1;
  return { folder, type, all, ours, checks };
}

const MISTAKE = EDITS.find(({ error }) => error).files["src/address.ts"];

test("a mistake shows at its place as it is typed, and goes when it is fixed", async () => {
  const { type, all, ours } = startEditor(APP, ["src/models.ts", "src/address.ts", "src/main.ts"]);
  expect(await all("src/models.ts")).toEqual([]);

  await type("src/address.ts", MISTAKE);
  expect(await ours("src/address.ts")).toMatchObject([
    { category: "error", code: 91007, text: expect.stringContaining("instar(not_data)") },
  ]);
  expect(await ours("src/models.ts")).toEqual([]);
  expect(await all("src/main.ts")).toEqual([]);

  await type("src/address.ts", `${APP["src/address.ts"]} const own: string = 1;`);
  expect((await all("src/address.ts")).map(({ code }) => code)).toEqual([2322]);
});

test("migrators are checked only for the files that they depend on, and only after an edit to one", async () => {
  const { type, all, checks } = startEditor(APP, [
    "src/models.ts",
    "src/address.ts",
    "src/main.ts",
  ]);
  await all("src/main.ts");
  expect(checks()).toBe(0);
  await all("src/models.ts");
  expect(checks()).toBe(1);

  await type("src/main.ts", `${APP["src/main.ts"]} export const more = 1;`);
  for (const name of ["src/main.ts", "src/models.ts", "src/address.ts"]) await all(name);
  expect(checks()).toBe(1);

  await type("src/address.ts", `${APP["src/address.ts"]} export const more = 1;`);
  for (const name of ["src/main.ts", "src/models.ts", "src/address.ts"]) await all(name);
  expect(checks()).toBe(2);
});

test("a mistake in a closed file shows at the migrator, as does a damaged lock", async () => {
  const { folder, type, ours } = startEditor({ ...APP, "src/address.ts": MISTAKE }, [
    "src/models.ts",
  ]);
  const [found] = await ours("src/models.ts");
  expect(found).toMatchObject({ code: 91007, start: { line: 4 } });
  expect(found.relatedInformation[0].span.file).toBe(folder.at("src/address.ts"));

  await type("src/address.ts", APP["src/address.ts"]);
  expect(await ours("src/models.ts")).toEqual([]);
  folder.write({ "instar.lock.json": "<<<<<<< ours" });
  expect(await ours("src/models.ts")).toMatchObject([{ code: 91030 }]);
});

test.each([
  [false, "warning"],
  [true, "error"],
])("with strict %s, an unproven step shows as a %s", async (strict, category) => {
  const { ours } = startEditor({ "src/models.ts": UNPROVEN }, ["src/models.ts"], { strict });
  expect(await ours("src/models.ts")).toMatchObject([{ category, start: { line: 8 } }]);
});
