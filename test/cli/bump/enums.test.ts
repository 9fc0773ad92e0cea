import { expect, test } from "vitest";
import { bumped, released } from "./support";

const blanksOf = ({ problems }) => problems.map(({ message }) => message);

test.each([
  ["gains", "Low, Mid, Upper, High"],
  ["loses", "Low, High"],
])(
  "an enum with implicit numbers that %s a member is a blank wherever it is stored",
  (_, members) => {
    const project = released(`export enum Level { Low, Mid, High }
interface Task extends Version<"Task", "1.0.0"> {
  level: Level | null;
  list: Level[];
  counts: Partial<Record<Level, number>>;
  names: Map<Level, string>;
  event: { at: Level.Low } | { at: Level.High };
  same: Level.Low;
}
export const migrator = createMigrator<Task>({});`);
    const blanks = blanksOf(bumped(project.edit("Low, Mid, High", members)));
    const places = blanks.map(
      (text) => /Task\.(\S+): Level\S* is numbered by position/.exec(text)?.[1],
    );
    expect(places).toEqual(["level", "list[]", "counts", "names", "event"]);
  },
);

test("an enum with its numbers written out keeps its data", () => {
  const project = released(`export enum Level { Low = 0, High = 1 }
interface Task extends Version<"Task", "1.0.0"> { v: 1; level: Level }
export const migrator = createMigrator<Task>({});`);
  expect(blanksOf(bumped(project.edit("High = 1", "Mid = 2, High = 1")))).toEqual([]);
  expect(project.release().migrator.Task.migrate({ v: 1, level: 1 })).toEqual({ v: 2, level: 1 });
});

test("an enum from another file is imported so that a blank can name its members", () => {
  const project = released({
    "user.ts": `import type { Version } from "instar";
export enum Kind { Person = "person", Robot = "robot" }
export enum Role { Admin = "admin", Guest = "guest", Member = "member" }
export interface User extends Version<"User", "1.0.0"> { v: 1; role: Role }
`,
    "index.ts": `import { createMigrator } from "instar";
import type { User } from "./user.js";
export const migrator = createMigrator<User>({});
`,
  });
  project
    .edit('Guest = "guest", ', "", "user.ts")
    .edit("role: Role", "role: Role; kind: Kind.Person", "user.ts");
  bumped(project);
  const { User } = project.fill(() => "Role.Member").release().migrator;
  expect(User.migrate({ v: 1, role: "guest" })).toEqual({ v: 2, role: "member", kind: "person" });
});
