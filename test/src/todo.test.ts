import { todo } from "instar";
import { expect, test } from "vitest";
import { compile } from "../support/compile";

const source = (imports, value) => ({
  "index.ts": `import { createMigrator, ${imports} type Version } from "instar";
    interface A extends Version<"A", "1.0.0"> {}
    interface B extends Version<"A", "2.0.0"> { zip: string }
    ${value}
    createMigrator<A | B>({ A: { "1.0.0 -> 2.0.0": (a) => ({ ...a, zip: zip() }) } });`,
});

test("a todo is a type error and a build error, in a step's helper and under any name", () => {
  const result = compile(
    source("todo as later,", 'const zip = (): string => later("Which zip?");'),
  );
  expect(result.typeErrors).toMatchObject([
    { at: '"Which zip?"', message: expect.stringMatching(/^.*Replace this todo with a value/) },
  ]);
  expect(result.diagnostics).toMatchObject([
    {
      code: 91036,
      at: 'later("Which zip?")',
      message: "instar(todo_left): Replace this todo. Which zip?",
    },
  ]);
});

test("a function of the user's may have that name", () => {
  const result = compile(source("", 'function todo() { return ""; } const zip = () => todo();'));
  expect([...result.typeErrors, ...result.diagnostics]).toEqual([]);
});

test("a todo that runs throws", () => {
  expect(() => todo("Which zip?")).toThrow("A step still has a todo: Which zip?");
});
