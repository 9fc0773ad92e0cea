import type { Field } from "../../ir/shapes.js";
import { array, code, or, quote, type Code } from "../code/code.js";
import type { Output } from "../code/output.js";

/** Comparing a key with each name in turn is quadratic, but the faster way up to about here. */
const MAX_UNROLLED = 8;

/** After an object whose keys are out of order, this many more are taken to be so without a look. */
const SKIPPED = 32;

/**
 * An expression for the number of keys of `object`, if they are all among `fields` and in that order;
 * else -1. Engines run `for…in` from a cache, so it is the cheapest way to see undeclared keys.
 * Where `strips` is true at run time, a short list passes over those. -1 is always a safe answer: it
 * only leads to the slower way of building the same object.
 */
export function keyCount(
  out: Output,
  object: Code,
  fields: readonly Field[],
  strips: Code | false,
): Code {
  const keys = fields.map(({ key }) => key);
  const names = fields.map(({ key, alias }) => (alias === undefined ? [key] : [key, alias]));
  // Once it has all the keys, those that follow can only be ones to strip.
  const stopsEarly = strips && fields.every(({ optional, alias }) => !optional && !alias);
  const signature = JSON.stringify([names, Boolean(strips), stopsEarly]);
  const declare = (write: (name: Code) => Code): Code => out.declare("keys", signature, write);
  if (keys.length > MAX_UNROLLED) {
    const list = declare((name) => code`const ${name} = ${array(keys.map(quote))};`);
    return code`${out.helper("countKeys")}(${object}, ${list})`;
  }
  const place = names.reduceRight(
    (later, own, index) =>
      code`${or(own.map((key) => code`key === ${quote(key)}`))} ? ${index + 1} : ${later}`,
    code`0`,
  );
  const skips =
    keys.length > 2 && out.declare("skips", signature, (name) => code`let ${name} = 0;`);
  const count = declare(
    (name) => code`function ${name}(value${strips && code`, strips`}) {
      let count = 0, last = 0;
      for (const key in value) {
        const place = ${place};
        ${strips && code`if (place === 0 && strips) continue;`}
        if (place <= last) return ${skips && code`${skips} = ${SKIPPED}, `}-1;
        last = place;
        count++;
        ${stopsEarly && code`if (count === ${keys.length} && strips) break;`}
      }
      return count;
    }`,
  );
  const call = code`${count}(${object}${strips && code`, ${strips}`})`;
  return skips ? code`(${skips} > 0 ? (${skips}--, -1) : ${call})` : call;
}
