import { existsSync, readdirSync } from "node:fs";
import Ajv from "ajv/dist/2020";
import addFormats from "ajv-formats";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { build } from "../../support/compile";
import { ISO, SAMPLES, SOURCE } from "./models";
import { createProject, modelsOf, tools } from "../../support/tools-project";

const project = createProject(SOURCE);
const { migrator } = build(SOURCE);

const VALUES = [
  ...[null, true, false, 0, 1, 2, 3, -1, 1.5, 12, 150, 2 ** 31, -(2 ** 31), 2 ** 32 + 2],
  ...["", "a", "A", "é", "longer", "x", "guest", "code", "group", "2px", "1px", "a@b.c", "a b"],
  ...[ISO, "2020-01-02", "2020-01-02T03:04:05Z", "2020-02-30T00:00:00.000Z"],
  ...["2020-01-02T24:00:00.000Z", "2016-12-31T23:59:60.000Z"],
  ...[[], {}, [1], ["a"], [1, 2], { a: 1 }, { a: "a" }, { name: "a" }, { street: "a" }],
];
const KEYS = [
  "v",
  "a",
  "none",
  "toString",
  "__proto__",
  "x-b",
  "n2",
  "2",
  "1e3",
  "~version",
  "home",
];

/** A change at one place of a value: `at` picks the place. */
const mutation = fc.record({
  at: fc.nat(),
  action: fc.constantFrom("replace", "replace", "remove", "add"),
  key: fc.constantFrom(...KEYS),
  value: fc.constantFrom(...VALUES),
});

function mutate(sample, mutations) {
  const holder = JSON.parse(JSON.stringify({ root: sample }));
  const placesIn = (parent) =>
    Object.entries(parent).flatMap(([key, child]) => [
      [parent, key],
      ...(typeof child === "object" && child !== null ? placesIn(child) : []),
    ]);
  const put = (parent, key, value) =>
    Object.defineProperty(parent, key, {
      value: structuredClone(value),
      enumerable: true,
      configurable: true,
      writable: true,
    });
  for (const { at, action, key, value } of mutations) {
    const places = placesIn(holder);
    const [parent, slot] = places[at % places.length];
    if (action === "replace" || parent === holder) put(parent, slot, value);
    else if (Array.isArray(parent))
      parent.splice(slot, ...(action === "add" ? [0, structuredClone(value)] : [1]));
    else if (action === "add") put(parent, key, value);
    else delete parent[slot];
  }
  return holder.root;
}

const MODES = {
  embedded: {},
  separate: { separate: true },
  "separate, with an absolute template": {
    separate: true,
    refTemplate: "https://example.com/{model}/{version}",
  },
  "embedded, with a relative template": { refTemplate: "./{model}_v{version}.json" },
};

describe.each(Object.entries(MODES))("Ajv, given the files (%s)", (mode, options) => {
  const verdicts = {};

  beforeAll(() => {
    const { files, warnings } = tools.schema({
      ...project.options,
      ...options,
      out: project.path(mode),
    });
    expect(warnings).toEqual([]);
    const schemas = files.map(({ name }) => JSON.parse(project.read(`${mode}/${name}`)));
    // Ajv's own taste forbids tuples that may be shorter or longer.
    const strictness = { strict: true, strictTuples: false };
    // Without these, Ajv takes an inherited `toString` for data, and overlooks a missing key "".
    const exactness = { ownProperties: true, allErrors: true };
    const ajv = addFormats(new Ajv({ ...strictness, ...exactness })).addSchema(schemas);
    for (const [index, { model, version }] of files.entries()) {
      const validate = ajv.getSchema(schemas[index].$id);
      verdicts[`${model} ${version}`] = (data) => ({
        ajv: validate(data),
        instar: migrator[model].validate(data, version).ok,
      });
    }
  });

  test.each(Object.keys(SAMPLES))("agrees with the validator of %s", (name) => {
    expect(verdicts[name](SAMPLES[name])).toEqual({ ajv: true, instar: true });
    const seen = { true: 0, false: 0 };
    const agrees = fc.property(fc.array(mutation, { minLength: 1, maxLength: 2 }), (mutations) => {
      const data = mutate(SAMPLES[name], mutations);
      const { ajv, instar } = verdicts[name](data);
      seen[instar]++;
      if (ajv !== instar) throw new Error(`Ajv says ${ajv} of ${JSON.stringify(data)}`);
    });
    fc.assert(agrees, { seed: Object.keys(MODES).indexOf(mode) + 1, numRuns: 600 });
    expect(Math.min(seen.true, seen.false)).toBeGreaterThan(20);
  });

  test.each([
    ["Address 1.0.0", { street: "a", street_name: "a" }, true],
    ["Address 1.0.0", { street: "a", street_name: 1 }, false],
    ["Address 1.0.0", {}, false],
    ["Address 1.0.0", { street: "a", resident: { name: "a", v: 2 } }, false],
    ["User 2.0.0", { v: 2, name: "a", since: "2020-01-02 03:04:05+01" }, true],
    ["User 2.0.0", { v: 2, name: "a", since: "2020-01-02T03:04:05" }, false],
    ["User 2.0.0", { v: 2, name: "a", owes: [{ cents: 2 ** 31 }] }, false],
    ["User 2.0.0", { v: 2, name: "a", boss: { v: 2, name: "a", boss: { v: 2 } } }, false],
    ["Cell 1.0.0", { kind: "group", cells: [], first: { kind: "group", cells: [] } }, false],
  ])("and the validator of %s say of %j: %s", (name, data, valid) => {
    expect(verdicts[name](data)).toEqual({ ajv: valid, instar: valid });
  });
});

