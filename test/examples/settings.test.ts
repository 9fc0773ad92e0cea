import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { useExample } from "./example";

const example = useExample("settings");
const legacy = example.sample("legacy.json");
const SHOWN = "Theme dark, font size 13\n2021-03-04 ~/code/atlas\n2020-11-20 ~/notes\n";

test.each(["", "\ufeff"])("reads a file with no version field, after %j", (mark) => {
  const { run, read } = example.folder({ "s.json": mark + legacy });
  expect(run("s.json")).toEqual({ status: 0, stdout: SHOWN, stderr: "" });
  expect(read("s.json")).toBe(mark + legacy);
});

test("saves the latest version under its stored names, and reads that again", () => {
  const { run, read } = example.folder({ "s.json": legacy });
  const { stdout } = run("s.json", "~/notes");
  const saved = JSON.parse(read("s.json"));
  expect(saved).toEqual({
    version: 3,
    appearance: { theme: "dark", font_size: 13 },
    recent_projects: [
      { path: "~/notes", opened_at: expect.stringMatching(/^\d{4}-.*Z$/), pinned: false },
      { path: "~/code/atlas", opened_at: "2021-03-04T09:30:00.000Z", pinned: false },
    ],
    "spellcheck.language": "en-GB",
  });
  expect(saved.recent_projects[0].opened_at).not.toBe("2020-11-20T18:05:00.000Z");
  expect(run("s.json")).toEqual({ status: 0, stdout, stderr: "" });
});

test.each([
  [{ dark_mode: false }, "light"],
  [{}, "system"],
  [{ version: 2, theme: "dark" }, "dark"],
])("%j has the theme %s", (fields, theme) => {
  const text = JSON.stringify({ font_size: 9, recent: [], ...fields });
  const { run } = example.folder({ "s.json": text });
  expect(run("s.json").stdout).toBe(`Theme ${theme}, font size 9\n`);
});

test("with no file, the defaults hold", () => {
  const { run, at } = example.folder();
  expect(run("s.json").stdout).toBe("Theme system, font size 14\n");
  expect(existsSync(at("s.json"))).toBe(false);
});

test.each([
  ["newer", '{ "version": 4 }'],
  ["$.recent[0].opened_at", legacy.replace("2021-03-04T09:30:00.000Z", "yesterday")],
  ["JSON", legacy.slice(0, 40)],
])("a bad file is reported with %j and left as it is", (problem, text) => {
  const { run, read } = example.folder({ "s.json": text });
  expect(run("s.json", "~/x")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(problem),
  });
  expect(read("s.json")).toBe(text);
});
