import { expect, test } from "vitest";
import { tools } from "../../support/tools-project";
import { bumped, released } from "./support";

const VERSION = 'import type { Version } from "instar";\n';
const from = "1.0.0";

test("across files, application code follows the latest and old steps keep their versions", () => {
  const project = released({
    "item.ts": `${VERSION}
export interface ItemV1 extends Version<"Item", "1.0.0"> { dollars: number }
export interface ItemV2 extends Version<"Item", "2.0.0"> { cents: number }
`,
    "barrel.ts": 'export type { ItemV1, ItemV2 } from "./item.js";\n',
    "order.ts": `${VERSION}import type { ItemV2 as Line } from "./barrel.js";
interface Box<T> { content: T }
export interface Order extends Version<"Order", "1.0.0"> { boxes: Box<Line>[] }
`,
    "steps.ts": `import type * as items from "./item.js";
const convert = ({ dollars }: items.ItemV1): items.ItemV2 => ({ cents: dollars * 100 });
export const Item = { "1.0.0 -> 2.0.0": convert };
`,
    "app.ts": `import type { ItemV2 } from "./barrel.js";
export const describe = (item: ItemV2) => item.cents;
`,
    "index.ts": `import { createMigrator } from "instar";
import type { ItemV1, ItemV2 } from "./barrel.js";
import type { Order } from "./order.js";
import { Item } from "./steps.js";
type Models =
  | ItemV1
  | ItemV2
  | Order;
export const migrator = createMigrator<Models>({ Item });
`,
  });
  project
    .edit("cents: number", 'cents: number; unit: "each"', "item.ts")
    .edit("item.cents", "item.unit", "app.ts");
  bumped(project);
  expect(project.read("app.ts")).toContain('import type { ItemV3 } from "./barrel.js";');
  expect(project.read("barrel.ts")).toContain("{ ItemV1, ItemV2, ItemV3 }");
  expect(project.read("steps.ts")).toContain("): items.ItemV2 =>");
  expect(project.read("index.ts")).toContain("  | ItemV2\n  | ItemV3\n  | OrderV1\n  | Order;");
  const { migrator } = project.release();
  expect(migrator.Order.migrate({ boxes: [{ content: { cents: 5 } }] }, { from })).toEqual({
    boxes: [{ content: { cents: 5, unit: "each" } }],
  });
});

test("a table that satisfies StepsOf needs no annotation", () => {
  const project = released({
    "index.ts": `import { createMigrator, type StepsOf, type Version } from "instar";
interface Cup extends Version<"Cup", "1.0.0"> { v: 1 }
const Steps = {} satisfies StepsOf<Cup, "Cup">;
export const migrator = createMigrator<Cup>({ Cup: Steps });`,
  });
  bumped(project, { model: "Cup" });
  expect(project.read("index.ts")).toContain(
    '(cup) => ({ ...cup, v: 2 }),\n} satisfies StepsOf<CupV1 | Cup, "Cup">',
  );
  expect(project.release().migrator.Cup.migrate({ v: 1 })).toEqual({ v: 2 });
});

test("a shared enum is frozen for every version that has it", () => {
  const project = released(`export enum Role { Admin = "admin", Guest = "guest" }
interface UserV1 extends Version<"User", "1.0.0"> { v: 1; role: Role }
interface UserV2 extends Version<"User", "2.0.0"> { v: 2; roles: Role[] }
interface Team extends Version<"Team", "1.0.0"> { least?: Role }
const listOf = (role: Role): Role[] => [role];
export const migrator = createMigrator<UserV1 | UserV2 | Team>({
  User: { "1.0.0 -> 2.0.0": ({ role, ...user }) => ({ ...user, v: 2, roles: listOf(role) }) } // Why.
});`);
  const report = bumped(project.edit('Guest = "guest"', 'Visitor = "visitor"'));
  expect(report.restored).toEqual([{ model: "User", version: "1.0.0" }]);
  const { migrator } = project.fill(() => "Role.Visitor").release();
  expect(migrator.User.migrate({ v: 1, role: "guest" })).toEqual({ v: 3, roles: ["visitor"] });
  expect(migrator.Team.migrate({ least: "admin" }, { from })).toEqual({ least: "admin" });
});

test("a deleted type that older versions name, and one that only a removed field had", () => {
  const project = released(`type Size = "s" | "m";
export interface Meta { by: string }
interface AV1 extends Version<"A", "1.0.0"> { size: Size }
interface AV2 extends Version<"A", "2.0.0"> { size: Size; meta?: Meta }
export const migrator = createMigrator<AV1 | AV2>({ A: { "1.0.0 -> 2.0.0": (a) => a } });`);
  bumped(project.edit('type Size = "s" | "m";', "").edit("size: Size; meta?: Meta", ""));
  expect(project.read("index.ts")).toContain("meta?: Meta");
  expect(project.release().migrator.A.migrate({ size: "s" }, { from })).toEqual({});
});

