import type { Shape } from "../../ir/shapes.js";
import type { Checks } from "../checks/checks.js";
import { code, type Code } from "../code/code.js";
import type { Output } from "../code/output.js";

/** What the parts of a reader are written with. */
export interface ReaderContext {
  readonly out: Output;
  readonly checks: Checks;
  readonly layoutOf: (shape: Shape) => Code;
  /** Whether the shape has more to it than a check: a container or a date. */
  readonly isRead: (shape: Shape) => boolean;
  /** An expression that is true if `variable` is valid, and sets it to what is read from it. */
  readonly read: (shape: Shape, variable: Code, dropsInvalid?: boolean) => Code;
}

/** A statement that leaves `value` to the interpreter. */
export function byLayout(
  { out, layoutOf }: ReaderContext,
  shape: Shape,
  isChild: boolean,
  dropsInvalid = false,
): Code {
  // The interpreter learns of `@dropInvalid` from the field, which it would not see from here.
  if (dropsInvalid) return code`return void (reading.abandoned = true);`;
  const place = isChild ? code`true` : code`false`;
  return code`return ${out.helper("readByLayout")}(value, depth, reading, ${layoutOf(shape)}, ${place});`;
}

/** Puts a child's key on the notes that reading it has made. */
export function locate({ out }: ReaderContext, key: Code, slot: Code): Code {
  return code`if (notes.length > noted) noted = ${out.helper("locate")}(reading, noted, ${key}, ${slot});`;
}

/** A statement that returns, unless the invalid `stored` may be repaired. */
export function discard(
  { out, layoutOf }: ReaderContext,
  shape: Shape,
  stored: Code,
  kind: Code,
): Code {
  return code`if (!${out.helper("discard")}(${stored}, depth, reading, ${layoutOf(shape)}, noted, ${kind})) return;`;
}

/** Statements that read `value[key]` as `item` and then run `keep`, unless it is dropped. */
export function readElement(
  context: ReaderContext,
  shape: Shape,
  { key, slot, keep }: { key: Code; slot: Code; keep: Code },
  dropsInvalid: boolean,
): Code {
  const test = context.read(shape, code`item`);
  const located = (dropsInvalid || context.isRead(shape)) && locate(context, key, slot);
  const otherwise = dropsInvalid
    ? discard(context, shape, code`value[${key}]`, code`"drop_invalid"`)
    : code`return;`;
  return code`let item = value[${key}];
    if (${test}) ${keep}
    else ${otherwise}
    ${located}`;
}
