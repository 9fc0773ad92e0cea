import { findEquivalence } from "../../../transformer/history/compare/equivalence.js";
import { compareShapes } from "../../../transformer/history/compare/index.js";
import { covers, matchContainers } from "../../../transformer/history/compare/members.js";
import { constraintsOf, implies } from "../../../transformer/history/compare/constraints.js";
import { describe } from "../../../transformer/ir/describe.js";
import {
  UNDEFINED,
  brandOf,
  fieldOf,
  isContainer,
  isNullish,
  membersOf,
  unionOf,
  type Container,
  type Member,
  type Shape,
} from "../../../transformer/ir/shapes.js";
import type { Bump } from "../plan/bumps.js";
import { textOf } from "../plan/version-fields.js";
import { printLiteral } from "../source/style.js";
import { Variables, arrow } from "./code.js";
import { convertCollection } from "./collections.js";
import type { Conversion, Drafter, Place, RemovedField, StepContext } from "./context.js";
import { findRenumbered } from "./enums.js";
import { applied, convertObject } from "./objects.js";
import type { FieldPair } from "./renames.js";
import { castFor, choose, testFor } from "./unions.js";

export type { StepContext };

export interface StepDraft {
  /** An arrow function, with no indentation. */
  readonly code: string;
  readonly removed: readonly RemovedField[];
  /** The possible renames that nobody has decided. */
  readonly questions: readonly FieldPair[];
}

/** Drafts the step from a bump's released shape to its edited one. Nested models are carried. */
export function draftStep(bump: Bump, context: StepContext): StepDraft {
  // A first pass finds the removed fields, which any new field may have taken over.
  const { removed } = draftWith(bump, { ...context, todo: () => "todo", enumsOf: () => [] }, []);
  return draftWith(bump, context, removed);
}

