/** Random programs, as plain descriptions and as source. */
import fc from "fast-check";

export const VERSIONS = ["1.0.0", "2.0.0", "3.0.0"];

/** Each model may nest the ones before it, and the last two may nest themselves and each other. */
const NAMES = ["Leaf", "Branch", "Root"];

/** Some steps call it. */
const HELPER = "function sizeOf(text: string) { return text.length * 2; }";

const PRIMITIVES = ["string", "number", "boolean"];

function types(models, depth) {
  const primitive = fc.constantFrom(...PRIMITIVES).map((kind) => ({ kind }));
  const model = models.map((name) => fc.constant({ kind: "model", name }));
  const simple = fc.oneof(primitive, ...model, ...model);
  if (depth === 0) return simple;
  const of = types(models, depth - 1);
  const wrappers = ["array", "array", "nullable", "record", "map", "set", "generic", "chain"];
  return fc.oneof(
    { weight: 4, arbitrary: simple },
    { weight: 6, arbitrary: fc.record({ kind: fc.constantFrom(...wrappers), of }) },
    fc.tuple(of, of).map((items) => ({ kind: "tuple", items })),
    fields(of).map((fields) => ({ kind: "object", fields })),
    fc.tuple(fields(of), fields(of)).map((members) => ({ kind: "union", members })),
  );
}

function fields(type) {
  const optional = fc.constantFrom(false, false, true);
  return fc
    .array(fc.record({ type, optional }), { minLength: 1, maxLength: 4 })
    .map((list) => list.map((field, index) => ({ ...field, key: "abcd"[index] })));
}

const required = (key, type) => ({ key, type, optional: false });
const NUMBER = { kind: "number" };

/** What a `filter` asks of an element of each kind. */
const TESTS = {
  model: "sizeOf(each.trail) % 4 === 0",
  union: "each.tag === 0",
  number: "each % 2 === 0",
  array: "each.length > 1",
  object: "Object.keys(each).length % 2 === 0",
};

/**
 * What a step may do with the field `f`, the `rest` and a `fresh` key: its parameter, its result,
 * and the result's fields. `v` is always the rest.
 */
const EDITS = {
  add: (f, rest, fresh, all) => ["v", `...v, ${fresh}: 1`, [...all, required(fresh, NUMBER)]],
  prepend: (f, rest, fresh, all) => ["v", `${fresh}: 1, ...v`, [required(fresh, NUMBER), ...all]],
  drop: (f, rest) => [`{ ${f.key}, ...v }`, "...v", rest],
  rename: (f, rest, fresh) => [
    `{ ${f.key}, ...v }`,
    `...v, ${fresh}: ${f.key}`,
    [...rest, { ...f, key: fresh }],
  ],
  copy: (f, rest, fresh, all) => [
    "v",
    `...v, ${fresh}: v.${f.key}`,
    [...all, { ...f, key: fresh }],
  ],
  nest: (f, rest) => [
    `{ ${f.key}, ...v }`,
    `${f.key}: { ${f.key} }, ...v`,
    [required(f.key, { kind: "object", fields: [f] }), ...rest],
  ],
  list: (f, rest) => [
    `{ ${f.key}, ...v }`,
    `...v, ${f.key}: ${f.optional ? `${f.key} === undefined ? [] : ` : ""}[${f.key}]`,
    [...rest, required(f.key, { kind: "array", of: f.type })],
  ],
  fill: (f, rest) => [
    "v",
    `...v, ${f.key}: v.${f.key} ?? null`,
    [...rest, required(f.key, { kind: "nullable", of: f.type })],
  ],
  helper: (f, rest, fresh, all) => [
    "v",
    `...v, ${fresh}: sizeOf(v.trail)`,
    [...all, required(fresh, NUMBER)],
  ],
  filter: (f, rest, fresh, all) => [
    "v",
    f.type.kind === "array" && !f.optional
      ? `...v, ${f.key}: v.${f.key}.filter((_, i) => i !== 1)`
      : "...v",
    all,
  ],
  select: (f, rest, fresh, all) => [
    "v",
    f.type.kind === "array" && !f.optional
      ? `...v, ${f.key}: v.${f.key}.filter((each) => ${TESTS[f.type.of.kind] ?? "each !== null"})`
      : "...v",
    all,
  ],
  annotate: (f, rest, fresh, all) =>
    f.type.kind === "array" && f.type.of.kind === "object" && !f.optional
      ? [
          "v",
          `...v, ${f.key}: v.${f.key}.map((each) => ({ ${fresh}: 1, ...each }))`,
          all.map((each) =>
            each === f
              ? {
                  ...f,
                  type: {
                    kind: "array",
                    of: { kind: "object", fields: [required(fresh, NUMBER), ...f.type.of.fields] },
                  },
                }
              : each,
          ),
        ]
      : ["v", "...v", all],
  rebuild: (f, rest, fresh, all) => ["v", all.map(({ key }) => `${key}: v.${key}`).join(", "), all],
};

