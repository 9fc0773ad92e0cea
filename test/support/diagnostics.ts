import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { ROOT, compile } from "./compile";

const page = readFileSync(`${ROOT}/docs/diagnostics.md`, "utf8");

/** The code of each diagnostic in the docs, by name. */
export const DOCUMENTED = new Map(
  [...page.matchAll(/^\| (\d+) +\| `(\w+)`/gm)].map(([, code, name]) => [name, Number(code)]),
);

/** Expects one diagnostic, with this name and message and its documented code, that underlines `at`. */
export function refuses(source, name, message, at, options) {
  const { diagnostics } = compile(source, options);
  expect(diagnostics.map((each) => each.message)).toEqual([`instar(${name}): ${message}`]);
  if (at) expect(diagnostics[0].at).toBe(at);
  expect(diagnostics[0].code).toBe(DOCUMENTED.get(name));
}
