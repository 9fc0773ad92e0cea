import { expect, test } from "vitest";
import { createProject, modelsOf, tools } from "../../support/tools-project";

test("a schema has the titles and descriptions of tags.Constant, each where it is written", () => {
  const one = 'tags.Constant<1, { title: "One"; description: "The first" }>';
  const project = createProject(
    modelsOf([
      `one: ${one}; plain: 1; some: (${one} | 2 | 3 | null)[]; pair: [1, ${one}];
      byId: Record<string, ${one}>; on: tags.Constant<true, { title: "Yes" }> | false`,
    ]),
  );
  const { files } = tools.schema({ ...project.options, out: project.path("out") });
  const { properties } = JSON.parse(project.read(`out/${files[0].name}`));
  const plain = { type: "number", const: 1 };
  const titled = { ...plain, title: "One", description: "The first" };

  expect([properties.one, properties.plain]).toEqual([titled, plain]);
  expect(properties.some.items.anyOf).toEqual([
    titled,
    { type: "number", enum: [2, 3] },
    { type: "null" },
  ]);
  expect(properties.pair.prefixItems).toEqual([plain, titled]);
  expect(properties.byId.additionalProperties).toEqual(titled);
  expect(properties.on.anyOf).toEqual([
    { type: "boolean", const: true, title: "Yes" },
    { type: "boolean", const: false },
  ]);
});
