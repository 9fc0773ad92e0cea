/* global addEventListener, board, window */
import assert from "node:assert/strict";
import { test } from "node:test";
import { openProfile, screenshot } from "./support.js";

const V1 = '{"state":{"todos":[{"text":"Moult","done":false}],"hideDone":false},"version":1}';
const V2 = '{"state":{"tasks":[{"title":"Moult","status":"open"}],"hideDone":true},"version":2}';
const V3 =
  '{"state":{"tasks":[{"title":"Moult","status":"open","addedAt":"2025-05-01T00:00:00.000Z"}],"show":"all"},"version":3}';
const V4 = '{"state":{"lists":[]},"version":4}';

const saved = (page) => page.evaluate(() => localStorage.getItem("tasks"));
const save = (page, text) => page.evaluate((text) => localStorage.setItem("tasks", text), text);
const shown = (page) =>
  page
    .getByRole("listitem")
    .allInnerTexts()
    .then((all) => all.map((text) => text.trim()));
const alertOf = (page) => page.getByRole("alert").innerText();

async function add(page, title) {
  await page.getByLabel("New task").fill(title);
  await page.getByRole("button", { name: "Add" }).click();
}

/** Makes the store `set`, even while the form is hidden. */
const forceWrite = (page) => page.locator("form").dispatchEvent("submit");

/** The app, opened on `text`, and another tab of its origin. */
async function openWith(t, text, initScript) {
  const { context, open } = await openProfile(t);
  const other = await open("/release-1/");
  await save(other, text);
  if (initScript) await context.addInitScript(initScript);
  return { page: await open("/"), other };
}

test("state saved by version 1 opens in version 3, under a policy that forbids eval", async (t) => {
  const { context, open } = await openProfile(t);
  await context.addInitScript(() => {
    window.violations = [];
    addEventListener("securitypolicyviolation", (event) =>
      window.violations.push(event.blockedURI),
    );
  });
  const page = await open("/release-1/");
  await page.evaluate(() => {
    const todos = [
      { text: "Hatch", done: true },
      { text: "Eat a leaf", done: false },
    ];
    board.setState({ todos });
  });
  const old = await saved(page);
  assert.equal(JSON.parse(old).version, 1);
  assert.deepEqual(await tryEval(page), ["ran", "ran"], "the probe works where there is no policy");

  await page.goto("/");
  assert.deepEqual(await shown(page), ["Hatch", "Eat a leaf"]);
  assert.equal(await page.getByLabel("Hatch").isChecked(), true);
  assert.equal(await saved(page), old, "opening writes nothing");
  await screenshot(page, "migrated");

  await page.getByLabel("Eat a leaf").click();
  const tasks = ["Hatch", "Eat a leaf"].map((title) => ({ title, status: "done" }));
  assert.deepEqual(JSON.parse(await saved(page)), { state: { tasks, show: "all" }, version: 3 });

  assert.deepEqual(await tryEval(page), ["EvalError", "EvalError"]);
  const violations = await page.evaluate(async () => {
    while (window.violations.length < 2) await new Promise((resolve) => setTimeout(resolve, 10));
    return window.violations;
  });
  assert.deepEqual(violations, ["eval", "eval"], "the probe's are the only violations");
});

/** Runs from a script of the page's own origin: what the debugger evaluates is exempt. */
async function tryEval(page) {
  const body = `window.outcomes = [eval, Function].map((compile) => {
    try { compile("1"); return "ran"; } catch (error) { return error.name; }
  });`;
  await page.route("/probe.js", (route) => route.fulfill({ contentType: "text/javascript", body }));
  return page.evaluate(async () => {
    await import("/probe.js");
    return window.outcomes;
  });
}

for (const [version, text] of [V1, V2, V3].entries()) {
  test(`version ${version + 1} opens, and an edit survives a reload`, async (t) => {
    const { page } = await openWith(t, text);
    await add(page, "Fly");
    await page.reload();
    assert.deepEqual(await shown(page), ["Moult", "Fly"]);
    assert.equal(await page.getByLabel("Show open tasks only").isChecked(), text === V2);
    assert.match(await page.locator("li label").last().getAttribute("title"), /^Added \d/);
  });
}

