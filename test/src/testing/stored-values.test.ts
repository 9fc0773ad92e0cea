import { checkMigrations } from "instar/testing";
import { expect, test } from "vitest";
import { build } from "../../support/compile";
import { change, check } from "./support";

test("blobs, files and buffers are generated, and opaque values come from the samples", () => {
  const type = '[Blob, File, Buffer, import("instar").Opaque<RegExp>]';
  const { migrator } = build(change(type, type, "(doc) => doc"), {
    compilerOptions: { types: ["node"] },
  });
  const gap = { code: "cannot_generate", path: ["x", 3] };
  expect(checkMigrations(migrator, { seed: 1 }).failures).toMatchObject([gap, gap]);
  expect(checkMigrations(migrator, { seed: 1, samples: [/a/] }).failures).toEqual([]);
});

test("a step is given only values that pass the checks", () => {
  const failuresWith = (rule) =>
    check(
      change("number", "number & tags.Minimum<0>", "(doc) => doc", {
        options: `{ checks: { Doc: { "1.0.0": ({ x }) => ${rule} || "no" } } }`,
      }),
    ).failures.map(({ code }) => code);
  expect(failuresWith("x >= 0")).toEqual([]);
  expect(failuresWith("x === 1234.5")).toEqual(["cannot_generate"]);
});
