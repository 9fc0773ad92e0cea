// npm run bench [-- FOLDER_OF_NOTEBOOKS]
import { execFileSync } from "node:child_process";
import path from "node:path";

const notebooks = process.argv[2] && path.resolve(process.argv[2]);
const run = (command, ...args) =>
  execFileSync(command, args, { cwd: import.meta.dirname, stdio: "inherit" });

run("npm", "ci", "--silent");
for (const project of [".", "tsconfig.plain.json", "../examples/notebooks"]) {
  run("npx", "tspc", "-p", project);
}
for (const node of [
  process.execPath,
  path.join(import.meta.dirname, "node_modules/node/bin/node"),
]) {
  run(node, "everyday.mjs");
  run(node, "speed.mjs");
  if (notebooks) run(node, "notebooks.mjs", notebooks);
}
run(process.execPath, "build.mjs");
