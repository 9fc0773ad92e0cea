import { segmentOf, type Field } from "../../../transformer/ir/shapes.js";
import { UsageError } from "../../shared/errors.js";

/** A field that vanished, and one that appeared in the same object. */
export interface FieldPair {
  /** The object, such as `User.address`. */
  readonly owner: string;
  readonly removed: Field;
  readonly added: Field;
}

/** What is known of which fields were renamed: from `--rename`, an `@alias` or an answer. */
export class Renames {
  private readonly answers = new Map<string, boolean>();
  private readonly used = new Set<string>();
  private readonly confirmed = new Map<string, Set<string>>();

  /** Each flag is `old:new`. `old` may start with the end of its path, as in `address.zip:code`. */
  constructor(private readonly flags: readonly string[]) {
    const bad = flags.find((flag) => !/.:./.test(flag));
    if (bad !== undefined)
      throw new UsageError(`--rename takes old:new, such as name:title, not "${bad}".`);
  }

  /** `undefined` if nobody has said. */
  isRename(pair: FieldPair): boolean | undefined {
    const { removed, added } = pair;
    const full = idOf(pair);
    const flag = this.flags.find((each) => {
      return each === `${removed.key}:${added.key}` || each === full || full.endsWith(`.${each}`);
    });
    if (flag) this.used.add(flag);
    const keepsStoredKey =
      added.alias !== undefined && [removed.key, removed.alias].includes(added.alias);
    const answer = flag || keepsStoredKey ? true : this.answers.get(full);
    if (answer)
      this.confirmed.set(removed.key, new Set(this.confirmed.get(removed.key)).add(added.key));
    return answer;
  }

  answer(pair: FieldPair, isRename: boolean): void {
    this.answers.set(idOf(pair), isRename);
  }

  /** The keys that a field of this key is known to have become. */
  targetsOf(key: string): string[] {
    return [...(this.confirmed.get(key) ?? [])];
  }

  /** A flag with a typo would otherwise look settled. */
  assertAllUsed(): void {
    const unused = this.flags.find((flag) => !this.used.has(flag));
    if (unused === undefined) return;
    throw new UsageError(
      `--rename ${unused} matches nothing. It takes a removed field, and one added to the same object.`,
    );
  }
}

function idOf({ owner, removed, added }: FieldPair): string {
  return `${owner}${segmentOf(removed.key)}:${added.key}`;
}
