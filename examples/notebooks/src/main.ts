import { mkdir, readdir, realpath } from "node:fs/promises";
import path from "node:path";
import { MigrationError } from "instar";
import { readText, writeAtomically } from "./files.js";
import type { NotebookV45 } from "./format4.js";
import { formatJson, parseJson } from "./json.js";
import { upgradeNotebook } from "./migrator.js";

async function convertFolder(inDir: string, outDir: string): Promise<void> {
  const names = (await readdir(inDir)).filter((name) => /\.ipynb$/i.test(name)).sort();
  if (names.length === 0) throw new Error(`${inDir} holds no .ipynb file`);
  await mkdir(outDir, { recursive: true });
  if ((await realpath(inDir)) === (await realpath(outDir))) {
    throw new Error("OUT_DIR must not be IN_DIR: the originals would be overwritten");
  }

  let converted = 0;
  for (const name of names) {
    const file = path.join(inDir, name);
    try {
      const notebook = upgradeNotebook(parseJson(await readText(file)));
      assertUniqueIds(notebook);
      await writeAtomically(path.join(outDir, name), formatJson(notebook));
      converted++;
    } catch (error) {
      fail(`${file}: ${explain(error)}`);
    }
  }
  console.log(`Converted ${converted} of ${names.length} notebooks.`);
}

/** No type can say this, and a notebook that is already 4.5 passes through no step. */
function assertUniqueIds({ cells }: NotebookV45): void {
  const seen = new Set<string>();
  for (const [index, { id }] of cells.entries()) {
    if (seen.has(id)) throw new Error(`$.cells[${index}].id repeats the id of an earlier cell`);
    seen.add(id);
  }
}

function explain(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  if (/call stack/.test(error.message)) return "the JSON nests too deep";
  if (!(error instanceof MigrationError)) return error.message;
  if (error.code === "step_failed") return `${error.message}\n  ${explain(error.cause)}`;
  if (error.code === "unknown_version") {
    return `${error.message}\n  $.nbformat and $.nbformat_minor must be integers that give format 3, or 4.0 to 4.5.`;
  }
  return error.message;
}

function fail(message: string, exitCode = 1): void {
  console.error(message);
  process.exitCode = exitCode;
}

const [inDir, outDir, ...extra] = process.argv.slice(2);
if (!inDir || !outDir || extra.length > 0) {
  fail("Usage: npm run example:notebooks -- IN_DIR OUT_DIR", 2);
} else {
  await convertFolder(inDir, outDir).catch((error) => fail(explain(error)));
}
