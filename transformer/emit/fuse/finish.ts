import { TRUE, array, code, type Code } from "../code/code.js";
import type { Walk } from "../../ir/plan.js";
import {
  UNDEFINED,
  fieldOf,
  membersOf,
  unionOf,
  type Container,
  type ObjectShape,
  type Shape,
} from "../../ir/shapes.js";
import { isProved, itemsOf, memberFor } from "./shapes.js";
import { giveUp } from "../../ir/expression.js";
import { isInherited, type Frame } from "./frame.js";
import type { Built, Input, Items, Value } from "./values.js";

/** Names the fused function that takes a valid `shape` through `walks` to a valid `target`. */
export type Fuse = (shape: Shape, walks: readonly Walk[], target: Shape) => Code;

/** Builds the result and validates it, without checking again what the input's check has proved. */
export class Finisher {
  constructor(
    private readonly frame: Frame,
    private readonly fuse: Fuse,
  ) {}

  finish(value: Value, target: Shape): Code {
    if (value.kind === "input" && value.walks.length > 0) return this.child(value, target);
    if (value.kind === "items" && value.walks.length > 0) return this.items(value, target);

    const member =
      value.kind === "built" || value.kind === "list" ? memberFor(value, target) : undefined;
    if (value.kind === "built" && member?.kind === "object" && member.indexes.length === 0) {
      return this.tagged(this.object(value, member), member);
    }
    const element = member && itemsOf(member);
    if (value.kind === "list" && element) {
      this.frame.make(value);
      return this.tagged(array(value.elements.map((each) => this.finish(each, element))), member);
    }

    const result = this.frame.render(value);
    if (isProved(value, target)) return result;
    const variable = this.frame.bind(result);
    this.frame.require(this.frame.checks.expression(target, variable));
    return variable;
  }

  private object(value: Built, target: ObjectShape): Code {
    const has = (key: string): boolean => value.entries.some((entry) => entry.key === key);
    const isShort = target.fields.some(
      ({ key, optional }) => isInherited(key) || (!optional && !has(key)),
    );
    if (isShort) giveUp();
    // Every key is a declared one, so none is an alias or another version's version field.
    return this.frame.object(value, ({ key, value }) => {
      const { shape, optional } = fieldOf(target, key) ?? giveUp();
      return this.finish(value, optional ? unionOf([shape, UNDEFINED]) : shape);
    });
  }

  private child({ source, walks }: Input, target: Shape): Code {
    const defined = unionOf(membersOf(target).filter((member) => member !== UNDEFINED));
    const call = code`${this.fuse(source.shape, walks, defined)}(${source.code}, depth)`;
    const isAbsent = source.optional && defined !== target && code`${source.code} === undefined`;
    const result = this.frame.bind(isAbsent ? code`${isAbsent} ? undefined : ${call}` : call);
    this.frame.require(code`${isAbsent && code`${isAbsent} || `}${result} !== undefined`);
    source.checked = true;
    return result;
  }

  private items(value: Items, target: Shape): Code {
    const { frame } = this;
    const { code: from, shape } = value.source;
    const member = memberFor(value, target) ?? giveUp();
    const fused = this.fuse(itemsOf(shape) ?? giveUp(), value.walks, itemsOf(member) ?? giveUp());
    if (
      [shape, member].some(
        (each) => each.kind === "object" && frame.checks.absentKeys(each).length > 0,
      )
    ) {
      giveUp();
    }
    frame.levels++;
    frame.require(frame.checks.exactKindTest(shape as Container, from));

    const isList = shape.kind === "list";
    const result = frame.bind(isList ? code`new Array(${from}.length)` : frame.out.copy(from));
    const loop = isList
      ? code`for (let key = 0; key < ${result}.length; key++)`
      : code`for (const key of Object.keys(${result}))`;
    frame.add(code`${loop} {
      const item = ${fused}(${from}[key], depth);
      if (item === undefined) return;
      ${result}[key] = item;
    }`);
    this.tagged(from, shape as Container);
    value.source.checked = true;
    return this.tagged(result, member);
  }

  private tagged(expression: Code, shape: Container): Code {
    const tags = this.frame.checks.tags(shape);
    if (tags === TRUE) return expression;
    const variable = this.frame.bind(expression);
    this.frame.require(code`((value) => ${tags})(${variable})`);
    return variable;
  }
}
