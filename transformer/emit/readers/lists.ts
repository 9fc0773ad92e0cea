import type { ListShape, Shape } from "../../ir/shapes.js";
import { code, type Code } from "../code/code.js";
import { readElement, type ReaderContext } from "./context.js";

/** Statements that read the list `value` into `next`, which is `value` if nothing has to change. */
export function readList(context: ReaderContext, shape: ListShape, dropsInvalid: boolean): Code {
  const { head, rest, tail, minLength } = shape;
  const element = (type: Shape, key: Code): Code => {
    const [slot, keep] = dropsInvalid
      ? [code`next.length - 1`, code`next.push(item);`]
      : [key, code`{ if (item !== next[${key}]) (next[${key}] = item), (changed = true); }`];
    return code`{\n${readElement(context, type, { key, slot, keep }, dropsInvalid)}\n}`;
  };
  const end = code`value.length${tail.length > 0 && code` - ${tail.length}`}`;
  return code`${[
    code`if (!Array.isArray(value)) return;`,
    minLength > 0 && code`if (value.length < ${minLength}) return;`,
    !rest && code`if (value.length > ${head.length}) return;`,
    dropsInvalid ? code`const next = [];` : code`let next = [...value], changed = reading.copies;`,
    head.map((each, i) => code`if (value.length > ${i}) ${element(each, code`${i}`)}`),
    rest && code`for (let i = ${head.length}; i < ${end}; i++) ${element(rest, code`i`)}`,
    tail.map((each, i) => element(each, code`value.length - ${tail.length - i}`)),
    !dropsInvalid && code`if (!changed && notes.length === first) next = value;`,
  ]}`;
}