test("an edit to an inherited field moves to the new version, with the imports that it needs", () => {
  const project = released({
    "v1.ts": `import type { tags, Version } from "instar";
interface Extra { note: string }
export interface AV1 extends Version<"A", "1.0.0"> {
  /** Never empty. */
  name: string & tags.MinLength<1>;
  extra: Extra;
  size: number;
}`,
    "index.ts": `import { createMigrator, type Fields, type Version } from "instar";
import type { AV1 } from "./v1";
interface AV2 extends Fields<AV1>, Version<"A", "2.0.0"> {
  done?: boolean;
}
export const migrator = createMigrator<AV1 | AV2>({ A: { "1.0.0 -> 2.0.0": (a) => a } });`,
  });
  bumped(project.edit("size: number", "size: string", "v1.ts"));
  expect(project.read("index.ts")).toContain("interface AV2 extends Fields<AV1>,");
  expect(project.read("index.ts")).toContain(
    "  /** Never empty. */\n  name: string & tags.MinLength<1>;",
  );
  const data = { name: "a", extra: { note: "" }, size: 1 };
  const { migrator } = project.fill(() => "String(size)").release();
  expect(migrator.A.migrate(data, { from })).toEqual({ ...data, size: "1" });
});

test("a union of branded members, and a version field in a shared base", () => {
  const project = released(`interface Base { v: 1; id: string }
interface ClickV1 extends Base, Version<"Event", "1.0.0"> { kind: "click"; x: number }
interface Key extends Base, Version<"Event", "1.0.0"> { kind: "key" }
type Event = ClickV1 | Key;
interface Other extends Base, Version<"Other", "1.0.0"> {}
export const migrator = createMigrator<Event | Other>({});`);
  expect(bumped(project.edit("x: number", "x: number; y: number")).bumped).toHaveLength(1);
  const { Event } = project.fill(() => "0").release().migrator;
  expect(Event.migrate({ v: 1, id: "", kind: "key" })).toEqual({ v: 2, id: "", kind: "key" });
  expect(Event.migrate({ v: 1, id: "", kind: "click", x: 1 })).toMatchObject({ v: 2, y: 0 });
});

test("models in a namespace, an array model, mutual recursion and two migrators", () => {
  const project = released(`namespace Store {
  export interface Post extends Version<"Post", "1.0.0"> {
    text: string;
    replies: Thread;
  }
  export type Thread = Post[] & Version<"Thread", "1.0.0">;
}
type Posts = Store.Post;
export const migrator = createMigrator<Posts | Store.Thread>({});
export const second = createMigrator<Store.Post | Store.Thread>({});`);
  bumped(project.edit("text: string", "body: string"), { rename: ["text:body"] });
  expect(project.read("index.ts")).toContain("type Posts = Store.PostV1 | Store.Post;");
  const { migrator, second } = project.release();
  const data = [{ text: "a", replies: [{ text: "b", replies: [] }] }];
  for (const { Thread } of [migrator, second]) {
    expect(Thread.migrate(data, { from })).toEqual([
      { body: "a", replies: [{ body: "b", replies: [] }] },
    ]);
  }
});

test("a recursive helper that changes is left to the user, and one that goes is rebuilt", () => {
  const project = released(`interface Tree { name: string; kids: Tree[] }
interface Gone { next?: Gone }
interface A extends Version<"A", "1.0.0"> { tree: Tree; gone: Gone }
export const migrator = createMigrator<A>({});`);
  project
    .edit("name: string; ", "")
    .edit("; gone: Gone", "")
    .edit("interface Gone { next?: Gone }", "");
  expect(bumped(project).problems).toMatchObject([
    { message: expect.stringContaining("A.tree.kids[]") },
  ]);
  project.fill(() => "({ kids: [] })").release();
});

test("it lists the type errors that follow, and what no error would show", () => {
  const project = released(`export interface A extends Version<"A", "1.0.0"> { v: 1 }
export interface B extends Version<"B", "1.0.0"> { v: 1 }
export const fresh: A = { v: 1 };
createMigrator<A | B>({}, { detect: { A: () => "1.0.0" } });`);
  expect(project.bump({ model: "A" })).toMatchObject({
    problems: [{ code: "type_error", line: 5, message: "Type '1' is not assignable to type '2'." }],
    notes: ["Make the detect function of A tell 2.0.0 from 1.0.0."],
  });
});

