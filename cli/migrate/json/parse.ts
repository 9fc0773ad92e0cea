import { formatPath } from "../../../src/engine/failures.js";
import { isExact } from "./numbers.js";
import { JsonError, MAX_NESTING, type Inexact, type Member, type Node, type Tree } from "./tree.js";

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?(?![\w.+-])/y;
// eslint-disable-next-line no-control-regex -- JSON forbids them in strings
const PLAIN_TEXT = /[^"\\\x00-\x1f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const WORDS = [true, false, null].map((value) => [String(value), value] as const);

/** Common mistakes in hand-written JSON, and the hint for each. */
const MISTAKES: readonly (readonly [pattern: RegExp, cause: string])[] = [
  [/^$/, "the text ends too early"],
  [/^(\/[/*]|#)/, "JSON has no comments"],
  [/^```/, "remove the Markdown fence"],
  [/^['‘’“”]/, 'JSON has only straight double quotes (")'],
  [/^-?(NaN|Infinity|undefined)\b/, "JSON has no NaN, Infinity or undefined"],
  [/^(true|false|null|none)\b/i, "JSON's only words are true, false and null, in lower case"],
  [/^\uFEFF/, "there is a byte-order mark inside the text"],
  [/^[^\S \t\r\n]|^\u200b/, "there is a no-break or other unusual space"],
  [/^\p{Cc}/u, "there is a control character"],
];

export interface ParseOptions {
  /** Where the value starts. What comes before counts only as its indentation. */
  readonly start?: number;
  /** Gives the value to use for a number that a double cannot hold exactly. */
  readonly standIn?: (spelling: string) => number;
}

/** Parses strict JSON, and keeps the position, spelling and order of its parts. Throws `JsonError`. */
export function parseJson(text: string, { start = 0, standIn = Number }: ParseOptions = {}): Tree {
  const inexact: Inexact[] = [];
  const path: (string | number)[] = [];
  let indent = /[\r\n]([ \t]*)$/.exec(text.slice(0, start))?.[1] ?? "";
  let at = start;

  function fail(cause: string, offset = at): never {
    throw new JsonError("syntax", `Not valid JSON: ${cause}.`, { offset });
  }

  function expected(what: string): never {
    const ahead = text.slice(at, at + 12);
    const mistake = MISTAKES.find(([pattern]) => pattern.test(ahead));
    fail(`expected ${what}${mistake ? `; ${mistake[1]}` : ""}`);
  }

  function skipSpace(): void {
    let lineStart = -1;
    for (let c; (c = text.charCodeAt(at)) === 32 || c === 10 || c === 9 || c === 13; at++) {
      if (c === 10 || c === 13) lineStart = at + 1;
    }
    if (lineStart >= 0) indent = text.slice(lineStart, at);
  }

  function skip(pattern: RegExp): boolean {
    pattern.lastIndex = at;
    const matches = pattern.test(text);
    if (matches) at = pattern.lastIndex;
    return matches;
  }

  function readString(): string {
    const open = at++;
    let isPlain = true;
    while (skip(PLAIN_TEXT) && text[at] !== '"') {
      if (at === text.length || /[\r\n]/.test(text[at]!)) fail("this string is not closed", open);
      if (text[at] !== "\\") fail("a tab or control character in a string must be escaped");
      if (!skip(ESCAPE)) fail("there is no such escape; write a backslash as \\\\");
      isPlain = false;
    }
    at++;
    return isPlain ? text.slice(open + 1, at - 1) : (JSON.parse(text.slice(open, at)) as string);
  }

  function readScalar(): unknown {
    const from = at;
    if (text[at] === '"') return readString();
    if (skip(NUMBER)) {
      const spelling = text.slice(from, at);
      if (isExact(spelling)) return Number(spelling);
      inexact.push({ spelling, path: [...path] });
      return standIn(spelling);
    }
    const word = WORDS.find(([spelling]) => text.startsWith(spelling, at));
    if (!word) expected(/^[-+.]?\d/.test(text.slice(at, at + 2)) ? "a JSON number" : "a value");
    at += word[0].length;
    return word[1];
  }

  function readKey(object: object): string {
    if (text[at] !== '"') expected("a key in double quotes");
    const offset = at;
    const key = readString();
    if (!Object.hasOwn(object, key)) return key;
    const place = { offset, path: [...path, key] };
    const message = `The key at ${formatPath(place.path)} is a duplicate. Remove one of the two.`;
    throw new JsonError("duplicate_key", message, place);
  }

  function readMembers(container: object, close: "}" | "]"): Member[] {
    if (path.length >= MAX_NESTING) {
      throw new JsonError("too_deep", `The data nests over ${MAX_NESTING} deep.`, { offset: at });
    }
    const members: Member[] = [];
    at++;
    skipSpace();
    while (text[at] !== close) {
      if (members.length > 0) {
        if (text[at] !== ",") expected(`"," or "${close}"`);
        const comma = at++;
        skipSpace();
        if (text[at] === close) fail("JSON has no trailing commas", comma);
      }
      const keyStart = at;
      const key = close === "]" ? members.length : readKey(container);
      const keyEnd = at;
      if (close === "}") {
        skipSpace();
        if (text[at] !== ":") expected('":"');
        at++;
        skipSpace();
      }
      path.push(key);
      const node = readNode();
      path.pop();
      define(container, key, node.value);
      members.push({ key, start: keyStart, keyEnd, node });
      skipSpace();
    }
    at++;
    return members;
  }

  function readNode(): Node {
    const from = at;
    const own = indent;
    const close = text[at] === "{" ? "}" : text[at] === "[" ? "]" : undefined;
    const value = close ? (close === "}" ? {} : []) : readScalar();
    const members = close && readMembers(value as object, close);
    return { start: from, end: at, value, indent: own, members };
  }

  skipSpace();
  const root = readNode();
  skipSpace();
  if (at < text.length) expected("nothing more after the record");
  return { text, root, inexact };
}

/** Assignment, except that `__proto__` is an ordinary key. */
export function define(object: object, key: string | number, value: unknown): void {
  if (key !== "__proto__") (object as Record<string, unknown>)[key] = value;
  else Object.defineProperties(object, Object.getOwnPropertyDescriptors({ [key]: value }));
}
