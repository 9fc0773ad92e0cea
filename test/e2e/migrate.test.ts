import { expect, test } from "vitest";
import { sample } from "../support/docs";
import { createProject } from "./project";

test("the manual's example runs in a TypeScript 7 project that was never built", () => {
  const project = createProject({
    "package.json": { type: "module" },
    "models.ts": sample("docs/cli.md", "models.ts"),
    "users.jsonl": sample("docs/cli.md", "users.jsonl"),
  });
  project.install("typescript@7");
  project.run("npx tsc --init");
  project.run(sample("docs/cli.md", "migrate.sh"));
  expect(project.read("users.jsonl")).toBe(sample("docs/cli.md", "migrated.jsonl"));
  expect(project.attempt("npx instar validate users.jsonl --model User").output).toContain(
    "2 valid User records in 1 file.",
  );
});
