import { expect, test } from "vitest";
import { USERS, project } from "../migrate/project";

test("a command's file is written though the rename is refused at first", async () => {
  const { run, read, list } = project({
    "models.ts": USERS,
    "scanner.cjs": `
      const fs = require("fs");
      const rename = fs.renameSync;
      let refusals = 3;
      fs.renameSync = (from, to) => {
        if (refusals-- <= 0) return rename(from, to);
        throw Object.assign(new Error("EBUSY"), { code: "EBUSY", syscall: "rename" });
      };`,
  });
  const before = list();
  const shell = 'NODE_OPTIONS="-r ./scanner.cjs" "$@"';
  expect(await run("lock", { shell })).toMatchObject({ status: 0 });
  expect(read("instar.lock.json")).toContain("User");
  expect(list()).toEqual([...before, "instar.lock.json"].sort());
});
