// `JSON.parse` rounds 2^53 + 1, turns Python's float 1.0 into its integer 1, and keeps only the
// last of two equal keys. Here such numbers keep their spelling, and such keys are an error.
import { randomUUID } from "node:crypto";
import { printParseErrorCode, visit, type JSONVisitor } from "jsonc-parser";

/** A number that JavaScript would write differently. `JSON.stringify` sees only its value. */
class SpelledNumber extends Number {
  /** What a validation error calls it. */
  readonly [Symbol.toStringTag] = "number that is not a plain integer";

  constructor(readonly spelling: string) {
    super(spelling);
  }
}

export function parseJson(text: string): unknown {
  const root: unknown[] = [];
  const open: object[] = [root];
  let key = "";

  function add(value: unknown): void {
    const parent = open.at(-1)!;
    if (Array.isArray(parent)) parent.push(value);
    // Plain assignment would lose a key called `__proto__`.
    else Object.defineProperty(parent, key, { value, ...ORDINARY });
  }

  function enter(container: object): void {
    add(container);
    open.push(container);
  }

  const visitor: JSONVisitor = {
    onObjectBegin: () => enter({}),
    onArrayBegin: () => enter([]),
    onObjectEnd: () => open.pop(),
    onArrayEnd: () => open.pop(),
    onObjectProperty(name, _offset, _length, line, column) {
      if (Object.hasOwn(open.at(-1)!, name))
        fail(`repeated key ${JSON.stringify(name)}`, line, column);
      key = name;
    },
    onLiteralValue(value: unknown, offset, length) {
      const spelling = text.slice(offset, offset + length);
      const isAltered = typeof value === "number" && String(value) !== spelling;
      add(isAltered ? new SpelledNumber(spelling) : value);
    },
    onError(code, offset, length, line, column) {
      const words = printParseErrorCode(code)
        .replace(/(?<=[a-z])(?=[A-Z])/g, " ")
        .toLowerCase();
      const isNonFinite = /^(?:NaN|-?Infinity)/.test(text.slice(offset, offset + length + 8));
      fail(isNonFinite ? "NaN or Infinity" : words, line, column);
    },
  };
  visit(text, visitor, { disallowComments: true });
  return root[0];
}

/** Jupyter's layout, so that saving the notebook there makes no diff. */
export function formatJson(data: unknown): string {
  // `JSON.stringify` cannot write a given spelling, so that travels as a marked string.
  const mark = randomUUID();
  const replacer = (_key: string, value: unknown): unknown =>
    value instanceof SpelledNumber ? mark + value.spelling : withSortedKeys(value);
  return `${JSON.stringify(data, replacer, 1).replace(new RegExp(`"${mark}(.*?)"`, "g"), "$1")}\n`;
}

const ORDINARY = { enumerable: true, writable: true, configurable: true };

function withSortedKeys(value: unknown): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

function fail(problem: string, line: number, column: number): never {
  throw new SyntaxError(`invalid JSON at line ${line + 1}, column ${column + 1}: ${problem}`);
}
