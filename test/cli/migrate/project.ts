import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { afterAll } from "vitest";

const ROOT = path.resolve(import.meta.dirname, "../../..");
export const CLI = path.join(ROOT, "dist/cjs/cli/main.js");

const folders = [];
afterAll(() => folders.forEach((folder) => fs.rmSync(folder, { recursive: true })));

export function tsconfig(compilerOptions = {}) {
  const base = { strict: true, target: "ES2022", module: "Node16", lib: ["ES2022"], types: [] };
  return JSON.stringify({ compilerOptions: { ...base, skipLibCheck: true, ...compilerOptions } });
}

export const USERS = `
  import { createMigrator, type Version } from "instar";
  interface UserV1 extends Version<"User", "1.0.0"> { v: 1; name: string }
  interface UserV2 extends Version<"User", "2.0.0"> { v: 2; name: string; admin: boolean }
  export const migrator = createMigrator<UserV1 | UserV2>({
    User: {
      "1.0.0 -> 2.0.0": (user) => {
        if (user.name === "throws") throw new Error("no such user");
        return { ...user, v: 2, admin: false };
      },
    },
  });`;

export const v1 = (name) => `{"v":1,"name":"${name}"}`;
export const v2 = (name) => `{"v":2,"name":"${name}","admin":false}`;
export const lines = (...records) => records.map((record) => `${record}\n`).join("");

/** A folder in which `instar` resolves, and the built command run from there. */
export function project(files) {
  fs.mkdirSync(path.join(ROOT, ".scratch"), { recursive: true });
  const folder = fs.mkdtempSync(path.join(ROOT, ".scratch/data-"));
  folders.push(folder);
  const at = (name) => path.join(folder, name);
  const all = { "package.json": "{}", "tsconfig.json": tsconfig(), ...files };
  for (const [name, content] of Object.entries(all)) {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), content);
  }

  /** `shell` is a script in which `"$@"` is the command. */
  function start(line, { shell } = {}) {
    const command = [process.execPath, CLI, ...line.split(" ")];
    const [program, ...args] = shell ? ["sh", "-c", shell, "sh", ...command] : command;
    const child = spawn(program, args, { cwd: folder });
    const output = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"]) {
      child[name].setEncoding("utf8").on("data", (text) => (output[name] += text));
    }
    child.stdin.on("error", () => {});
    const done = once(child, "close").then(([status, signal]) => ({ status, signal, ...output }));
    return { child, output, done };
  }

  return {
    at,
    start,
    run(line, { input = "", shell } = {}) {
      const { child, done } = start(line, { shell });
      child.stdin.end(input);
      return done;
    },
    read: (name, encoding = "utf8") => fs.readFileSync(at(name), encoding),
    list: (name = ".") => fs.readdirSync(at(name), { recursive: true }).sort(),
  };
}
