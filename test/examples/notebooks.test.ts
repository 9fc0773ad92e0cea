import { readdirSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { errorOf, frozen } from "../support/data";
import { useExample } from "./example";

const example = useExample("notebooks");
const tides = example.sample("samples/tides.ipynb");

const v3 = (...cells) => ({ nbformat: 3, worksheets: [{ cells }] });
const v4 = (minor, ...cells) => ({ nbformat: 4, nbformat_minor: minor, metadata: {}, cells });
const code = (fields) => ({ cell_type: "code", ...fields });
const markdown = (fields) => ({ cell_type: "markdown", metadata: {}, source: [], ...fields });
const withOutput = (output) => v3(code({ outputs: [output] }));
const display = (fields) => ({ output_type: "display_data", ...fields });

describe("the migrator", () => {
  let upgrade;
  beforeAll(async () => {
    const { upgradeNotebook } = await example.load("migrator.js");
    upgrade = (notebook) => upgradeNotebook(frozen(notebook));
  });

  const EMPTY_CODE = code({ metadata: {}, source: [], execution_count: null, outputs: [] });

  test.each([
    [code({}), EMPTY_CODE],
    [code({ prompt_number: "*", metadata: [] }), EMPTY_CODE],
    [code({ metadata: { trusted: true } }), EMPTY_CODE],
    [code({ prompt_number: 0 }), { ...EMPTY_CODE, execution_count: 0 }],
    [code({ source: "x", level: "own" }), { ...EMPTY_CODE, source: ["x"], level: "own" }],
    [{ cell_type: "heading", metadata: null }, markdown({ source: ["# "] })],
    [{ cell_type: "html", rendered: ["a", "b"] }, markdown({ rendered: "a\nb" })],
    [{ cell_type: "plaintext", input: 1 }, markdown({ cell_type: "raw", input: 1 })],
  ])("the cell %j", (cell, expected) => {
    expect(upgrade(v3(cell)).cells).toStrictEqual([{ ...expected, id: "cell-1" }]);
  });

  test.each([
    [["a", "b"], ["a\n", "b"], "a b"],
    [["a\r", "b", "c"], ["a\r", "bc"], "a bc"],
    [["", "a\n", "b"], ["\n", "a\n", "\n", "b"], " a  b"],
    ["a\r\nb\n", ["a\r\n", "b\n"], "a b"],
    ["a\vb\fc\x1cd\x1f", ["a\v", "b\f", "c\x1c", "d\x1f"], "a b c d\x1f"],
    ["a\x85b\u2028c\u2029", ["a\x85", "b\u2028", "c\u2029"], "a b c"],
  ])("the text %j is joined and split as Python does", (source, lines, heading) => {
    const { cells } = upgrade(v3(markdown({ source }), { cell_type: "heading", source }));
    expect(cells.map((cell) => cell.source)).toEqual([lines, [`# ${heading}`]]);
  });

  const bundle = (data) => display({ data, metadata: {} });

  test.each([
    [
      { output_type: "stream", name: "old", own: 1 },
      { output_type: "stream", name: "stdout", text: [], own: 1 },
    ],
    [
      { output_type: "pyout", metadata: [] },
      { ...bundle({}), output_type: "execute_result", execution_count: null },
    ],
    [display({ pdf: "A", "text/csv": ["a", "b"] }), bundle({ pdf: "A", "text/csv": ["a", "b"] })],
    [
      display({ jpeg: ["A", "B"], svg: ["a", "b"] }),
      bundle({ "image/jpeg": ["A", "B"], "image/svg+xml": ["a\n", "b"] }),
    ],
    [
      display({ latex: "a", javascript: "b" }),
      bundle({ "text/latex": ["a"], "application/javascript": ["b"] }),
    ],
    [display({ json: { a: 1 } }), bundle({ "application/json": { a: 1 } })],
    [display({ "application/json": '["a"]' }), bundle({ "application/json": ["a"] })],
    [display({ text: "a", "text/plain": "a" }), bundle({ "text/plain": "a" })],
    [display({ ["__proto__"]: "a", toString: "b" }), bundle({ ["__proto__"]: "a", toString: "b" })],
  ])("the output %j", (output, expected) => {
    expect(upgrade(withOutput(output)).cells[0].outputs).toEqual([expected]);
  });

  test("a payload's floats survive JSON.stringify", () => {
    const [output] = upgrade(withOutput(display({ json: '{"a": 1.0}' }))).cells[0].outputs;
    expect(JSON.stringify(output.data)).toBe('{"application/json":{"a":1}}');
  });

  test("a notebook keeps unknown keys and loses the transient ones", () => {
    const notebook = { ...v3(), own: 1, orig_nbformat: 2, metadata: { orig_nbformat_minor: 0 } };
    expect(upgrade(notebook)).toStrictEqual({ ...v4(5), own: 1 });
  });

  test.each([0, 4])("format 4.%d gains unique ids, and keeps those that it can", (minor) => {
    const own = [undefined, "cell-1", "cell-1", "no spaces", 7, "mine"];
    const ids = ["cell-2", "cell-1", "cell-3", "cell-4", "cell-5", "mine"];
    const cells = (list) => list.map((id) => markdown(id ? { id } : {}));
    expect(upgrade(v4(minor, ...cells(own)))).toEqual(v4(5, ...cells(ids)));
  });

  const CELL = ["worksheets", 0, "cells", 0];

  test.each([
    [{ nbformat: 3 }, "invalid_input", ["worksheets"]],
    [{ nbformat: 3, worksheets: [{}] }, "invalid_input", ["worksheets", 0, "cells"]],
    [{ ...v3(), cells: [markdown({})] }, "invalid_input", ["cells"]],
    [v3({ cell_type: "sql" }), "invalid_input", [...CELL, "cell_type"]],
    [v3({ cell_type: "heading", level: 1e9 }), "invalid_input", [...CELL, "level"]],
    [v3(code({ metadata: ["a"] })), "invalid_input", [...CELL, "metadata"]],
    [v3(code({ input: "a", source: "b" })), "invalid_input", [...CELL, "source"]],
    [withOutput(display({ png: 1 })), "invalid_input", [...CELL, "outputs", 0, "png"]],
    [
      withOutput(display({ text: "a", "text/plain": "b" })),
      "step_failed",
      ["cells", 0, "outputs", 0],
    ],
    [v4(5, markdown({})), "invalid_input", ["cells", 0, "id"]],
  ])("%j is %s", (notebook, code, path) => {
    expect(errorOf(() => upgrade(notebook))).toMatchObject({ code, path });
  });
});

describe("the command", () => {
  function convert(notebooks) {
    const entries = Object.entries(notebooks).map(([name, content]) => [
      `in/${name}`,
      typeof content === "string" || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    ]);
    const { run, read, at } = example.folder(Object.fromEntries(entries));
    const result = run("in", "out");
    const written = readdirSync(at("out")).map((name) => [name, read(`out/${name}`)]);
    return { ...result, written: Object.fromEntries(written) };
  }

  test("upgrades the sample, and leaves the result as it is", () => {
    const { written, ...result } = convert({ "a.ipynb": tides, "notes.txt": "" });
    expect(result).toEqual({ status: 0, stdout: "Converted 1 of 1 notebooks.\n", stderr: "" });
    expect(JSON.parse(written["a.ipynb"])).toEqual({
      nbformat: 4,
      nbformat_minor: 5,
      metadata: { station: "Île d'Yeu" },
      cells: [
        markdown({ id: "cell-1", source: ["## Tides at Île d'Yeu"] }),
        code({
          id: "cell-2",
          metadata: { collapsed: false },
          source: ['tide = read("2013-03-04")\n', "tide"],
          execution_count: 1,
          outputs: [
            { output_type: "stream", name: "stderr", text: ["2 gaps\n"] },
            {
              output_type: "execute_result",
              execution_count: 1,
              data: {
                "text/html": ["<b>4.0 m</b>"],
                "application/json": { height: 4 },
                "image/png": "AAAA\n",
                "text/plain": ["4.0 m"],
              },
              metadata: { "image/png": { width: 320 } },
            },
          ],
        }),
        code({
          id: "cell-3",
          metadata: {},
          source: ["tide / 0"],
          execution_count: 2,
          outputs: [
            {
              output_type: "error",
              ename: "ZeroDivisionError",
              evalue: "by zero",
              traceback: ["first", "second"],
            },
          ],
        }),
      ],
    });
    expect(convert(written).written).toEqual(written);
  });

  test("reads what a byte-order mark declares, and any line ends", () => {
    const utf16 = Buffer.from(`\ufeff${tides}`, "utf16le");
    const { written } = convert({
      "plain.ipynb": tides,
      "windows.IPYNB": `\ufeff${tides.replaceAll("\n", "\r\n")}`,
      "le.ipynb": utf16,
      "be.ipynb": Buffer.from(utf16).swap16(),
    });
    expect(Object.values(written)).toEqual(Array(4).fill(written["plain.ipynb"]));
  });

  test("numbers keep their spelling, in the file and in JSON payloads", () => {
    const numbers = "[9007199254740993,1.0,-0,1e400,0.12345678901234567890,1E5,7]";
    const notebook = { ...withOutput(display({ json: numbers })), metadata: { own: "NUMBERS" } };
    const { written } = convert({
      "a.ipynb": JSON.stringify(notebook).replace('"NUMBERS"', numbers),
    });
    const compact = written["a.ipynb"].replace(/\s/g, "");
    expect(compact).toContain(`"own":${numbers}`);
    expect(compact).toContain(`"application/json":${numbers}`);
  });

  test("keys that JavaScript treats specially are kept", () => {
    const metadata = { ["__proto__"]: { a: 1 }, toJSON: "b", constructor: [{}, []], "": null };
    const { written } = convert({ "a.ipynb": { ...v3(), metadata } });
    expect(Object.entries(JSON.parse(written["a.ipynb"]).metadata)).toEqual(
      Object.entries(metadata).sort(([a], [b]) => (a < b ? -1 : 1)),
    );
  });

  test("names each bad file and its problem, writes nothing for it, and goes on", () => {
    const bad = [
      [v3(code({ input: ["a", 1] })), /\$\.worksheets\[0]\.cells\[0]\.input\[1]: expected string/],
      [v4(6), /newer release.*\n.*format 3, or 4\.0 to 4\.5/],
      [{ ...v4(0), nbformat: 5 }, /newer release/],
      [{ ...v3(), nbformat: 2 }, /format 3, or 4\.0 to 4\.5/],
      [v4(5, markdown({ id: "a" }), markdown({ id: "a" })), /\$\.cells\[1]\.id repeats/],
      [withOutput(display({ json: "[NaN]" })), /\$\.cells\[0]\.outputs\[0].*\n {2}.*NaN/],
      ['{"nbformat": 3, "worksheets": [], "metadata": 1.0}', /\$\.metadata: .* got a number/],
      ['{\n "a": 1,\n "a": 2}', /line 3, column 2: repeated key "a"/],
      [tides.slice(0, 30), /invalid JSON at line 3/],
      ["", /value expected/],
      ["[-Infinity]", /NaN or Infinity/],
      ["[".repeat(100_000), /nests too deep/],
      ["{} {}", /end of file expected/],
      [Buffer.from(tides, "latin1"), /not valid UTF-8/],
    ];
    const { status, stdout, stderr, written } = convert({
      ...Object.fromEntries(bad.map(([content], index) => [`${index + 10}.ipynb`, content])),
      "old.ipynb": v3(),
      "recent.ipynb": v4(2),
    });
    expect([status, stdout]).toEqual([1, `Converted 2 of ${bad.length + 2} notebooks.\n`]);
    expect(Object.keys(written)).toEqual(["old.ipynb", "recent.ipynb"]);
    expect(stderr.split(/^in.\d+\.ipynb: /m).slice(1)).toEqual(
      bad.map(([, problem]) => expect.stringMatching(problem)),
    );
  });

  test("a write that fails leaves nothing behind", () => {
    const { run, at } = example.folder({ "in/a.ipynb": tides, "out/a.ipynb/blocker": "" });
    expect(run("in", "out").status).toBe(1);
    expect(readdirSync(at("out"))).toEqual(["a.ipynb"]);
  });

  test.each([
    [["in"], 2, "Usage"],
    [["missing", "out"], 1, "missing"],
    [[".", "out"], 1, "no .ipynb file"],
    [["in", "./in/"], 1, "would be overwritten"],
  ])("refuses the arguments %j", (args, status, problem) => {
    const { run, read } = example.folder({ "in/a.ipynb": tides });
    expect(run(...args)).toMatchObject({ status, stderr: expect.stringContaining(problem) });
    expect(read("in/a.ipynb")).toBe(tides);
  });
});
