/**
 * Compiles and runs the TypeScript samples of every page. A page's blocks form one module, in
 * which `expression; // => value` is an assertion. After the language, a block may say:
 * - `new`: start another module.
 * - `fails=TEXT`: added to the module so far, it must not compile, and the error must hold TEXT.
 * - `file=NAME`: part of a recipe, which an end-to-end test reads with `sample` and runs.
 */
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT, compile } from "../support/compile";
import { blocksOf } from "../support/docs";

const pages = [
  ...readdirSync(ROOT),
  ...readdirSync(path.join(ROOT, "docs")).map((name) => `docs/${name}`),
].filter((name) => name.endsWith(".md"));

function compileModule(code) {
  const checked = code.replace(/^(\S.*); \/\/ => (.*)$/gm, "assertEqual<unknown>($1, $2);");
  const source = `import assert_ from "node:assert";
    const assertEqual: <T>(actual: T, expected: T) => void = assert_.deepStrictEqual;\n${checked}`;
  const result = compile(
    { "index.mts": source },
    { compilerOptions: { types: ["node"] }, plugin: { strict: true } },
  );
  const problems = [...result.typeErrors, ...result.diagnostics, ...result.warnings].map(
    ({ message }) => message,
  );
  return { problems, output: result.read("index.mjs") };
}

describe.each(pages)("%s", (page) => {
  const modules = [];
  for (const { language, flags, code } of blocksOf(page)) {
    if (language !== "ts" || flags.some((flag) => flag.startsWith("file="))) continue;
    if (flags.includes("new") || modules.length === 0) modules.push("");
    const error = flags.find((flag) => flag.startsWith("fails="))?.slice("fails=".length);
    const extended = modules.at(-1) + code;
    if (!error) modules[modules.length - 1] = extended;
    else {
      test(`a sample fails with ${error}`, () => {
        expect(compileModule(extended).problems.join("\n")).toContain(error);
      });
    }
  }

  test.each(modules.filter(Boolean).map((code, i) => [i + 1, code]))(
    "module %i runs",
    (_, code) => {
      const { problems, output } = compileModule(code);
      expect(problems).toEqual([]);
      execFileSync(process.execPath, ["--input-type=module"], { input: output, cwd: ROOT });
    },
  );

  test("its links lead somewhere", () => {
    const file = path.join(ROOT, page);
    const links = [...readFileSync(file, "utf8").matchAll(/\]\((?!https?:|#)([^)#]+)/g)];
    const broken = links.filter(([, link]) => !existsSync(path.join(path.dirname(file), link)));
    expect(broken.map(([, link]) => link)).toEqual([]);
  });
});
