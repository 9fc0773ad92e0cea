import { cpSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { build } from "esbuild";

const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

const TAG_TYPES = { from: "node_modules/@typia/interface/lib/tags", to: "dist/cjs/typia-tags" };

/** A package that is not among `dependencies`: we use a small part of it, or it brings in others. */
const isInlined = (specifier) =>
  !specifier.startsWith(".") &&
  !isBuiltin(specifier) &&
  !["instar", ...Object.keys(dependencies)].some((name) => `${specifier}/`.startsWith(`${name}/`));

const onlyInlined = {
  name: "only-inlined",
  setup({ onResolve }) {
    onResolve({ filter: /./ }, ({ path, importer, kind }) => {
      const isWithin = path.startsWith(".") && importer.includes("node_modules");
      return kind === "entry-point" || isWithin || isInlined(path) ? undefined : { external: true };
    });
  },
};

/** Copies the code of those packages into the files of `dist` that import them, and their licences beside. */
export async function inlinePackages() {
  const files = readdirSync("dist", { recursive: true }).map((name) => path.join("dist", name));
  const imports = (file) =>
    [
      ...readFileSync(file, "utf8").matchAll(/(?:^(?:import|export) .*from |require\()"([^"]+)"/gm),
    ].some(([, name]) => isInlined(name));

  const sources = new Set();
  for (const file of files.filter((name) => name.endsWith(".js") && imports(name))) {
    const { metafile } = await build({
      entryPoints: [file],
      outfile: file,
      allowOverwrite: true,
      bundle: true,
      platform: "node",
      target: "es2022",
      mainFields: ["module", "main"],
      conditions: ["import"],
      format: file.startsWith(path.join("dist", "esm")) ? "esm" : "cjs",
      minify: /typia|fast-check/.test(file),
      metafile: true,
      plugins: [onlyInlined],
    });
    for (const input of Object.keys(metafile.inputs)) sources.add(input);
  }
  cpSync(TAG_TYPES.from, TAG_TYPES.to, {
    recursive: true,
    filter: (name) => !/\.(m?js|map)$/.test(name),
  });
  sources.add(TAG_TYPES.from);
  for (const file of files.filter((name) => name.endsWith(".d.ts") && imports(name))) {
    writeFileSync(file, declareInPlace(file));
    if (imports(file)) throw new Error(`${file} names a package that users do not install.`);
  }
  writeFileSync("dist/LICENSES.txt", licencesOf(sources));
}

function declareInPlace(file) {
  const tags = path.relative(path.dirname(file), TAG_TYPES.to).replaceAll(path.sep, "/");
  return (
    readFileSync(file, "utf8")
      .replace('{ tags } from "@typia/interface"', `* as tags from "${tags}/index.js"`)
      // typia's helpers for its tags are all predicates.
      .replace(
        /^export \{ \w+ as (\w+) \} from "typia\/lib\/internal\/\w+";$/gm,
        "export declare function $1(value: never): boolean;",
      )
  );
}

function licencesOf(sources) {
  const folders = [...sources].flatMap(
    (file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? [],
  );
  const notices = [...new Set(folders)].sort().map((folder) => {
    const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((each) => /^licen[sc]e/i.test(each)) ?? "README.md";
    const [licence] = /(?:Copyright|MIT License|ISC License)[^]*/.exec(
      readFileSync(`${folder}/${file}`, "utf8"),
    );
    return `${name} ${version}\n\n${licence.trim()}\n`;
  });
  return ["This folder includes code from the following packages.\n", ...notices].join("\n---\n\n");
}
