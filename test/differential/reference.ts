const sizeOf = (text) => text.length * 2;

/** The rules of a migration, as naively as they can be written. It shares no code with instar. */
export function createReference(program) {
  const log = [];

  function migrate(name, from, to, value) {
    const { versions, steps, pins } = program[name];
    for (let i = from; i < to; i++) {
      const result = new Function("log", "sizeOf", `return ${steps[i]}`)(log, sizeOf)(value);
      const child = (name, value) => migrate(name, pins[name][i], pins[name][i + 1], value);
      value = object(versions[i + 1], result, child);
    }
    return value;
  }

  function object(fields, value, child) {
    const next = { ...value };
    for (const { key, type } of fields) {
      if (value[key] !== undefined) next[key] = walk(type, value[key], child);
    }
    return next;
  }

  function walk(type, value, child) {
    const inner = (each) => walk(type.of, each, child);
    const entry = ([key, each]) => [key, inner(each)];
    switch (type.kind) {
      case "model":
        return child(type.name, value);
      case "nullable":
        return value === null ? null : inner(value);
      case "array":
        return value.map(inner);
      case "set":
        return new Set([...value].map(inner));
      case "record":
        return Object.fromEntries(Object.entries(value).map(entry));
      case "map":
        return new Map([...value].map(entry));
      case "generic":
        return { value: inner(value.value) };
      case "chain":
        return {
          value: inner(value.value),
          ...(value.next && { next: walk(type, value.next, child) }),
        };
      case "tuple":
        return type.items.map((item, i) => walk(item, value[i], child));
      case "object":
        return object(type.fields, value, child);
      case "union":
        return object(type.members[value.tag], value, child);
      default:
        return value;
    }
  }

  return { migrate, log };
}
