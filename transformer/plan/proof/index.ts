/**
 * Rewrites what a step returns into a type whose brands can be believed: an old child has its
 * version's own type, and a new one the brand that the target wants. The walks are planned from it.
 */
import {
  NEVER,
  distinctBrands,
  fieldOf,
  idOf,
  isContainer,
  membersOf,
  originOf,
  reachable,
  sameBrand,
  segmentOf,
  unionOf,
  type Brand,
  type Container,
  type Member,
  type Origin,
  type Shape,
} from "../../ir/shapes.js";
import { distinguishingTest } from "../distinguish.js";
import { targetsFor } from "../targets.js";
import { Findings, type ProofContext } from "./findings.js";
import * as say from "./messages.js";
import { mergeContents, partOf } from "./parts.js";
import {
  brandsIn,
  declaredVersion,
  includes,
  inferVersion,
  type Position,
  type Verdict,
} from "./verdict.js";

export class Prover {
  /** Whether some value was left as new although it may be an old one. */
  needsGuard = false;
  private readonly made = new Map<string, Container>();
  /** Checks that need shapes which are still being made. */
  private readonly pending: (() => void)[] = [];
  private readonly findings: Findings;

  constructor(private readonly context: ProofContext) {
    this.findings = new Findings(context);
  }

  proveResult(result: Shape, typed: Shape, target: Shape): Shape {
    const proven = this.prove(result, { path: "", target, typed }, true);
    for (const check of this.pending) check();
    return proven;
  }

  private prove(source: Shape, position: Position, isRoot = false): Shape {
    const { catalog } = this.context;
    const options = membersOf(position.target);
    const isOpen = options.length === 0 || options.some(({ kind }) => kind === "unknown");
    if (isOpen || !membersOf(source).some(originOf)) return source;

    const members = membersOf(source).flatMap((member) => this.withType(member, position));
    const containers = members.filter(isContainer);
    const wanted = isRoot ? [] : brandsIn(options);
    const declared = containers.map(
      (each) => wanted[0] && declaredVersion(each, position, catalog),
    );
    const neighbours = declared.flatMap((verdict) => verdict?.brand ?? []);
    const distinct = distinctBrands(neighbours);

    const old: Member[] = [];
    const kept: Container[] = [];
    containers.forEach((value, index) => {
      const verdict =
        wanted[0] && (declared[index] ?? inferVersion(value, distinct, position, catalog));
      if (verdict) this.findings.explain(value, verdict, position, distinct);
      if (verdict && mayHideOld(value.origin, wanted)) this.needsGuard = true;
      if (verdict?.brand && !includes(wanted, verdict.brand))
        old.push(...this.asOld(value, verdict, position));
      else kept.push(value);
    });
    const groups = this.groupsOf(kept, position);
    this.findings.checkOmitted(kept, position, isRoot);
    const merged = groups.map((group) => this.merge(group, position, isRoot));
    return unionOf([...old, ...merged, ...members.filter((member) => !isContainer(member))]);
  }

  /** An `any` that was cast further out has only the checker's type to go by. */
  private withType(member: Member, { typed, target, path }: Position): readonly Member[] {
    const { origin } = member.kind === "unknown" ? member : { origin: undefined };
    if (!origin || typed === NEVER || membersOf(typed).some(({ kind }) => kind === "unknown"))
      return [member];
    this.checkUnseen(origin, target, path);
    return membersOf(typed);
  }

  /** Reports a place that unseen code may have filled with an old model. */
  private checkUnseen(origin: Origin, target: Shape, path: string): void {
    const wanted = brandsIn(reachable(target).keys());
    const old = origin.madeFrom.find(
      (brand) => wanted.some(({ model }) => model === brand.model) && !includes(wanted, brand),
    );
    if (!old) return;
    this.needsGuard = true;
    this.findings.report("unproven_version", path, say.untyped(origin, old), origin);
  }

  /** The members of the old version's own type that the value may be. */
  private asOld(
    value: Container,
    { brand, isStated, unproven }: Verdict,
    position: Position,
  ): Member[] {
    const { origin } = value;
    if (!origin && sameBrand(value.brand, brand)) return [value];
    const listed = this.context.catalog.shapeOf(brand!)!;
    const options = targetsFor(value, listed, this.context.catalog);
    if (origin?.kind !== "carried" && origin?.kind !== "migrated" && !unproven) {
      const inner = { ...position, target: listed, later: isStated ? undefined : position.target };
      this.findings.checkOmitted([value], inner, false);
      const contents = this.merge([value], inner, false);
      this.pending.push(() => this.findings.checkWhole(contents, listed, brand!, position));
    }
    if (origin?.kind === "carried" && origin.isInput === true && sameBrand(value.brand, brand))
      return options;
    return options.map((option) =>
      this.memo(`${idOf(option)} as ${idOf(value)}`, () => ({
        ...option,
        origin: origin ?? PLAIN_INPUT,
      })),
    );
  }

