/** Turns what a proof has found into diagnostics. */
import { couldBe } from "../../ir/compatibility.js";
import type { Diagnostic } from "../../ir/diagnostics.js";
import type { Catalog } from "../../ir/plan.js";
import {
  NEVER,
  fieldOf,
  membersOf,
  originOf,
  reachable,
  segmentOf,
  type Brand,
  type Container,
  type Origin,
  type Shape,
} from "../../ir/shapes.js";
import { targetsFor } from "../targets.js";
import * as say from "./messages.js";
import { brandsIn, includes, isLiteral, type Position, type Verdict } from "./verdict.js";

export interface Finding extends Omit<Diagnostic, "site"> {
  readonly path: string;
  readonly site?: Diagnostic["site"] | undefined;
}

export interface ProofContext {
  readonly catalog: Catalog;
  readonly model: string;
  readonly nameOf: (brand: Brand) => string;
  /** Whether a build may go on with the checker's types where nothing is proven. */
  readonly isLenient: boolean;
  /** Whether a literal may meet an old value where version 0.1 accepted that, and so must still. */
  readonly mergesInLibrary: boolean;
  /** The version fields, which instar writes whatever the step returns. */
  readonly written: readonly string[];
  readonly report: (finding: Finding) => void;
}

export class Findings {
  constructor(private readonly context: ProofContext) {}

  report(
    code: Finding["code"],
    path: string,
    message: string,
    origin?: Origin,
    level: Finding["level"] | "error" = "strict",
  ): void {
    const isError = level === "error" || (level === "strict" && !this.context.isLenient);
    this.context.report({
      code,
      path,
      message,
      site: origin?.site,
      level: isError ? undefined : level,
    });
  }

  private versionsFor(old: Brand, { target }: Position): say.Versions {
    const wanted = brandsIn(membersOf(target)).find(({ model }) => model === old.model)!;
    return { old, wanted, nameOf: this.context.nameOf };
  }

  /** Reports a value whose version is miscast or unproven, with the likeliest cause. */
  explain(
    value: Container,
    { brand, unproven, miscast }: Verdict,
    position: Position,
    neighbours: readonly Brand[],
  ): void {
    const { origin } = value;
    const { path } = position;
    if (miscast)
      this.report(
        "wrong_version",
        path,
        say.miscast(brand!, miscast, this.context.nameOf),
        origin,
        "warning",
      );
    if (!unproven) return;

    const isMerged = includes(neighbours, unproven) && !includes(origin?.madeFrom ?? [], unproven);
    const versions = this.versionsFor(unproven, position);
    const old = this.context.catalog.shapeOf(unproven)!;
    if (origin?.madeByStep) {
      return this.report(
        "half_migrated",
        path,
        say.calledByHand(origin, versions),
        origin,
        "error",
      );
    }
    if (position.later && !includes(origin?.madeFrom ?? [], unproven)) {
      return this.report("unproven_version", path, say.insideOld(origin, versions), origin);
    }
    // The checker folds such a literal into the old version's type, which is then no evidence.
    const implied = origin?.implied ?? [];
    const isFolded = brand
      ? !includes(implied, brand)
      : isMerged &&
        implied.length === 0 &&
        !includes(brandsIn(membersOf(position.typed)), unproven);
    const isPlain = !origin || (isLiteral(origin) && !includes(origin.madeFrom, unproven));
    if (isFolded && isPlain && !this.context.mergesInLibrary) {
      return this.report(
        "merged_literal",
        path,
        say.mergedLiteral(origin, versions),
        origin,
        "error",
      );
    }
    if (origin?.kind !== "unseen" && !couldBe(value, old) && !couldBe(value, position.target)) {
      return this.report("half_migrated", path, say.halfMigrated(origin, versions), origin);
    }
    const takenAs = this.context.isLenient ? (brand ?? versions.wanted) : undefined;
    const fitsOld = couldBe(value, old) && strayKeyOf(value, old) === undefined;
    this.report("unproven_version", path, say.unproven(origin, versions, fitsOld, takenAs), origin);
  }

  /** An old value must be old throughout, since its step will take it for that. */
  checkWhole(value: Container, listed: Shape, brand: Brand, position: Position): void {
    const held = brandsIn(reachable(listed).keys());
    const [, inner] =
      [...reachable(value, (shape) => shape === value || Boolean(originOf(shape)))].find(
        ([shape]) =>
          shape !== value &&
          brandsIn([shape]).some(
            (each) => held.some(({ model }) => model === each.model) && !includes(held, each),
          ),
      ) ?? [];
    const key = strayKeyOf(value, listed);
    const field = inner ?? (key === undefined ? undefined : segmentOf(key));
    if (field === undefined) return;
    const message = say.halfMigrated(value.origin, this.versionsFor(brand, position));
    this.report(
      "half_migrated",
      position.path + field,
      message,
      value.origin,
      inner ? "error" : "strict",
    );
  }

  /** Reports fields that both versions have, and that a rebuilt object leaves out. */
  checkOmitted(values: readonly Container[], { path, target }: Position, isRoot: boolean): void {
    const objects = values.filter((value) => value.kind === "object");
    const optionsOf = (value: Container): Container[] =>
      targetsFor(value, target, this.context.catalog);
    for (const value of objects) {
      for (const { key, model, isRead } of value.origin?.omitted ?? []) {
        if (isRoot && this.context.written.includes(key)) continue;
        const isLost = optionsOf(value).every(
          (option) =>
            option.kind === "object" &&
            fieldOf(option, key) &&
            fieldOf(option, key)!.shape !== NEVER &&
            model === (isRoot ? this.context.model : option.brand?.model) &&
            // A step that looks at the field may leave it out of one branch on purpose.
            !(
              isRead &&
              objects.some((other) => fieldOf(other, key) && optionsOf(other).includes(option))
            ),
        );
        if (isLost && optionsOf(value).length > 0) {
          this.context.report({
            code: "lost_field",
            path: path + segmentOf(key),
            message: say.lostField(key),
            site: value.origin!.site,
            level: "strict",
          });
        }
      }
    }
  }
}

/** A field of the value that no member of the version declares. */
function strayKeyOf(value: Container, version: Shape): string | undefined {
  const hasPlace = (key: string): boolean =>
    membersOf(version).some(
      (member) => member.kind === "object" && (fieldOf(member, key) ?? member.indexes[0]),
    );
  return value.kind === "object"
    ? value.fields.find(({ key, shape, deleted }) => shape !== NEVER && !deleted && !hasPlace(key))
        ?.key
    : undefined;
}
