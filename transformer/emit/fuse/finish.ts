import { TRUE, array, code, type Code } from "../code/code.js";
import {
  UNDEFINED,
  fieldOf,
  membersOf,
  unionOf,
  type Container,
  type ObjectShape,
  type Shape,
} from "../../ir/shapes.js";
import { isProved, isUntold, itemsOf, memberFor, readerMayChange } from "./shapes.js";
import { giveUp } from "../../ir/unfused.js";
import { droppedIn, type Frame } from "./frame.js";
import { isInherited, ruleOut } from "./open.js";
import type { Renderer } from "./render.js";
import type { Built, Input, Items, Stage, Value } from "./values.js";

/** Names the fused function that takes a valid `shape` through `walks` to a valid `target`. */
export type Fuse = (shape: Shape, walks: readonly Stage[], target: Shape) => Code;

/** Builds the result and validates it, without checking again what the input's check has proved. */
export class Finisher {
  constructor(
    private readonly frame: Frame,
    private readonly renderer: Renderer,
    private readonly fuse: Fuse,
  ) {}

  finish(given: Value, target: Shape): Code {
    const value = this.frame.deferred.current(given);
    if ("walks" in value && value.walks.length > 0) {
      this.frame.deferred.markWalked(value);
      return value.kind === "input" ? this.child(value, target) : this.items(value, target);
    }

    const isNew = (value.kind === "built" || value.kind === "list") && !this.renderer.exists(value);
    const member = isNew ? memberFor(value, target) : undefined;
    if (value.kind === "built" && member?.kind === "object" && member.indexes.length === 0) {
      return this.tagged(this.object(value, member), member);
    }
    const element = member && itemsOf(member);
    if (value.kind === "list" && element) {
      this.renderer.make(value);
      return this.tagged(array(value.elements.map((each) => this.finish(each, element))), member);
    }

    const result = this.renderer.render(value);
    const source = this.renderer.sourceOf(value);
    const isValid = isProved(source ? { kind: "input", source, walks: [] } : value, target);
    // A check lets undeclared keys pass, and which keys those are depends on a union's member.
    this.frame.mayAddKeys ||= isValid ? isUntold(target) : readerMayChange(target);
    if (isValid) return result;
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
    ruleOut(this.frame, value, [
      ...target.fields.map(({ key }) => key),
      ...this.frame.checks.absentKeys(target),
    ]);
    this.renderer.make(value);
    return this.renderer.object(value, ({ key, value }) => {
      const { shape, optional } = fieldOf(target, key) ?? giveUp("it leaves a field behind");
      return this.finish(value, optional ? unionOf([shape, UNDEFINED]) : shape);
    });
  }

  private child({ source, walks }: Input, target: Shape): Code {
    const defined = unionOf(membersOf(target).filter((member) => member !== UNDEFINED));
    const call = code`${this.fuse(source.shape, walks, defined)}(${source.code}, ${this.frame.handOn(source)})`;
    const isAbsent = source.optional && defined !== target && code`${source.code} === undefined`;
    const result = this.frame.bind(isAbsent ? code`${isAbsent} ? undefined : ${call}` : call);
    this.frame.require(code`${isAbsent && code`${isAbsent} || `}${result} !== undefined`);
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
    // Tags are about the in-memory form.
    if (frame.checks.tags(shape as Container) !== TRUE) frame.decode(value.source);
    frame.levels++;
    frame.require(frame.checks.exactKindTest(shape as Container, from));

    const isList = shape.kind === "list";
    const result = frame.bind(isList ? code`${from}.slice()` : frame.out.copy(from));
    const loop = isList
      ? code`for (let key = 0; key < ${result}.length; key++)`
      : code`for (const key of Object.keys(${result}))`;
    const each = code`const item = ${fused}(${from}[key], ${frame.handOn(value.source)});
      if (item === undefined) return;`;
    if (value.walks.some((stage) => stage.kind === "callback" && stage.method === "filter")) {
      const kept = frame.local();
      frame.add(code`let ${kept} = 0;
        ${loop} {\n${each}\nif (item !== ${droppedIn(frame.out)}) ${result}[${kept}++] = item;\n}
        ${result}.length = ${kept};`);
    } else frame.add(code`${loop} {\n${each}\n${result}[key] = item;\n}`);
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
