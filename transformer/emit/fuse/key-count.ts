import { array, code, quote, type Code } from "../code/code.js";
import type { Output } from "../code/output.js";

/** Comparing a key with each name in turn is quadratic, but the faster way up to about here. */
const MAX_UNROLLED = 8;

/**
 * An expression for the number of keys of `object`, if they are all among `keys` and in that order;
 * else -1. Engines run `for…in` from a cache, so it is the cheapest way to see undeclared keys.
 */
export function keyCount(out: Output, object: Code, keys: readonly string[]): Code {
  const declare = (write: (name: Code) => Code): Code =>
    out.declare("keys", JSON.stringify(keys), write);
  if (keys.length > MAX_UNROLLED) {
    const list = declare((name) => code`const ${name} = ${array(keys.map(quote))};`);
    return code`${out.helper("countKeys")}(${object}, ${list})`;
  }
  const place = keys.reduceRight(
    (later, key, index) => code`key === ${quote(key)} ? ${index + 1} : ${later}`,
    code`0`,
  );
  const count = declare(
    (name) => code`function ${name}(value) {
      let count = 0, last = 0;
      for (const key in value) {
        if (last >= (last = ${place})) return -1;
        count++;
      }
      return count;
    }`,
  );
  return code`${count}(${object})`;
}
