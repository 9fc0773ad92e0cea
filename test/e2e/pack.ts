import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

/** Packs the built package once for all end-to-end tests. */
export default function setup({ provide }) {
  const folder = mkdtempSync(path.join(tmpdir(), "instar-pack-"));
  const flags = ["--silent", "--ignore-scripts", "--pack-destination", folder];
  const name = execFileSync("npm", ["pack", ...flags], { encoding: "utf8" })
    .trim()
    .split("\n")
    .at(-1);
  provide("tarball", path.join(folder, name));
  return () => rmSync(folder, { recursive: true, force: true });
}
