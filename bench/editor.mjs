// What the editor plugin adds to a keystroke in a file with no migrator: `node bench/editor.mjs`.
// It reads the server's CPU time from /proc, so it needs Linux.
import { spawn } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { createInterface } from "node:readline";
import { manyModels } from "../test/support/many-models.mjs";

const [FILES, WARM_UP, EDITS] = [300, 100, 300];
const MS_PER_TICK = 10;

const appFile = (index, edit = 0) => `import { migrator } from "./models.js";
export const load${index} = (data: unknown) => migrator.M1.migrate(data, { from: "1.1.0" }).id + ${edit};`;

function createProject(plugins) {
  mkdirSync(".scratch", { recursive: true });
  const folder = path.resolve(mkdtempSync(".scratch/editor-"));
  const write = (name, text) => writeFileSync(path.join(folder, name), text);
  const compilerOptions = { strict: true, module: "node16", types: [], plugins };
  write("tsconfig.json", JSON.stringify({ compilerOptions }));
  write("models.ts", manyModels(10, 5));
  for (let index = 0; index < FILES; index++) write(`app${index}.ts`, appFile(index));
  return folder;
}

async function msPerEdit(plugins) {
  const folder = createProject(plugins);
  const flags = ["--disableAutomaticTypingAcquisition", "--suppressDiagnosticEvents"];
  const server = spawn(process.execPath, ["node_modules/typescript/lib/tsserver.js", ...flags]);
  const lines = createInterface({ input: server.stdout })[Symbol.asyncIterator]();
  async function send(command, args) {
    server.stdin.write(
      `${JSON.stringify({ seq: 0, type: "request", command, arguments: args })}\n`,
    );
    while (!(await lines.next()).value.includes('"type":"response"'));
  }
  async function type(name, fileContent) {
    const file = path.join(folder, name);
    await send("updateOpen", { openFiles: [{ file, fileContent }] });
    await send("semanticDiagnosticsSync", { file });
  }
  function cpuMs() {
    const [user, system] = readFileSync(`/proc/${server.pid}/stat`, "utf8")
      .split(" ")
      .slice(13, 15);
    return (Number(user) + Number(system)) * MS_PER_TICK;
  }

  await type("models.ts");
  for (let edit = 0; edit < WARM_UP; edit++) await type("app0.ts", appFile(0, edit));
  const start = cpuMs();
  for (let edit = 0; edit < EDITS; edit++) await type("app0.ts", appFile(0, -edit));
  const spent = cpuMs() - start;
  server.kill();
  rmSync(folder, { recursive: true });
  return spent / EDITS;
}

const [plain, ours] = [await msPerEdit([]), await msPerEdit([{ name: "instar/editor" }])];
console.log(
  `${plain.toFixed(1)} ms, and ${ours.toFixed(1)} ms with the plugin: ${(ours / plain).toFixed(2)}×`,
);
