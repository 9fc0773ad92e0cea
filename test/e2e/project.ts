import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll, beforeAll, inject, onTestFinished } from "vitest";

/** The packed package. */
export const TARBALL = inject("tarball");

/** A user's shell has none of the variables that npm and vitest set for these tests. */
export const USER_ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_|VITEST|NODE_(ENV|PATH)$)/.test(name)),
  ),
  PATH: process.env.PATH.split(path.delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(path.delimiter),
  NO_COLOR: "1",
  DO_NOT_TRACK: "1",
  NEXT_TELEMETRY_DISABLED: "1",
  YARN_ENABLE_TELEMETRY: "0",
  npm_config_audit: "false",
};

/** A folder outside the checkout, removed when the test ends. Objects are written as JSON. */
export function createProject(files = {}, { within = tmpdir(), onEnd = onTestFinished } = {}) {
  const folder = mkdtempSync(path.join(within, "instar-"));
  onEnd(() => rmSync(folder, { recursive: true, force: true }));

  const project = {
    folder,
    write(more) {
      for (const [name, content] of Object.entries(more)) {
        const file = path.join(folder, name);
        mkdirSync(path.dirname(file), { recursive: true });
        writeFileSync(file, typeof content === "string" ? content : JSON.stringify(content));
      }
    },
    read: (name) => readFileSync(path.join(folder, name), "utf8"),
    attempt(command) {
      const options = { cwd: folder, env: USER_ENV, shell: true, encoding: "utf8" };
      const { status, stdout, stderr } = spawnSync(command, options);
      return { status, stdout, output: stdout + stderr };
    },
    /** What a command that must succeed prints. */
    run(command) {
      const { status, stdout, output } = project.attempt(command);
      if (status !== 0) throw new Error(`${command} exited with ${status}:\n${output}`);
      return stdout;
    },
    /** Starts a watcher, which is stopped when the test ends. Gives what it has printed so far. */
    start(command) {
      const child = spawn(command, { cwd: folder, env: USER_ENV, shell: true, detached: true });
      const closed = once(child, "close");
      let output = "";
      for (const stream of [child.stdout, child.stderr]) stream.on("data", (s) => (output += s));
      onTestFinished(async () => {
        if (child.exitCode === null) process.kill(-child.pid, "SIGKILL");
        await closed;
      });
      return () => output;
    },
    install: (...packages) => project.run(`npm install ${[TARBALL, ...packages].join(" ")}`),
  };
  project.write(files);
  return project;
}

/** Installs once for a suite. Gives a `createProject` whose projects all see those packages. */
export function shareInstall(...packages) {
  let shared, remove;
  beforeAll(() => {
    shared = createProject({ "package.json": {} }, { onEnd: (cleanUp) => (remove = cleanUp) });
    shared.install(...packages);
  });
  afterAll(() => remove());
  return (files) => createProject(files, { within: shared.folder });
}
