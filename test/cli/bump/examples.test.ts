import { readFileSync } from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { blocksOf, sample } from "../../support/docs";
import { ROOT } from "../../support/tools-project";
import { errorsOf, released } from "./support";

const read = (file) => readFileSync(path.join(ROOT, "examples", file), "utf8");
const example = (file) => released({ "index.ts": read(file) });

function bumpAndFill(project, value, options, types) {
  const report = project.bump(options);
  expect([report.manual, errorsOf(report)], report.diff).toEqual([undefined, []]);
  return project.fill(() => value).release(types);
}

test("backfill: a child that the parent inherits", () => {
  const project = example("backfill/src/models.ts").edit(
    "  cents: number",
    "  count: number;\n  cents: number",
  );
  const stored = {
    v: 1,
    email: "",
    placedAt: new Date(0),
    notes: [],
    items: [{ sku: "a", dollars: 1 }],
  };
  expect(bumpAndFill(project, "1").migrator.Order.migrate(stored)).toMatchObject({
    v: 4,
    items: [{ sku: "a", cents: 100, count: 1 }],
  });
});

test("browser: a renamed optional field", () => {
  const project = example("browser/src/models.ts").edit("addedAt?", "createdAt?");
  const { Board } = bumpAndFill(project, "", { rename: ["addedAt:createdAt"] }).migrator;
  const task = { title: "a", status: "open" };
  const tasks = [task, { ...task, addedAt: new Date(0) }];
  expect(Board.migrate({ tasks, show: "all" }, { from: "3.0.0" }).tasks).toStrictEqual([
    task,
    { ...task, createdAt: new Date(0) },
  ]);
});

test("queue: an async migrator with options", async () => {
  const project = example("queue/src/events.ts").edit(
    "  customerId: string;",
    "  customerId: number;",
  );
  const { OrderPlaced } = bumpAndFill(project, "Number(customerId)").migrator;
  const stored = { v: 1, orderId: "", email: "", item: { sku: "", price: 1 } };
  const context = { customerIdOf: async () => "7" };
  expect(await OrderPlaced.migrate(stored, { context })).toMatchObject({ v: 4, customerId: 7 });
});

test("settings: types that three versions share", () => {
  const project = example("settings/src/settings.ts")
    .edit('"light" | "dark"', '"light" | "night"')
    .edit("Maximum<72>", "Maximum<96>");
  expect(errorsOf(project.bump())).toEqual(["Type '3' is not assignable to type '4'."]);
  project.edit("Settings = {\n  version: 3", "Settings = {\n  version: 4");
  const { Settings } = project.fill(() => '"night"').release().migrator;
  expect(Settings.migrate({ dark_mode: true, font_size: 9, recent: [] })).toEqual({
    version: 4,
    appearance: { theme: "night", fontSize: 9 },
    recentProjects: [],
  });
});

test("notebooks: one member of a union, three models deep", () => {
  const names = ["cell-ids", "format3", "format4", "json", "payloads", "text"];
  const project = released({
    ...Object.fromEntries(names.map((name) => [`${name}.ts`, read(`notebooks/src/${name}.ts`)])),
    "index.ts": read("notebooks/src/migrator.ts"),
  });
  project.edit("  name: string;", "  channel: string;", "format4.ts");
  const { upgradeNotebook } = bumpAndFill(project, "", { rename: ["name:channel"] }, ["node"]);
  const outputs = [{ output_type: "stream", text: "hi" }];
  const worksheets = [{ cells: [{ cell_type: "code", language: "python", input: "", outputs }] }];
  expect(
    upgradeNotebook({ nbformat: 3, nbformat_minor: 0, metadata: {}, worksheets }),
  ).toMatchObject({
    nbformat: 5,
    nbformat_minor: 0,
    cells: [{ outputs: [{ output_type: "stream", channel: "stdout" }] }],
  });
});

test("the page on changing a model shows what happens", async () => {
  const page = "docs/changing-a-model.md";
  const project = released({ "models.ts": sample(page, "before.ts") });
  project.edit("street: string;", "street: string;\n  zip: string;", "models.ts");
  expect(`$ npx instar bump\n${(await project.run("bump")).stderr}`).toBe(
    sample(page, "report.txt"),
  );
  expect(blocksOf(page).map(({ code }) => code)).toContain(
    project.fill(() => '"00000"').read("models.ts"),
  );
});
