import Ajv from "ajv/dist/2020";
import { expect, test } from "vitest";
import { createProject, modelsOf, tools } from "../../support/tools-project";

test("a schema states repairs, and the constraints of keys", () => {
  const project = createProject(
    modelsOf([
      `on: boolean & tags.Default<true>;
      /** @fallback "a" */ mode: "a" | "b";
      /** @dropInvalid */ byId: Record<string & tags.MinLength<2>, number>`,
    ]),
  );
  const { files, warnings } = tools.schema({ ...project.options, out: project.path("out") });
  const schema = JSON.parse(project.read(`out/${files[0].name}`));
  expect(warnings).toEqual([]);
  expect(schema).toMatchObject({
    required: ["byId"],
    properties: {
      on: { default: true },
      mode: { default: "a", $comment: 'An invalid value is replaced with "a".' },
      byId: { $comment: "Invalid elements are dropped." },
    },
  });
  const validate = new Ajv({ strict: true }).compile(schema);
  const stored = [{ byId: { ab: 1 } }, { byId: { a: 1 } }, { byId: {}, mode: "c" }];
  expect(stored.map((data) => validate(data))).toEqual([true, false, false]);
});
