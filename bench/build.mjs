// What the transformer costs a build: time against plain tsc, code per version, and bundle size.
import { buildSync } from "esbuild";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { manyModels } from "../test/support/many-models.mjs";
import { median, table } from "./report.mjs";

const root = path.resolve(import.meta.dirname, "..");
const folder = path.join(root, ".scratch/bench");
const output = path.join(folder, "dist/main.mjs");

/** Seconds to build `source`. */
function build(compiler, source) {
  const compilerOptions = {
    ...{ strict: true, target: "ES2022", module: "NodeNext", types: [], skipLibCheck: true },
    ...{ rootDir: ".", outDir: "dist", plugins: [{ transform: "instar/transformer" }] },
  };
  mkdirSync(folder, { recursive: true });
  writeFileSync(path.join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions }));
  writeFileSync(path.join(folder, "main.mts"), source);
  const start = performance.now();
  execFileSync(path.join(root, "node_modules/.bin", compiler), { cwd: folder, stdio: "inherit" });
  return (performance.now() - start) / 1000;
}

build("tspc", /```ts\n([^]*?)```/.exec(readFileSync(path.join(root, "README.md"), "utf8"))[1]);
const options = { entryPoints: [output], bundle: true, minify: true, format: "esm", write: false };
const { length } = gzipSync(buildSync(options).outputFiles[0].contents, { level: 9 });
console.log(`The README's example, minified and gzipped: ${length} bytes\n`);

const large = manyModels(50, 10);
const rounds = Array.from({ length: 5 }, () => [build("tsc", large), build("tspc", large)]);
const [tsc, tspc] = [0, 1].map((index) => median(rounds.map((round) => round[index])));
const times = `tsc ${tsc.toFixed(2)} s, tspc ${tspc.toFixed(2)} s`;
console.log(`50 models × 10 versions: ${times}, ${(tspc / tsc).toFixed(2)}×\n`);

const sizes = [5, 10, 20, 40].map((versions) => {
  build("tspc", manyModels(5, versions, { grows: false }));
  const bytes = readFileSync(output).length;
  return [versions, bytes, Math.round(bytes / versions)];
});
table(["Versions of 5 models", "Bytes emitted", "Per version"], sizes);