test.each([
  ["needs no new version", "v: 1;", ["Book"], { v: 2 }],
  ["is bumped if the child has no version field", "", ["Book", "Shelf"], {}],
])("a parent that holds a child as Latest<…> %s", (_, field, models, mark) => {
  const project = released({
    "index.ts": `import { createMigrator, type Latest, type Version } from "instar";
interface BookV1 extends Version<"Book", "1.0.0"> { ${field} name: string }
type Books = BookV1;
type Book = Latest<Books, "Book">;
interface Shelf extends Version<"Shelf", "1.0.0"> { books: Book[]; top?: Latest<Books, "Book"> }
export const migrator = createMigrator<Books | Shelf>({});`,
  });
  const report = bumped(project.edit("name:", "title:"), { rename: ["name:title"] });
  expect(report.bumped.map(({ model }) => model)).toEqual(models);
  expect(project.bump().written).toBe(false);
  expect(tools.lock(project.options)).toMatchObject({ ok: true, changed: [] });
  const books = [{ ...(field && { v: 1 }), name: "Emma" }];
  expect(project.release().migrator.Shelf.migrate({ books }, { from })).toEqual({
    books: [{ ...mark, title: "Emma" }],
  });
});

test("a version field in a type that models share, beside an opaque field", () => {
  const project = released({
    "index.ts": `import { createMigrator, type Opaque, type Version } from "instar";
export class Id { hex() { return ""; } }
interface Meta { version: 1 }
interface A extends Version<"A", "1.0.0"> { meta: Meta; id: Opaque<Id> }
interface B extends Version<"B", "1.0.0"> { meta: Meta }
export const migrator = createMigrator<A | B>({});`,
  });
  bumped(project, { model: "A" });
  const { migrator, Id } = project.release();
  expect(migrator.A.migrate({ meta: { version: 1 }, id: new Id() })).toEqual({
    meta: { version: 2 },
    id: new Id(),
  });
  expect(project.edit("; id: Opaque<Id>", "").bump().manual.code).toContain("Opaque<ItsClass>");
});

test("types that come from values, and a constant that shares a model's name", () => {
  const project = released(`export const ROLES = ["a", "b"] as const;
export type UserV1 = { role: (typeof ROLES)[number] } & Version<"User", "1.0.0">;
export const UserV1 = { role: "a" };
export const migrator = createMigrator<UserV1>({});`);
  bumped(project.edit('"a", "b"', '"a"'));
  expect(project.read("index.ts")).toContain('type OldUserV1 = { role: "a" | "b" } &');
  const { migrator } = project.fill(() => '"a"').release();
  expect(migrator.User.migrate({ role: "b" }, { from })).toEqual({ role: "a" });
});

test("a helper that only an older version uses is restored where it stands", () => {
  const project = released(`interface Tag { name: string }
interface OldBody { tags: Record<string, readonly Tag[]> }
interface AV1 extends Version<"A", "1.0.0"> { body: OldBody }
interface AV2 extends Version<"A", "2.0.0"> { tag?: Tag }
export const migrator = createMigrator<AV1 | AV2>({ A: { "1.0.0 -> 2.0.0": () => ({}) } });`);
  bumped(project.edit("name: string", "name?: string"));
  expect(project.read("index.ts")).toContain("OldBody { tags: Record<string, readonly TagV2[]> }");
  project.release();
});

test("the frozen helpers of earlier bumps keep their names through later ones", () => {
  const project = released(`interface Base { id: string }
interface Circle extends Base { kind: "circle"; r: number }
interface Rect extends Base { kind: "rect"; w: number }
type Shape = Circle | Rect;
interface Doc extends Version<"Doc", "1.0.0"> { v: 1; shapes: Shape[] }
export const migrator = createMigrator<Doc>({});`);
  bumped(project.edit("r: number", "radius: number"), { rename: ["r:radius"] });
  tools.lock(project.options);
  bumped(project.edit("Base { id: string", 'Base { id: string; layer: "top"'));
  expect(project.read("index.ts")).not.toContain("Old");
  const shapes = [{ id: "a", kind: "circle", r: 1 }];
  expect(project.release().migrator.Doc.migrate({ v: 1, shapes })).toEqual({
    v: 3,
    shapes: [{ id: "a", kind: "circle", radius: 1, layer: "top" }],
  });
});

test("a child under Readonly is carried like any other", () => {
  const project = released(`interface Tag extends Version<"Tag", "1.0.0"> { name: string }
interface Post extends Version<"Post", "1.0.0"> { v: 1; tag: Readonly<Tag> }
export const migrator = createMigrator<Tag | Post>({});`);
  expect(bumped(project.edit("name: string", "name: string; on: true")).problems).toEqual([]);
  expect(project.read("index.ts")).toContain("tag: Readonly<TagV1>");
  const post = project.release().migrator.Post.migrate({ v: 1, tag: { name: "a" } });
  expect(post).toEqual({ v: 2, tag: { name: "a", on: true } });
});
