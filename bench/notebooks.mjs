// node notebooks.mjs FOLDER: the notebooks example on real files, beside the parsing that precedes it.
import { readFileSync, readdirSync } from "node:fs";
import path from "node:path";
import { Bench } from "tinybench";
import { upgradeNotebook } from "../examples/notebooks/dist/migrator.js";
import { table } from "./report.mjs";

const [folder] = process.argv.slice(2);
const texts = readdirSync(folder)
  .filter((name) => name.endsWith(".ipynb"))
  .map((name) => readFileSync(path.join(folder, name), "utf8"));
const notebooks = texts.map((text) => JSON.parse(text));

const tasks = new Bench({ throws: true })
  .add("instar", () => notebooks.map(upgradeNotebook))
  .add("JSON.parse", () => texts.map((text) => JSON.parse(text)))
  .runSync();
table(
  [`(f), ${texts.length} notebooks, Node ${process.versions.node}`, "Time"],
  tasks.map(({ name, result }) => [name, `${result.latency.p50.toFixed(2)} ms`]),
);
