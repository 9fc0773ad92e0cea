import type { Expression } from "../../ir/expression.js";
import { UNDEFINED, membersOf, type Shape } from "../../ir/shapes.js";
import { giveUp } from "../../ir/unfused.js";
import type { Checks } from "../checks/checks.js";
import { Code, TRUE, code, or } from "../code/code.js";
import type { Output } from "../code/output.js";
import type { Readers } from "../readers/index.js";
import { Deferred } from "./deferred.js";
import type { Source } from "./values.js";

const DECODED_TWICE = "it puts one value that needs decoding in two places";

/** What all the fused functions of a migrator are written with. */
export interface Tools {
  readonly out: Output;
  readonly checks: Checks;
  readonly readers: Readers;
}

/**
 * The body of one fused function, `(value, depth, reading)`. Each `return;` in it hands the whole
 * record to the plain path. There is a `reading` only while the value is in its stored form.
 */
export class Frame implements Tools {
  readonly out: Output;
  readonly checks: Checks;
  readonly readers: Readers;
  /** How many levels of the input or the result this function handles itself. */
  levels = 1;
  /** Whether `unknownKeys` must be applied to its result, as well as to its input. */
  mayAddKeys = false;
  /** Whether it has taken a `filter` or a `map` apart. */
  hasCallback = false;
  readonly sources: Source[] = [];
  readonly deferred = new Deferred();
  private readonly statements: Code[] = [];
  private locals = 0;

  constructor(
    { out, checks, readers }: Tools,
    readonly opensCallbacks = false,
    /** The calls of helpers that are copied as code. */
    readonly notInlined: readonly Expression[] = [],
  ) {
    [this.out, this.checks, this.readers] = [out, checks, readers];
  }

  add(statement: Code): void {
    this.statements.push(statement);
  }

  local(): Code {
    return Code.trusted(`v${this.locals++}`);
  }

  bind(expression: Code): Code {
    if (/^(?:\w+|"[^"]*"|\(-?[\d.]+\))$/.test(expression.text)) return expression;
    const name = this.local();
    this.add(code`const ${name} = ${expression};`);
    return name;
  }

  require(condition: Code): void {
    if (condition !== TRUE) this.add(code`if (!(${condition})) return;`);
  }

  source(variable: Code, shape: Shape, optional: boolean, isStored: boolean): Source {
    const source = { code: variable, shape, optional, isStored, checked: false };
    this.sources.push(source);
    return source;
  }

  /** Whether a source may need more than its check. Decoding it twice would give two copies. */
  needsReader({ shape, isStored, decoded }: Source): boolean {
    const { readers, out } = this;
    if (!isStored || decoded) return false;
    return readers.isRead(shape) && (out.options.mayRebuild || readers.hasStoredForm(shape));
  }

  /** Validates a source as a whole, and leaves it decoded in its variable. */
  decode(source: Source): Code {
    const { code: variable, shape, optional } = source;
    if (source.decoded) return variable;
    let test = this.checks.expression(shape, variable);
    if (this.needsReader(source)) {
      if (source.isHandedOn) giveUp(DECODED_TWICE);
      test = code`(reading === undefined ? ${test} : ${this.readers.read(shape, variable)})`;
    }
    source.checked = source.decoded = true;
    const mayLack = optional && !membersOf(shape).includes(UNDEFINED);
    this.require(mayLack ? or([code`${variable} === undefined`, test]) : test);
    return variable;
  }

  /** The arguments that follow a source in the call of a function that validates and decodes it. */
  handOn(source: Source): Code {
    if (this.needsReader(source)) {
      if (source.isHandedOn || source.opened) giveUp(DECODED_TWICE);
      source.isHandedOn = true;
    }
    source.checked = true;
    return code`depth${source.isStored && !source.decoded && code`, reading`}`;
  }

  /** Statements that leave the function's own value out of its list. It must be valid all the same. */
  drop(): Code {
    this.deferred.requireAllWalked();
    const check = new Frame(this);
    check.source(code`value`, this.sources[0]!.shape, false, true);
    return check.close(droppedIn(this.out));
  }

  /** The statements so far, for a value that is always left out. */
  closeDropped(): Code {
    return code`${[this.statements, this.drop()]}`;
  }

  /** The statements, after validating the parts of the input that nothing else has. */
  close(result: Code): Code {
    this.deferred.requireAllWalked();
    for (const source of this.sources) if (!source.checked) this.decode(source);
    return code`${this.statements}\nreturn ${result};`;
  }
}

/** What a fused function returns for an item that a `filter` leaves out. */
export function droppedIn(out: Output): Code {
  return out.declare("dropped", "", (name) => code`const ${name} = {};`);
}