/** A step marks its value's `trail`, which shows that it ran once. An impure one logs too. */
function stepOf(name, before, { edit, pick, impure }, index) {
  const f = before[pick % before.length];
  if (edit === "keep" || !f) return { code: "(v) => v", after: before };
  const rest = before.filter((field) => field !== f);
  const [parameter, parts, after] = EDITS[edit](f, rest, `n${index}`, before);
  const result = `({ ${parts}, trail: v.trail + "${index}" })`;
  const body = impure ? `{ log.push("${name} " + v.trail); return ${result}; }` : result;
  return { code: `(${parameter}) => ${body}`, after };
}

function model(name, isPure, editNames) {
  const earlier = NAMES.slice(0, NAMES.indexOf(name));
  const edits = fc.record({
    edit: fc.constantFrom(...editNames),
    pick: fc.nat(7),
    impure: isPure ? fc.constant(false) : fc.boolean(),
  });
  const loop = fc.record({
    kind: fc.constantFrom("array", "nullable", "record"),
    of: fc.constantFrom("Branch", "Root").map((name) => ({ kind: "model", name })),
  });
  // Per version of this model, the version of a child: it may stay put, or cross two at once.
  const pins = fc.constantFrom([0, 1, 2], [0, 1, 2], [0, 0, 2], [0, 2, 2], [1, 1, 2], [0, 1, 1]);
  return fc
    .record({
      first: fields(types(earlier, earlier.length > 0 ? 2 : 1)),
      loop: earlier.length > 0 ? fc.option(loop, { freq: 2 }) : fc.constant(null),
      edits: fc.tuple(edits, edits),
      pins: fc.record(Object.fromEntries(NAMES.map((each) => [each, pins]))),
    })
    .map(({ first, loop, edits, pins }) => {
      const versions = [loop ? [...first, required("more", loop)] : first];
      const steps = edits.map((edit, index) => {
        const { code, after } = stepOf(name, versions[index], edit, index);
        versions.push(after);
        return code;
      });
      return { versions, steps, pins };
    });
}

/** `{ [name]: { versions, steps, pins } }`, where a version is a list of fields. */
function programOf(isPure, editNames) {
  return fc.record(Object.fromEntries(NAMES.map((n) => [n, model(n, isPure, editNames)])));
}

export const programs = fc
  .constantFrom(true, true, false)
  .chain((isPure) => programOf(isPure, ["keep", "select", "select", ...Object.keys(EDITS)]));

/** Pure programs, in which most steps drop a field or some of its items. */
export const droppingPrograms = programOf(true, ["drop", "drop", "select", "select", "rename"]);

function print(type, version) {
  const of = type.of && print(type.of, version);
  const object = (fields, more = "") => `{ ${more}${printFields(fields, version)} }`;
  switch (type.kind) {
    case "model":
      return `${type.name}V${version(type.name)}`;
    case "array":
      return `(${of})[]`;
    case "nullable":
      return `${of} | null`;
    case "record":
      return `Record<string, ${of}>`;
    case "map":
      return `Map<string, ${of}>`;
    case "set":
      return `Set<${of}>`;
    case "generic":
      return `Generic<${of}>`;
    case "chain":
      return `Chain<${of}>`;
    case "tuple":
      return `[${type.items.map((item) => print(item, version)).join(", ")}]`;
    case "object":
      return object(type.fields);
    case "union":
      return type.members.map((fields, i) => object(fields, `tag: ${i}; `)).join(" | ");
    default:
      return type.kind;
  }
}

function printFields(fields, version) {
  return fields
    .map(({ key, optional, type }) => `${key}${optional ? "?" : ""}: ${print(type, version)}`)
    .join("; ");
}

export function sourceOf(program, options = {}) {
  const models = Object.entries(program);
  const interfaces = models.flatMap(([name, { versions, pins }]) =>
    versions.map((fields, i) => {
      const body = printFields(fields, (child) => pins[child][i]);
      return `interface ${name}V${i} extends Version<"${name}", "${VERSIONS[i]}"> { trail: string; ${body} }`;
    }),
  );
  const names = models.flatMap(([name]) => VERSIONS.map((_, i) => `${name}V${i}`));
  const tables = models.map(([name, { steps }]) => {
    const rows = steps.map((code, i) => `"${VERSIONS[i]} -> ${VERSIONS[i + 1]}": ${code},`);
    return `${name}: {\n${rows.join("\n")}\n},`;
  });
  return [
    "interface Generic<T> { value: T }",
    "interface Chain<T> { value: T; next?: Chain<T> }",
    HELPER,
    ...interfaces,
    "export const log: string[] = [];",
    `export const migrator = createMigrator<${names.join(" | ")}>({`,
    ...tables,
    `}, ${JSON.stringify(options)});`,
  ].join("\n");
}

/** The same program, with a `Date` for each boolean and an alias on each field `b`. */
export function withStoredForms(source) {
  return source.replace(/^interface \w+V\d .*/gm, (declaration) =>
    declaration
      .replaceAll("boolean", "Date")
      .replace(/(?<=[{;] )b(?=\??:)/g, "\n/** @alias old_b */\nb"),
  );
}

/** The same program, where a step throws for about one value in ten. */
export function withFailures(source) {
  const helper = `function mark(trail: string, step: string) {
    if (parseInt(trail) % 10 === Number(step)) throw new Error(trail);
    return trail + step;
  }`;
  return `${helper}\n${source.replace(/v\.trail \+ ("\d")/g, "mark(v.trail, $1)")}`;
}
