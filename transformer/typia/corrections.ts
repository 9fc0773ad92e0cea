/** Where typia's own checks give wrong answers. A tag keeps typia's text, by which the lock knows it. */
import type { Tag } from "../ir/shapes.js";

/** All that typia's scripts are made of: numbers, operators, and these words. */
const TYPIA_WORDS =
  /\$input(?:\.length)?|\$importInternal\("\w+"\)|RegExp\("(?:[^"\\]|\\.)*"\)\.test|BigInt|Math\.floor|true|\d[\w.]*/g;

export function isTypiaScript({ validate = "" }: Tag): boolean {
  return /^[\s()<=%&+.-]*$/.test(validate.replace(TYPIA_WORDS, ""));
}

const BIGINT_RANGES: Readonly<Record<string, readonly [bigint, bigint]>> = {
  int32: [-(2n ** 31n), 2n ** 31n - 1n],
  uint32: [0n, 2n ** 32n - 1n],
  int64: [-(2n ** 63n), 2n ** 63n - 1n],
  uint64: [0n, 2n ** 64n - 1n],
};

export function correctedScript(tag: Tag, target: string): string {
  const { kind, value, validate = "true" } = tag;
  if (!isTypiaScript(tag)) return validate;
  if (target === "bigint") {
    const range = kind === "type" ? BIGINT_RANGES[String(value)] : undefined;
    const script = range ? `${range[0]} <= $input && $input <= ${range[1]}` : validate;
    // As a number literal, a bound past 2^53 would be rounded.
    return script.replace(/BigInt\((-?\d+)\)|(?<![\w.+-])(-?\d+)n?(?![\w.])/g, 'BigInt("$1$2")');
  }
  if (kind === "type" && value === "float") return '$importInternal("isTypeFloat")($input)';
  const isFraction = kind === "multipleOf" && typeof value === "number" && !Number.isInteger(value);
  return isFraction ? `$importInternal("isMultipleOf")($input, ${value})` : validate;
}