describe("the files", () => {
  const read = (mode, name) => JSON.parse(project.read(`${mode}/${name}.json`));

  test("have names that are safe everywhere, and no brand", () => {
    const names = readdirSync(project.path("embedded")).sort();
    expect(names).toEqual([
      "Address_v1_0_0.json",
      "Cell_v1_0_0.json",
      "Deep_v1_0_0.json",
      "Rules_v1_0_0.json",
      "User_v1_0_0.json",
      "User_v2_0_0.json",
      "_._Path_v1_0_0.json",
      "_shop_Мoney_v1_0_0.json",
      "con_Keys_v1_0_0.json",
    ]);
    expect(names.map((name) => project.read(`embedded/${name}`)).join()).not.toContain("~version");
  });

  test("carry descriptions, aliases and annotations", () => {
    const street = {
      description: "Without the number.",
      type: "string",
      minLength: 1,
      maxLength: 5,
    };
    expect(read("embedded", "Address_v1_0_0")).toMatchObject({
      $schema: "https://json-schema.org/draft/2020-12/schema",
      $id: "Address_v1_0_0.json",
      title: "Address 1.0.0",
      description: "A place to send things to.",
      properties: { street_name: street, street },
    });
    expect(read("embedded", "Rules_v1_0_0").properties).toMatchObject({
      id: { format: "uuid", examples: ["x"] },
      age: { type: "integer", minimum: 1, default: 1 },
    });
  });

  test.each([
    ["embedded", "#/$defs/Address_v1_0_0", "_shop_%D0%9Coney_v1_0_0.json"],
    ["separate", "Address_v1_0_0.json", "_shop_%D0%9Coney_v1_0_0.json"],
    [
      "separate, with an absolute template",
      "https://example.com/Address/1_0_0",
      "https://example.com/_shop_%D0%9Coney/1_0_0",
    ],
  ])("%s, refer to a nested model as %s, and to one tagged @ref as %s", (mode, nested, tagged) => {
    const { home, owes } = read(mode, "User_v2_0_0").properties;
    expect([home.anyOf[0].$ref, owes.items.$ref]).toEqual([nested, tagged]);
  });
});

describe("the command", () => {
  const mixed = createProject(
    modelsOf(
      [
        "a: Map<string, 1>; b?: { c: (bigint | null)[] }; d: Set<1>; e: Uint8Array",
        `a: number & Odd; b: [...string[], 1]; c: Record<string & tags.Format<"uuid">, 1>;
          d: string & tags.Pattern<"a{">; nested: M2`,
        "a: string",
      ],
      `type Odd = tags.TagBase<{ target: "number"; kind: "odd"; value: true; validate: "$input % 2" }>;`,
    ),
  );

  test("refuses what JSON cannot hold, and writes nothing", () => {
    expect(mixed.spawn("schema", "--out", "out")).toEqual({
      status: 1,
      stdout: "",
      stderr: `M0 1.0.0, at a: JSON cannot hold Map<string, 1>, so it has no JSON Schema.
M0 1.0.0, at b.c[]: JSON cannot hold bigint, so it has no JSON Schema.
M0 1.0.0, at d: JSON cannot hold Set<1>, so it has no JSON Schema.
M0 1.0.0, at e: JSON cannot hold Uint8Array, so it has no JSON Schema.
Name the models that JSON can hold with --model.
`,
    });
    expect(existsSync(mixed.path("out"))).toBe(false);
  });

  test("writes the named models and those they refer to, and warns of what a schema cannot say", async () => {
    expect(await mixed.run("schema", "--out", "out/deep", "--model", "M1", "--separate")).toEqual({
      status: 0,
      stdout: "",
      stderr: `warning: M1 1.0.0, at a: JSON Schema has no way to say Odd<true>, so the schema accepts more.
warning: M1 1.0.0, at b: the schema does not check the order of the last elements.
warning: M1 1.0.0, at d: JSON Schema has no way to say Pattern<"a{">, so the schema accepts more.
Wrote 2 schemas to out/deep.
`,
    });
    expect(readdirSync(mixed.path("out/deep"))).toEqual(["M1_v1_0_0.json", "M2_v1_0_0.json"]);
  });

  test.each(["{model}.json", "{model}/{version}/{file}"])(
    "refuses the template %s",
    (refTemplate) => {
      expect(() => tools.schema({ refTemplate })).toThrow(
        "A ref template needs {model} and {version}, and no other placeholder",
      );
    },
  );

  test("says so if the folder cannot be made", () => {
    const options = { ...mixed.options, models: ["M2"], out: mixed.path("index.ts") };
    expect(() => tools.schema(options)).toThrow(/^Cannot write the schemas to .*index.ts: EEXIST/);
  });

  test("refuses names that would share a file, or are too long for one", () => {
    const long = "x".repeat(250);
    const { options } = createProject(`
      interface A extends Version<"a/b", "1.0.0"> {}
      interface B extends Version<"A:b", "1.0.0"> {}
      interface C extends Version<"${long}", "1.0.0"> {}
      createMigrator<A | B | C>({});`);
    expect(() => tools.schema(options)).toThrow(
      "The schemas of A:b 1.0.0 and a/b 1.0.0 would share the file a_b_v1_0_0.json. Rename one",
    );
    expect(() => tools.schema({ ...options, models: [long] })).toThrow("too long for a file");
  });
});