function draftWith(
  { old, versionFields }: Bump,
  context: StepContext,
  removedAnywhere: readonly RemovedField[],
): StepDraft {
  const { outlines, style, annotation } = context;
  const open = new Set<Container>();
  const drafter: Drafter = {
    ...context,
    variables: new Variables(),
    versionFields: new Map(
      versionFields.map(({ path, value }) => [old.model + textOf(path), value]),
    ),
    removedAnywhere,
    removed: [],
    questions: [],
    blank: (text) => `${context.todo()}(${printLiteral(text, style)})`,
    convert: (before, after, place) =>
      outlines.same(before, after) && !holdsVersionField(place)
        ? undefined
        : convertUnion(outlines.membersOf(before), outlines.membersOf(after), place),
  };

  function holdsVersionField({ path }: Place): boolean {
    return [...drafter.versionFields.keys()].some(
      (each) => each.startsWith(`${path}.`) || each.startsWith(`${path}[`),
    );
  }

  function convertUnion(
    before: readonly Member[],
    after: readonly Member[],
    place: Place,
  ): Conversion | undefined {
    const { name, path } = place;
    const renumbered = findRenumbered(drafter, before, after, place);
    if (renumbered) {
      const question = `${renumbered.name()} is numbered by position: what does each stored number mean now?`;
      return { pattern: name, body: drafter.blank(`${path}: ${question} Check older steps too.`) };
    }
    const isSame = (a: Member, b: Member): boolean =>
      outlines.isStub(a) === outlines.isStub(b) && outlines.same({ ...a }, { ...b });
    const twin = (member: Member): Member | undefined => after.find((each) => isSame(member, each));
    const isCarried = (member: Member): boolean =>
      twin(member) !== undefined ||
      after.some((each) =>
        outlines.isStub(member)
          ? outlines.isStub(each) && brandOf(each)!.model === brandOf(member)!.model
          : covers(each, member),
      );
    const isOpen = (member: Member): boolean => !outlines.isStub(member);
    const edited = before.filter((each) => isOpen(each) && !isCarried(each));
    const fresh = after.filter(
      (each) => isOpen(each) && !before.some((other) => isSame(other, each)),
    );
    const isAlone = (members: readonly Member[]): boolean =>
      members.filter(isContainer).length === 1;
    const pairs: ReadonlyMap<Member, Container> = matchContainers(
      edited,
      fresh,
      () => isAlone(before) && isAlone(after),
    );

    const cases = before.flatMap((member) => {
      // Even an unchanged member needs its version field written.
      const next =
        pairs.get(member) ??
        (holdsVersionField(place) ? (twin(member) as Container | undefined) : undefined);
      if (next) {
        const conversion = convertContainer(member as Container, next, place);
        return conversion ? { member, conversion } : [];
      }
      return isCarried(member)
        ? []
        : { member, conversion: { pattern: name, body: lost(member, after, place) } };
    });
    const kept = before.filter((member) => !cases.some((each) => each.member === member));
    const cast = kept.some(isContainer) ? undefined : castFor(kept, after, place.enums, style);
    const carried = cast ? `${name} as ${cast}` : name;
    if (cases.length === 0) return cast ? { pattern: name, body: carried } : undefined;
    if (before.length === 1) return cases[0]!.conversion;

    const bodies = cases.map(({ conversion }) => applied(conversion, name));
    const whole = (): Conversion => ({
      pattern: name,
      body: drafter.blank(
        `${path}: ${describe(unionOf(before))} becomes ${describe(unionOf(after))}`,
      ),
    });
    if (kept.length === 0 && pairs.size === 0 && !holdsVersionField(place)) return whole();
    if (!cast && cases.length === 1 && isNullish(cases[0]!.member) && !kept.some(isNullish)) {
      return { pattern: name, body: `${name} ?? ${bodies[0]}` };
    }
    if (cases.length === 1 && kept.every(isNullish)) {
      const test = kept.map((each) => testFor(each, [], name, style)).join(" || ");
      return { pattern: name, body: choose([[test, name]], bodies[0]!, style) };
    }
    const otherwise = kept.length > 0 ? carried : bodies.pop()!;
    const tests = bodies.map((_, i) => {
      const tested = cases.slice(0, i + 1).map(({ member }) => member);
      return testFor(
        cases[i]!.member,
        before.filter((each) => !tested.includes(each)),
        name,
        style,
      );
    });
    if (tests.includes(undefined)) return whole();
    return {
      pattern: name,
      body: choose(
        tests.map((test, i) => [test!, bodies[i]!]),
        otherwise,
        style,
      ),
    };
  }

  function convertContainer(
    before: Container,
    after: Container,
    place: Place,
  ): Conversion | undefined {
    const isTighter = !constraintsOf(after.tags).every((each) =>
      implies(constraintsOf(before.tags), each),
    );
    const [old, next] = [outlines.outlineOf({ ...before }), outlines.outlineOf({ ...after })];
    const blank = (): Conversion | undefined => {
      const changes = compareShapes(old, next, findEquivalence([old, next]));
      const texts = changes
        .filter(({ effect }) => effect === "breaks")
        .map(({ path, text }) => `${place.path}${path}: ${text}`);
      return texts.length > 0
        ? { pattern: place.name, body: drafter.blank(texts.join("; ")) }
        : undefined;
    };
    // A recursive type needs a recursive function, which is for the user to write.
    if (isTighter || open.has(before)) return blank();

    open.add(before);
    const sameIndexes =
      before.kind === "object" &&
      after.kind === "object" &&
      outlines.same(
        { ...before, brand: undefined, tags: [], fields: [] },
        { ...after, brand: undefined, tags: [], fields: [] },
      );
    const conversion = sameIndexes
      ? convertObject(drafter, before, after, place)
      : convertCollection(drafter, before, after, place, blank);
    open.delete(before);
    return conversion;
  }

  function lost(member: Member, after: readonly Member[], { path, preset }: Place): string {
    if (member === UNDEFINED && preset !== undefined) return preset;
    if (member === UNDEFINED)
      return drafter.blank(`${path} is now required: what if old data lacks it?`);
    const constant =
      member.kind === "object" && member.fields.find(({ shape }) => shape.kind === "literal");
    const what = constant ? `${constant.key} ${describe(constant.shape)}` : describe(member);
    const isGone = constant || member.kind === "literal";
    return drafter.blank(
      `${path}: ${isGone ? `${what} is no longer accepted` : `${what} becomes ${describe(unionOf(after))}`}`,
    );
  }

  const name = drafter.variables.take(
    old.model
      .replace(/^.*[^\w$]/, "")
      .replace(/^[A-Z]+(?![a-z])|^[A-Z]/, (start) => start.toLowerCase()),
  );
  const place = { name, path: old.model, enums: [] };
  const conversion = convertUnion(membersOf(old.released), membersOf(old.shape), place);
  const { pattern = name, body = name } = conversion ?? {};
  const isWeak = body === name && hasOnlyNewOptionalFields(old.released, old.shape);
  const code = arrow(
    annotation ? `${pattern}: ${annotation}` : pattern,
    isWeak ? `${body} as {}` : body,
  );
  return { code, removed: drafter.removed, questions: drafter.questions };
}

/** TypeScript refuses a value that shares no key with a type whose keys are all optional. */
function hasOnlyNewOptionalFields(before: Shape, after: Shape): boolean {
  if (before.kind !== "object" || after.kind !== "object" || after.fields.length === 0)
    return false;
  return after.fields.every(({ key, optional }) => optional && !fieldOf(before, key));
}
