/** Random data for a program. `random` is a seeded `(count) => 0 … count - 1`. */

const STRAY_KEYS = ["stray", "7", "__proto__", "toString"];

/** Valid data. If `messy`, some objects have undeclared keys, another order or an `undefined`. */
export function dataFor(program, name, version, random, messy) {
  const some = (make, depth) => Array.from({ length: depth > 4 ? 0 : random(3) }, make);
  const rarely = () => messy && random(6) === 0;

  function object(fields, pin, depth, first = []) {
    const entries = [...first];
    for (const { key, type, optional } of fields) {
      if (!optional || random(3) > 0) entries.push([key, value(type, pin, depth + 1)]);
      else if (rarely()) entries.push([key, undefined]);
    }
    if (rarely()) entries.splice(random(entries.length + 1), 0, [STRAY_KEYS[random(4)], { a: 1 }]);
    return Object.fromEntries(rarely() ? entries.reverse() : entries);
  }

  function model(name, version, depth) {
    const { versions, pins } = program[name];
    const trail = ["trail", `${random(100)}:`];
    return object(versions[version], (child) => pins[child][version], depth, [trail]);
  }

  function value(type, pin, depth) {
    const inner = () => value(type.of, pin, depth + 1);
    const entry = (_, i) => [rarely() ? "__proto__" : `k${i}`, inner()];
    switch (type.kind) {
      case "string":
        return ["", "text"][random(2)];
      case "number":
        return [0, -0, 1.5][random(3)];
      case "boolean":
        return random(2) === 0;
      case "model":
        return model(type.name, pin(type.name), depth);
      case "nullable":
        return depth > 4 || random(3) === 0 ? null : inner();
      case "array":
        return some(inner, depth);
      case "set":
        return new Set(some(inner, depth));
      case "record":
        return Object.fromEntries(some(entry, depth));
      case "map":
        return new Map(some(entry, depth));
      case "generic":
        return { value: inner() };
      case "chain":
        return some(inner, depth).reduce((next, value) => ({ value, next }), { value: inner() });
      case "tuple":
        return type.items.map((item) => value(item, pin, depth + 1));
      case "object":
        return object(type.fields, pin, depth);
      case "union": {
        const tag = random(2);
        return object(type.members[tag], pin, depth, [["tag", tag]]);
      }
    }
  }

  return model(name, version, 0);
}

const WRONG_VALUES = [undefined, null, NaN, "text", 1, [], {}, new Map(), new Date(0)];

/** Changes one place in `data`, perhaps under a key that only a later version declares. */
export function spoil(data, random) {
  const holders = new Set([data]);
  for (const holder of holders) {
    const children =
      holder instanceof Map || holder instanceof Set ? holder : Object.values(holder);
    for (const child of children.values())
      if (child && typeof child === "object") holders.add(child);
  }
  const holder = [...holders][random(holders.size)];
  const wrong = structuredClone(WRONG_VALUES[random(WRONG_VALUES.length)]);
  if (holder instanceof Map) holder.set("k0", wrong);
  else if (holder instanceof Set) holder.add(wrong);
  else {
    const keys = [...Object.keys(holder), ...(Array.isArray(holder) ? [0] : ["n0", "n1"])];
    const key = keys[random(keys.length)];
    if (random(4) === 0) delete holder[key];
    else Object.defineProperty(holder, key, { value: wrong, enumerable: true });
  }
  return data;
}

/** Data for `withStoredForms`: most dates are text, and most fields `b` are under their alias. */
export function toStored(value, random) {
  const inner = (each) => toStored(each, random);
  if (typeof value === "boolean")
    return random(4) > 0 ? new Date(+value).toISOString() : new Date(+value);
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(inner);
  if (value instanceof Set) return new Set([...value].map(inner));
  if (value instanceof Map) return new Map([...value].map(([key, each]) => [key, inner(each)]));
  const keyFor = (key) => (key === "b" && random(4) > 0 ? "old_b" : key);
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [keyFor(key), inner(each)]));
}
