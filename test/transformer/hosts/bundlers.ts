/** Each bundler behind one shape. `build` may be called again, and keeps the bundler's own cache. */
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import * as esbuild from "esbuild";
import { rollup } from "rollup";
import * as vite from "vite";
import { onTestFinished } from "vitest";
import webpack from "webpack";
import { require } from "./folder";

const EXTERNAL = /^instar/;

export const BUNDLERS = {
  vite: ({ root, at }, options) =>
    async function build() {
      const [{ output }] = await vite.build({
        root,
        configFile: false,
        logLevel: "silent",
        plugins: [require("instar/vite")(options)],
        build: {
          lib: { entry: at("src/main.ts"), formats: ["cjs"] },
          rolldownOptions: { external: EXTERNAL },
          write: false,
          minify: false,
          sourcemap: true,
        },
      });
      return output[0];
    },

  rollup({ at }, options) {
    const stripTypes = {
      name: "strip-types",
      resolveId: (id) => (id.startsWith("./") ? at(`src/${id.replace(/js$/, "ts")}`) : null),
      transform: (code) => esbuild.transform(code, { loader: "ts", sourcemap: true }),
    };
    const plugins = [require("instar/rollup")(options), stripTypes];
    let cache;
    return async function build() {
      const bundle = await rollup({ input: at("src/main.ts"), external: EXTERNAL, plugins, cache });
      ({ cache } = bundle);
      return (await bundle.generate({ format: "cjs", sourcemap: true })).output[0];
    };
  },

  esbuild({ at }, options) {
    const context = esbuild.context({
      entryPoints: [at("src/main.ts")],
      outfile: at("dist/main.js"),
      bundle: true,
      format: "cjs",
      packages: "external",
      sourcemap: true,
      write: false,
      logLevel: "silent",
      plugins: [require("instar/esbuild")(options)],
    });
    onTestFinished(async () => (await context).dispose());
    return async function build() {
      const [map, code] = (await (await context).rebuild()).outputFiles;
      return { code: code.text, map: JSON.parse(map.text) };
    };
  },

  webpack: ({ root, at }, options, transpileOnly = true) =>
    async function build() {
      const compiler = webpack({
        mode: "development",
        context: root,
        entry: "./src/main.ts",
        target: "node",
        devtool: "source-map",
        externals: EXTERNAL,
        cache: { type: "filesystem", cacheDirectory: at("cache") },
        output: { path: at("dist"), library: { type: "commonjs2" } },
        resolve: { extensionAlias: { ".js": [".ts", ".js"] } },
        module: {
          rules: [{ test: /\.ts$/, loader: "ts-loader", options: { transpileOnly } }],
        },
        plugins: [require("instar/webpack")(options)],
      });
      const stats = await promisify(compiler.run.bind(compiler))();
      await promisify(compiler.close.bind(compiler))();
      if (stats.hasErrors()) throw new Error(stats.toString("errors-only"));
      const read = (name) => readFileSync(at(name), "utf8");
      return { code: read("dist/main.js"), map: JSON.parse(read("dist/main.js.map")) };
    },
};
