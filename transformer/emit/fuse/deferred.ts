import { giveUp } from "../../ir/unfused.js";
import type { Input, Items, Stage, Value } from "./values.js";

type Part = Input | Items;

/**
 * A part of the input takes its walks only when it is looked into or reaches the result. It must
 * take each just once, as on the plain path: a step may fail, and may make objects that are shared.
 */
export class Deferred {
  /** For each part that was given a walk, what it was before. */
  private readonly earlier = new Map<Part, Part>();
  private readonly walked = new Set<Part>();
  private readonly taken = new Map<Value, Value>();

  add<Each extends Part>(value: Each, stage: Stage): Each {
    const part = { ...value, walks: [...value.walks, stage] };
    this.earlier.set(part, value);
    return part;
  }

  /** Looks into a part. What `task` makes of it stands for it from then on. */
  take(part: Input, task: () => Value): Value {
    if (!this.taken.has(part)) {
      this.markWalked(part);
      this.taken.set(part, task());
    }
    return this.current(part);
  }

  current(value: Value): Value {
    return this.taken.get(value) ?? value;
  }

  markWalked(part: Part): void {
    const before = this.earlier.get(part);
    if (!before) return;
    if (this.walked.has(part)) giveUp("it puts one migrated child in two places");
    this.walked.add(part);
    this.markWalked(before);
  }

  requireAllWalked(): void {
    if (this.walked.size < this.earlier.size)
      giveUp("it drops children that an earlier step has migrated");
  }
}
