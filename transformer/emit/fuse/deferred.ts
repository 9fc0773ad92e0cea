import { giveUp } from "../../ir/unfused.js";
import type { Input, Items, Stage } from "./values.js";

type Part = Input | Items;

/**
 * A part of the input takes its walks only when it is looked into or reaches the result. The plain
 * path takes them at once, and a step may fail on the way, so none may be left out.
 */
export class Deferred {
  /** Each part that was given a walk, and the parts that were being looked into at the time. */
  private readonly owed: { part: Part; within: readonly Part[] }[] = [];
  private readonly taken: Part[] = [];
  private readonly finished: Part[] = [];
  private within: readonly Part[] = [];

  add<Each extends Part>(value: Each, stage: Stage): Each {
    const part = { ...value, walks: [...value.walks, stage] };
    this.owed.push({ part, within: this.within });
    return part;
  }

  /** Runs `task`, which takes a part's walks in this function and may defer those of its children. */
  take<Result>(part: Part, task: () => Result): Result {
    const { within } = this;
    this.within = [...within, part];
    try {
      const result = task();
      this.taken.push(part);
      return result;
    } finally {
      this.within = within;
    }
  }

  /** Notes that another function takes a part's walks, and those of all its children. */
  finish(part: Part): void {
    this.finished.push(part);
  }

  requireAllTaken(): void {
    const isTaken = ({ part, within }: (typeof this.owed)[number]): boolean =>
      isAmong(part, this.taken) || [part, ...within].some((each) => isAmong(each, this.finished));
    if (!this.owed.every(isTaken)) giveUp("it drops children that an earlier step has migrated");
  }
}

/** Whether one of `others` is this part, with its walks and perhaps more. */
function isAmong({ kind, source, walks }: Part, others: readonly Part[]): boolean {
  return others.some(
    (other) =>
      other.kind === kind &&
      other.source === source &&
      walks.every((walk, i) => other.walks[i] === walk),
  );
}