const UNREADABLE = {
  "cut short": [V1.slice(0, 40), /could not be read.*JSON/s],
  empty: ["", /could not be read.*JSON/s],
  null: ["null", /could not be read.*has no version/s],
  "without a version": ['{"state":{"tasks":[],"show":"all"}}', /has no version/],
  "without a state": ['{"version":3}', /could not be read.*expected Board/s],
  "of a version never released": [V1.replace(":1}", ":0}"), /could not be read.*version 0/s],
  "old and invalid": [V1.replace("false", '"no"'), /could not be read.*\$\.todos\[0\]\.done/s],
  "current and invalid": [V3.replace('"open"', "7"), /could not be read.*\$\.tasks\[0\]\.status/s],
  "from a newer release": [V4, /newer release.*version 4/s],
};

for (const [name, [text, error]] of Object.entries(UNREADABLE)) {
  test(`state that is ${name} shows an error and stays untouched`, async (t) => {
    const { page } = await openWith(t, text);
    assert.match(await alertOf(page), error);
    assert.equal(await page.locator("main").isVisible(), false);
    await screenshot(page, name.replaceAll(" ", "-"));

    await forceWrite(page);
    assert.match(await alertOf(page), error);
    await page.reload();
    assert.match(await alertOf(page), error);
    assert.equal(await saved(page), text);
  });
}

test("an open tab stops when a newer release writes", async (t) => {
  const { page, other } = await openWith(t, V3);
  await save(other, V4);
  assert.match(await alertOf(page), /newer release/);
  await forceWrite(page);
  assert.equal(await saved(page), V4);
});

test("a tab that missed the storage event still overwrites nothing", async (t) => {
  const { page, other } = await openWith(t, V3, () => {
    window.missed = new Promise((resolve) => {
      addEventListener("storage", (event) => resolve(event.stopImmediatePropagation()));
    });
  });
  await save(other, V4);
  await page.evaluate(() => window.missed);
  await add(page, "Fly");
  assert.match(await alertOf(page), /your last change was not saved/);
  assert.equal(await saved(page), V4);
});

test("two tabs share their edits, and a clearing", async (t) => {
  const { open } = await openProfile(t);
  const [first, second] = [await open("/"), await open("/")];
  await add(first, "Hatch");
  await second.getByLabel("Hatch").waitFor();
  await add(second, "Fly");
  await first.getByLabel("Fly").waitFor();
  assert.deepEqual(await shown(first), ["Hatch", "Fly"]);

  await second.evaluate(() => localStorage.clear());
  await first.getByLabel("Fly").waitFor({ state: "detached" });
  assert.deepEqual(await shown(first), []);
});

test("the app goes on once its state is fixed", async (t) => {
  const { page, other } = await openWith(t, "{");
  await alertOf(page);
  await save(other, V1);
  await add(page, "Fly");
  assert.deepEqual(await shown(page), ["Moult", "Fly"]);
  assert.equal(JSON.parse(await saved(page)).state.tasks.length, 2);
});

test("a full storage shows an error, and the next save catches up", async (t) => {
  const { page } = await openWith(t, V3);
  await page.evaluate(() => {
    for (let size = 2 ** 23; size >= 1; size /= 2) {
      try {
        localStorage.setItem(`filler ${size}`, "x".repeat(size));
      } catch {
        // Try a smaller piece.
      }
    }
  });
  await add(page, "Fly");
  assert.match(await alertOf(page), /could not be saved.*QuotaExceededError/s);
  assert.equal(await saved(page), V3);

  await page.evaluate(() => localStorage.removeItem(`filler ${2 ** 22}`));
  await add(page, "Land");
  assert.equal(await page.getByRole("alert").count(), 0);
  await page.reload();
  assert.deepEqual(await shown(page), ["Moult", "Fly", "Land"]);
});

test("a blocked storage shows an error", async (t) => {
  const { page } = await openWith(t, V3, () => {
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("Access is denied.", "SecurityError");
      },
    });
  });
  assert.match(await alertOf(page), /does not let the page use its storage/);
});
