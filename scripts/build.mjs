import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { inlinePackages } from "./inline.mjs";
import { pruneDeclarations } from "./prune.mjs";

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");

async function compile(project) {
  const child = spawn(process.execPath, [tsc, "-p", project], { stdio: "inherit" });
  const [status] = await once(child, "exit");
  if (status !== 0) process.exitCode = 1;
}

rmSync("dist", { recursive: true, force: true });
await Promise.all([compile("tsconfig.json"), compile("tsconfig.esm.json")]);
writeFileSync("dist/esm/package.json", '{ "type": "module", "sideEffects": false }\n');
pruneDeclarations();
await inlinePackages();

// Examples, tests and benchmarks import "instar" by name, as users do.
if (!existsSync("node_modules/instar")) symlinkSync("..", "node_modules/instar", "junction");
