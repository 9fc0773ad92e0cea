import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

// The shell outlives this process and waits for its own input to close, so the server is stopped
// and its folder removed however this process ends, even by SIGKILL.
const SUPERVISOR = `
  bin=$1 folder=$2
  trap '' PIPE
  trap '"$bin/pg_ctl" stop -D "$folder/data" -m immediate >/dev/null 2>&1; rm -rf "$folder"' EXIT
  trap exit HUP INT TERM
  "$bin/initdb" -D "$folder/data" -U postgres -A trust -E UTF8 --no-locale -N >/dev/null || exit
  "$bin/pg_ctl" start -D "$folder/data" -l "$folder/log" -o "-h '' -k '$folder' -p 5432" \
    >/dev/null || { cat "$folder/log" >&2; exit; }
  echo ready
  read -r _`;

/** The server at `DATABASE_URL`, or else a throwaway one. */
export async function openServer() {
  const url = process.env.DATABASE_URL;
  return url ? { url, async close() {} } : startThrowawayServer();
}

/** It opens no port: its only socket is in a folder that other users cannot enter. */
export async function startThrowawayServer() {
  const bin = findBinaries();
  // PostgreSQL refuses to run as root.
  const user = process.getuid() === 0 ? { uid: idOfNobody("-u"), gid: idOfNobody("-g") } : {};
  const folder = mkdtempSync(path.join(tmpdir(), "instar-pg-"));
  if (user.uid) chownSync(folder, user.uid, user.gid);

  const shell = spawn("sh", ["-c", SUPERVISOR, "sh", bin, folder], {
    ...user,
    cwd: "/",
    detached: true,
    stdio: ["pipe", "pipe", "inherit"],
  });
  const exited = once(shell, "exit");
  const ready = once(shell.stdout, "data");
  if (!(await Promise.race([ready.then(() => true), exited.then(() => false)]))) {
    throw new Error("PostgreSQL did not start.");
  }
  return {
    url: `postgres://postgres@${encodeURIComponent(folder)}:5432/postgres`,
    folder,
    async close() {
      shell.stdin.end();
      await exited;
    },
  };
}

function findBinaries() {
  // Debian and Ubuntu keep the server off the PATH.
  const debian = "/usr/lib/postgresql";
  const versions = existsSync(debian) ? readdirSync(debian).sort((a, b) => b - a) : [];
  const found = [
    ...process.env.PATH.split(path.delimiter),
    ...versions.map((version) => path.join(debian, version, "bin")),
  ].find((folder) => existsSync(path.join(folder, "initdb")));
  if (!found)
    throw new Error("Install PostgreSQL and put initdb on the PATH, or set DATABASE_URL.");
  return found;
}

function idOfNobody(flag) {
  return Number(execFileSync("id", [flag, "nobody"], { encoding: "utf8" }));
}
