/** The state of one run of the analysis. */
import type ts from "typescript";
import type { Brand, Leaf, Shape } from "../../../ir/shapes.js";
import type { TypeReader } from "../../types/reader.js";
import {
  EMPTY,
  join,
  sizeOf,
  type Call,
  type Callable,
  type HeapObject,
  type Slot,
  type Value,
} from "./values.js";

/** One function, as reached by one chain of calls. A second visit reuses all that is in it. */
export class Frame {
  readonly variables = new Map<ts.Node, Slot & { region?: number }>();
  readonly result: Slot = newSlot();
  readonly yielded: Slot = newSlot();
  /** What it has been given, for a function that calls itself. */
  readonly given: Slot[] = [];
  receiver: Value = EMPTY;
  isRecursive = false;
  private readonly memos = new Map<unknown, Map<unknown, unknown>>();

  constructor(
    readonly declaration?: ts.Node,
    /** The frame in which the function was created. */
    readonly outer?: Frame,
  ) {}

  /** The one thing of this frame for a place in the code and a key. */
  memo<Made>(node: unknown, key: unknown, make: () => Made): Made {
    const known = this.memos.get(node) ?? new Map<unknown, unknown>();
    this.memos.set(node, known);
    if (!known.has(key)) known.set(key, make());
    return known.get(key) as Made;
  }
}

/** The parts of the interpreter that call each other. */
export interface Interpreter {
  evaluate(m: Machine, node: ts.Expression): Value;
  execute(m: Machine, node: ts.Statement): void;
  invoke(m: Machine, callee: Value, call: Call): Value;
}

/** What the analysis is told of the migrator. */
export interface Surroundings {
  readonly reader: TypeReader;
  readonly shapeOf: (brand: Brand) => Shape | undefined;
  /** The steps that a function serves as. */
  readonly stepsOf: (node: ts.Node) => readonly { model: string; from: string; to: string }[];
}

/** A version that the code gives a value: by a cast, an annotation or a type argument. */
export interface Claim {
  readonly value: Value;
  readonly shape: Shape;
  /** A parameter's type says what the function reads, and is no news about the input. */
  readonly by: "type" | "parameter" | "step";
}

/** Thrown at code that is too long or too odd to follow. The whole step then counts as unseen. */
export class Unfollowable extends Error {
  constructor(readonly node?: ts.Node) {
    super();
  }
}

const MAX_OPERATIONS = 20_000;

export function newSlot(): Slot {
  return { value: EMPTY, history: EMPTY, optional: false, merged: false };
}

export class Machine {
  readonly checker: ts.TypeChecker;
  /** For what is declared outside the step. */
  readonly module = new Frame();
  frame = this.module;
  /** The calls under way, innermost last. */
  readonly stack: { node: ts.Node; callee: Callable; frame: Frame }[] = [];
  /** Code in one region runs once and for certain. Each branch and loop starts another. */
  region = 0;
  /** Counts `return`, `break` and `continue`, after which the code that follows may not run. */
  exits = 0;
  /** The sources of the conditions that the current code depends on. */
  condition: Value = EMPTY;
  changes = 0;
  /** The keys that the enclosing loops are at. Each gets its own objects and frames. */
  caseName = "";

  readonly claims: Claim[] = [];
  /** Per object of the input, the keys that the step writes and that it may have undeclared. */
  readonly collisions = new Map<HeapObject, Map<string, boolean>>();
  /** Calls of `models.X.migrate`, with the version that each says its value has. */
  readonly migrations: { node: ts.Node; value: Value; from: Brand }[] = [];
  mayMutate = false;
  /** The objects that followed code writes to or reorders. */
  readonly touched = new Set<HeapObject>();
  /** Whether other code was trusted not to convert what it was given. */
  trustsCall = false;
  mergesInLibrary = false;
  /** All that the step may throw, and so catch. */
  readonly thrown: Slot = newSlot();
  /** The sources of all that was written into any date or binary data, which have no identity here. */
  readonly writtenToNatives: Slot = newSlot();
  /** `undefined` once the step has read keys that it does not name. */
  reads: Set<string> | undefined = new Set();

  private regions = 0;
  private objects = 0;
  private operations = 0;
  private readonly literals = new Map<unknown, Leaf>();

  constructor(
    readonly surroundings: Surroundings,
    private readonly interpreter: Interpreter,
    readonly mayTrust: boolean,
  ) {
    this.checker = surroundings.reader.checker;
  }

  evaluate(node: ts.Expression): Value {
    if (++this.operations > MAX_OPERATIONS) throw new Unfollowable();
    return this.interpreter.evaluate(this, node);
  }

  execute(node: ts.Statement): void {
    this.interpreter.execute(this, node);
  }

  invoke(callee: Value, node: ts.Node, ...given: Value[]): Value {
    return this.call(callee, { node, receiver: EMPTY, given });
  }

  call(callee: Value, call: Call): Value {
    if (++this.operations > MAX_OPERATIONS) throw new Unfollowable();
    return this.interpreter.invoke(this, callee, call);
  }

  shapeOf(type: ts.Type): Shape {
    return this.surroundings.reader.read(this.checker.getAwaitedType(type) ?? type);
  }

  literal(value: string | number | boolean | null): Value {
    if (!this.literals.has(value)) this.literals.set(value, { kind: "literal", value });
    return { ...EMPTY, leaves: [this.literals.get(value)!] };
  }

  /** Runs code that may not run, depending on `test`. */
  branch<Result>(task: () => Result, test: Value = EMPTY): Result {
    const { region, condition, exits } = this;
    this.region = ++this.regions;
    this.condition = join(condition, { ...EMPTY, readFrom: test.readFrom });
    const result = task();
    if (this.exits > exits) this.region = ++this.regions;
    else [this.region, this.condition] = [region, condition];
    return result;
  }

  /** Runs code that may run any number of times, until that shows nothing new. */
  repeat(task: () => Value | void): Value {
    let result = EMPTY;
    for (let before = -1; before !== this.changes;) {
      before = this.changes;
      result = join(result, this.branch(task) ?? EMPTY);
    }
    return result;
  }

  /** Adds to what a slot may hold or, if the write is `certain`, replaces it. */
  store(slot: Slot, value: Value, certain: boolean): void {
    slot.value = certain ? value : join(slot.value, value);
    slot.merged = !certain;
    const history = join(slot.history, value);
    if (sizeOf(history) > sizeOf(slot.history)) this.changes++;
    slot.history = history;
  }

  /** What a slot holds. An object that is read from among others may be any of its kind. */
  load(slot: Slot): Value {
    for (const object of slot.merged ? slot.value.objects : []) this.generalise(object);
    return slot.value;
  }

  /** From now on the object stands for several, so no write to it is certain. */
  generalise(object: HeapObject): void {
    if (object.region !== undefined) this.changes++;
    object.region = undefined;
  }

  createObject(
    facts: Pick<HeapObject, "kind" | "source" | "node"> & Partial<HeapObject>,
  ): HeapObject {
    const id = this.objects++;
    return {
      id,
      variant: `#${id}`,
      expanded: !facts.shape,
      fields: new Map(),
      entries: new Map(),
      region: this.region,
      spreadFrom: new Set(),
      madeFrom: new Set(),
      readFrom: new Set(),
      isCopy: false,
      removedKeys: new Set(),
      readKeys: new Set(),
      stated: [],
      implied: [],
      ...facts,
    };
  }
}

/** What a known function does. It gives `undefined` for arguments that it has no model of. */
export type Model = (m: Machine, call: Call) => Value | undefined;