  /** Values that are bound for the same type, and that no test tells apart, share one walk. */
  private groupsOf(values: readonly Container[], { target }: Position): Container[][] {
    const { catalog } = this.context;
    const aimOf = (value: Container): string => targetsFor(value, target, catalog).map(idOf).join();
    const areAlike = (a: Container, b: Container): boolean =>
      a.kind === b.kind &&
      Boolean(a.origin ?? b.origin) &&
      aimOf(a) === aimOf(b) &&
      !distinguishingTest(a, b, catalog);
    let groups: Container[][] = [];
    for (const value of values) {
      const alike = groups.filter((group) => group.some((other) => areAlike(other, value)));
      groups = [...groups.filter((group) => !alike.includes(group)), [...alike.flat(), value]];
    }
    return groups;
  }

  private merge(group: readonly Container[], position: Position, isRoot: boolean): Container {
    const [first] = group as [Container];
    const origins = group.flatMap(({ origin }) => origin ?? []);
    const targets = this.targetsOf(first, position, isRoot);
    if (origins.length === 0 || targets.length === 0) return first;

    const { path, typed, later } = position;
    const key = JSON.stringify([
      group.map(idOf),
      idOf(position.target),
      idOf(typed),
      later && idOf(later),
      isRoot,
    ]);
    const origin =
      origins.find(({ kind }) => kind === "unseen") ??
      origins.find(({ kind }) => kind !== "migrated") ??
      origins[0]!;
    const [brand, another] = isRoot ? [] : brandsIn(targets);
    // Another model in this one's place keeps its brand, so that the planner refuses it.
    const typedBrands = brandsIn(membersOf(typed));
    const foreign = [...brandsIn([first]), ...origin.stated].find(
      (each) =>
        brand &&
        ![brand.model, this.context.model].includes(each.model) &&
        includes(typedBrands, each) &&
        !includes(brandsIn(targets), each),
    );
    const head = {
      ...first,
      brand: another || targets.some((each) => !each.brand) ? undefined : (foreign ?? brand),
      mixedBrands: undefined,
      origin: {
        ...origin,
        isInput: group.some((each) => each.origin?.isInput ?? true),
        computed: origins.some(({ computed }) => computed),
      },
    };
    return this.memo(
      key,
      () => head,
      () => {
        for (const value of group) this.checkOpen(value, targets, path);
        return mergeContents(group, targets, (source, part, segment) =>
          this.prove(source, {
            path: path + segment,
            target: unionOf(targets.map(part)),
            typed: partOf(typed, first.kind, part),
            later,
          }),
        );
      },
    );
  }

  /** The members of the target that a value is meant as: by its own version, else by its shape. */
  private targetsOf(value: Container, position: Position, isRoot: boolean): Container[] {
    const { catalog } = this.context;
    const brand = isRoot ? undefined : declaredVersion(value, position, catalog)?.brand;
    const own = membersOf(position.target).filter(
      (option) => brand && includes(brandsIn([option]), brand),
    );
    return targetsFor(value, own.length > 0 ? unionOf(own) : position.target, catalog);
  }

  /** Unseen code may fill a field that its type does not show. */
  private checkOpen(value: Container, targets: readonly Container[], path: string): void {
    if (value.kind !== "object" || value.origin?.kind !== "unseen" || value.indexes.length > 0)
      return;
    for (const { fields, indexes } of targets.filter((each) => each.kind === "object")) {
      for (const { key, shape } of fields) {
        if (!fieldOf(value, key)) this.checkUnseen(value.origin, shape, path + segmentOf(key));
      }
      for (const index of indexes) this.checkUnseen(value.origin, index.value, `${path}[]`);
    }
  }

  /** The shape is registered before it is filled, since its contents may lead back to it. */
  private memo(key: string, create: () => Container, fill = (): object => ({})): Container {
    const known = this.made.get(key);
    if (known) return known;
    const shape = create();
    this.made.set(key, shape);
    return Object.assign(shape, fill());
  }
}

/** For a plain part of the input that is taken for a model. */
const PLAIN_INPUT: Origin = {
  kind: "built",
  isInput: true,
  isEdited: false,
  isMixed: false,
  site: undefined,
  text: "",
  stated: [],
  implied: [],
  madeByStep: false,
  madeFrom: [],
  spreadFrom: [],
  isPassedOn: false,
  omitted: [],
  computed: false,
};

function mayHideOld(origin: Origin | undefined, wanted: readonly Brand[]): boolean {
  const isWanted = ({ model }: Brand): boolean => wanted.some((each) => each.model === model);
  return origin?.kind === "unseen" && origin.madeFrom.some(isWanted);
}
