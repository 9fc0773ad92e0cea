/** Under `strict`, a step's result is validated. This finds the parts that are not valid already. */
import { couldBe, elementsOf } from "../ir/compatibility.js";
import type { Catalog, MemberCheck, ResultCheck } from "../ir/plan.js";
import {
  UNDEFINED,
  fieldOf,
  idOf,
  isContainer,
  membersOf,
  unionOf,
  type Container,
  type Leaf,
  type ListShape,
  type Member,
  type ObjectShape,
  type Shape,
} from "../ir/shapes.js";
import { discriminantOf } from "./distinguish.js";

export function planResultCheck(
  result: Shape,
  target: Shape,
  catalog: Catalog,
): ResultCheck | undefined {
  const open = new Map<string, { isReentered: boolean }>();

  function check(
    source: Shape,
    shape: Shape,
    computed: boolean,
    isRoot = false,
  ): ResultCheck | undefined {
    const options = membersOf(shape);
    const whole: ResultCheck = { shape };
    if (options.some((option) => option.kind === "unknown" && option.written !== "object"))
      return undefined;
    const members = membersOf(source).filter((member) => isRoot || !isValid(member, options));
    if (computed || !members.every(isContainer)) return whole;
    if (members.length === 0) return undefined;
    if (members.some(({ origin }) => origin?.kind === "unseen")) return whole;

    const key = `${idOf(source)} ${idOf(shape)}`;
    const outer = open.get(key);
    if (outer) return void (outer.isReentered = true);
    const state = { isReentered: false };
    open.set(key, state);
    const parts = checkMembers(members, shape);
    open.delete(key);
    return parts && state.isReentered ? whole : parts;
  }

  function checkMembers(sources: Container[], shape: Shape): ResultCheck | undefined {
    const options = membersOf(shape).filter(isContainer);
    const objects = options.filter((option) => option.kind === "object");
    const discriminant =
      options.length > 1 && objects.length === options.length ? discriminantOf(objects) : undefined;
    const isChosen = (source: Container): boolean => {
      const field = source.kind === "object" && fieldOf(source, discriminant!);
      const labels = objects.flatMap((object) => membersOf(fieldOf(object, discriminant!)!.shape));
      return Boolean(
        field &&
        !field.optional &&
        !field.computed &&
        membersOf(field.shape).every((each) => isValid(each, labels)),
      );
    };
    const isClear =
      options.length === 1
        ? sources.every(({ kind }) => kind === options[0]!.kind)
        : discriminant !== undefined && sources.every(isChosen);
    if (!isClear) return { shape };

    const members: MemberCheck[] = [];
    for (const option of options) {
      const labelOf = (each: Container): Shape =>
        fieldOf(each as ObjectShape, discriminant!)!.shape;
      const own = sources.filter(
        (source) => discriminant === undefined || couldBe(labelOf(source), labelOf(option)),
      );
      const member =
        own.length > 0
          ? checkMember(own, option, discriminant)
          : { shape: option, fields: [], absent: [] };
      if (!member) return { shape };
      if (member.fields.length + member.absent.length > 0 || member.elements) members.push(member);
    }
    return members.length > 0 ? { shape, discriminant, members } : undefined;
  }

  /** `undefined` where only a check of the whole will do. */
  function checkMember(
    sources: Container[],
    shape: Container,
    discriminant: string | undefined,
  ): MemberCheck | undefined {
    const computed = sources.some(({ origin }) => origin?.computed);
    if (shape.tags.some(({ validate }) => validate)) return undefined;
    if (shape.kind === "list") {
      if (!shape.rest || shape.head.length + shape.tail.length > 0) return undefined;
      const elements = check(
        unionOf((sources as ListShape[]).map(elementsOf)),
        shape.rest,
        computed,
      );
      return { shape, fields: [], absent: [], elements };
    }
    if (shape.kind !== "object" || catalog.absentPaths(shape).length > 0) return undefined;

    const objects = sources as ObjectShape[];
    const [index, another] = shape.indexes;
    if (index) {
      const isRecord = (each: ObjectShape): boolean =>
        each.indexes[0]?.key.tags.length === 0 && each.fields.length === 0;
      if (another || !isRecord(shape) || !objects.every(isRecord)) return undefined;
      const values = unionOf(objects.flatMap(({ indexes }) => indexes.map(({ value }) => value)));
      return { shape, fields: [], absent: [], elements: check(values, index.value, computed) };
    }
    const fields = shape.fields.flatMap(({ key, shape: wanted, optional }) => {
      const place = optional ? unionOf([wanted, UNDEFINED]) : wanted;
      const own = objects.map((object) => fieldOf(object, key));
      const values = own.flatMap((field) =>
        field ? [field.shape, ...(field.optional ? [UNDEFINED] : [])] : [],
      );
      // A field that the result does not declare may be there all the same, as an undeclared key.
      const found =
        key !== discriminant &&
        check(
          unionOf(values),
          place,
          own.some((field) => field?.computed ?? !field),
        );
      return found ? { key, check: found } : [];
    });
    const absent = [
      ...shape.fields.flatMap(({ alias }) => alias ?? []),
      ...catalog.absentKeys(shape),
    ];
    return { shape, fields, absent };
  }

  return check(result, target, false, true);
}

/** Whether a value of `member` was validated on the way in, or will be by its own step. */
function isValid(member: Member, options: readonly Member[]): boolean {
  if (options.includes(member)) return true;
  if (!isContainer(member)) return options.some((option) => isAtLeast(member, option));
  const { brand, origin } = member;
  const alike = options
    .filter(isContainer)
    .filter((option) => brand && option.brand?.model === brand.model);
  const isWanted = alike.some((option) => option.brand!.version === brand!.version);
  return alike.length > 0 && (!isWanted || origin?.kind === "migrated");
}

function isAtLeast(leaf: Leaf, option: Member): boolean {
  if (leaf.kind === "literal" && option.kind === "literal") return leaf.value === option.value;
  const kind = leaf.kind === "literal" && leaf.value !== Infinity ? typeof leaf.value : leaf.kind;
  return (
    !isContainer(option) &&
    "tags" in option &&
    option.kind === kind &&
    !option.tags.some(({ validate }) => validate)
  );
}
