import { isObject, isPlain } from "../engine/values.js";

/** A deep copy of data. Instances of users' classes are shared, and never frozen. */
export function copyOf(value: unknown, { frozen = false } = {}): unknown {
  const ancestors = new Map<object, object>();

  function fill<Copy extends object>(source: object, copy: Copy, add: (copy: Copy) => void): Copy {
    ancestors.set(source, copy);
    add(copy);
    ancestors.delete(source);
    return frozen ? Object.freeze(copy) : copy;
  }

  function visit(source: unknown): unknown {
    if (!isObject(source)) return source;
    if (ancestors.has(source)) return ancestors.get(source);
    if (source instanceof Date) return new Date(+source);
    if (source instanceof ArrayBuffer) return source.slice(0);
    // A Node `Buffer` has a `slice` of its own, which does not copy.
    if (isTypedArray(source)) return Uint8Array.prototype.slice.call(source);
    if (Array.isArray(source)) {
      return fill(source, [] as unknown[], (copy) => source.forEach((x) => copy.push(visit(x))));
    }
    if (source instanceof Set) {
      return fill(source, new Set(), (copy) => source.forEach((x) => copy.add(visit(x))));
    }
    if (source instanceof Map) {
      return fill(source, new Map(), (copy) => {
        source.forEach((x, key) => copy.set(visit(key), visit(x)));
      });
    }
    if (!isPlain(source)) return source;
    return fill(source, { ...source }, (copy) => {
      for (const key of Object.keys(copy)) copy[key] = visit(copy[key]);
    });
  }

  return visit(value);
}

export function isTypedArray(value: unknown): boolean {
  return ArrayBuffer.isView(value) && !(value instanceof DataView);
}
