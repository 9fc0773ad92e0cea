import fc from "fast-check";
import { expect, test } from "vitest";
import { parseCompact, printCompact } from "../../../dist/cjs/cli/migrate/json/compact.js";
import { parseJson } from "../../../dist/cjs/cli/migrate/json/parse.js";
import { printLike } from "../../../dist/cjs/cli/migrate/json/print.js";
import { split } from "../../../dist/cjs/cli/migrate/input/split.js";

const SETTINGS = { seed: 7, numRuns: 1000 };
const value = fc.jsonValue({ stringUnit: fc.constantFrom(...'a1"\\[]{},: é😀\n') });
const text = fc
  .tuple(value, fc.constantFrom(0, 1, "\t"))
  .map(([each, space]) => JSON.stringify(each, null, space));

function attempt(parse) {
  try {
    return { value: parse() };
  } catch (error) {
    return { error };
  }
}

test("the parser takes what JSON.parse takes, but for duplicate keys", () => {
  const edit = fc.constantFrom("", ...'"\\,:[]{}0-.eE+ \t\n/u');
  const property = fc.property(text, fc.nat(), edit, fc.nat(1), (valid, at, insert, remove) => {
    at %= valid.length;
    const edited = valid.slice(0, at) + insert + valid.slice(at + remove);
    const ours = attempt(() => parseJson(edited).root.value);
    const native = attempt(() => JSON.parse(edited));
    if (ours.error?.code === "duplicate_key") return;
    expect(ours.error?.code).toBe(native.error && "syntax");
    expect(ours.value).toEqual(native.value);
  });
  fc.assert(property, { ...SETTINGS, numRuns: 5000 });
});

test("the source decides how a result is written, never what it is", () => {
  const print = (tree, stored) =>
    printLike(tree, { value: stored, stored }, { written: [], read: [] });
  const property = fc.property(text, value, (source, other) => {
    const tree = parseJson(source);
    expect(print(tree, JSON.parse(source))).toBe(source);
    for (const result of [other, { other, moved: tree.root.value }, [JSON.parse(source), other]]) {
      expect(JSON.parse(print(tree, result))).toEqual(result);
    }
  });
  fc.assert(property, SETTINGS);
});

test("the fast path takes a text only if JSON.stringify would write it back", () => {
  // A short spelling and a space can add up to the usual length.
  const scalar = fc.constantFrom(
    ...["1", "1e2", "1e3", " 1e3", "1E4", "1.0", "-0", "0.5", "0.0000001", "9007199254740993"],
    ...['"a"', '"\\u0061"', '"\\n"', " true", "{}", "[ ]", "0.10000000000000001"],
  );
  const key = fc.constantFrom('"a"', '"b"', '"2"', '"1"', ' "c"', '"__proto__"');
  const { any } = fc.letrec((tie) => ({
    any: fc.oneof({ maxDepth: 3 }, scalar, tie("array"), tie("object")),
    array: fc.array(tie("any"), { maxLength: 3 }).map((all) => `[${all}]`),
    object: fc
      .array(fc.tuple(key, tie("any")), { maxLength: 3 })
      .map((all) => `{${all.map((pair) => pair.join(":"))}}`),
  }));
  const property = fc.property(any, (source) => {
    const isCompact = JSON.stringify(JSON.parse(source)) === source;
    expect(parseCompact(source) !== undefined).toBe(isCompact);
  });
  fc.assert(property, { ...SETTINGS, numRuns: 5000 });
});

test("the fast path orders the keys of objects that stay in place as the other does", () => {
  const keys = fc.shuffledSubarray(["a", "b", "c", "d"]);
  const allKeys = fc.shuffledSubarray(["x", "y"], { minLength: 2 });
  const objectOf = (names, inner) => Object.fromEntries(names.map((name) => [name, inner]));
  const property = fc.property(allKeys, keys, allKeys, keys, (a, b, c, d) => {
    const source = objectOf(a, [objectOf(b, 1)]);
    const stored = objectOf(c, [objectOf(d, new Date(0))]);
    const tree = parseJson(JSON.stringify(source));
    const expected = printLike(tree, { value: stored, stored }, { written: [], read: [] });
    const printed = printCompact(stored, source, (date) => date.toISOString());
    expect(printed ?? expected).toBe(expected);
    if (printed === undefined) expect(JSON.stringify(stored)).not.toBe(expected);
  });
  fc.assert(property, SETTINGS);
});

test("an array splits into its elements wherever its chunks end", async () => {
  const size = fc.integer({ min: 1, max: 40 });
  const property = fc.asyncProperty(fc.array(text), size, async (elements, length) => {
    const bytes = Buffer.from(` [${elements.join(" ,\n")}]\n`);
    const chunks = [];
    for (let at = 0; at < bytes.length; at += length) chunks.push(bytes.subarray(at, at + length));

    const [parts, records] = [[], []];
    for await (const { bytes, batch } of split(chunks, { format: "array", newline: 10 }, 1e6)) {
      parts.push(bytes ?? batch.bytes);
      batch?.ends.forEach((end, index) => {
        const piece = batch.bytes.toString("utf8", batch.ends[index - 1] ?? 0, end);
        records.push(piece.replace(/^ ?,/, "").trim());
      });
    }
    expect(records).toEqual(elements);
    expect(Buffer.concat(parts).equals(bytes)).toBe(true);
  });
  await fc.assert(property, { ...SETTINGS, numRuns: 300 });
});
