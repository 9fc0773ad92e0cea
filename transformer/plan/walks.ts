import { describe, describeBrand } from "../ir/describe.js";
import type { Diagnostic } from "../ir/diagnostics.js";
import {
  NEVER,
  UNDEFINED,
  brandOf,
  fieldOf,
  heldBy,
  idOf,
  isContainer,
  membersOf,
  reachable,
  segmentOf,
  unionOf,
  type Brand,
  type Container,
  type ListShape,
  type Member,
  type ObjectShape,
  type Shape,
  type Site,
} from "../ir/shapes.js";
import { elementsOf } from "../ir/compatibility.js";
import { elementAt, isExactly, mismatch, versionsAmong } from "./relations.js";
import { mergeCollections, placeFor, targetsFor } from "./targets.js";
import type { Catalog, ListWalk, ModelWalk, ObjectWalk, UnionWalk, Walk } from "../ir/plan.js";

const PRIMITIVES = ["literal", "string", "number", "bigint", "boolean"];

export type Refuse = (code: Diagnostic["code"], path: string, problem: string, site?: Site) => void;

/** Where a union sits, and what the target wants there. */
export interface UnionPlace {
  readonly path: string;
  readonly target: Shape;
}

/**
 * Holds a step's result against its target type, position by position. The walks that it makes
 * cover every position; `prune` then drops those that lead to no model.
 */
export class WalkPlanner {
  readonly unions = new Map<UnionWalk, UnionPlace>();
  private readonly walks = new Map<string, Walk | undefined>();

  constructor(
    private readonly catalog: Catalog,
    /** The model and version that the step makes. */
    private readonly goal: Brand,
    private readonly refuse: Refuse,
  ) {}

  /** `isRoot` marks the returned value itself, whose brand only says what it was spread from. */
  plan(source: Shape, target: Shape, path: string, isRoot = false): Walk | undefined {
    // `items[0] ?? null` is typed as an item, so any primitive that the target takes may be there.
    const primitives = membersOf(source).some(isContainer)
      ? membersOf(target).filter(({ kind }) => PRIMITIVES.includes(kind))
      : [];
    return this.planExactly(unionOf([source, ...primitives]), target, path, isRoot);
  }

  private planExactly(
    source: Shape,
    target: Shape,
    path: string,
    isRoot: boolean,
  ): Walk | undefined {
    if (source === target || membersOf(target).some(({ kind }) => kind === "unknown")) return;
    const key = `${idOf(source)} ${idOf(target)} ${isRoot}`;
    if (this.walks.has(key)) return this.walks.get(key);
    const remember = <Made extends Walk | undefined>(walk: Made): Made => {
      this.walks.set(key, walk);
      return walk;
    };

    if (source.kind === "union") {
      const walk = remember<UnionWalk>({ kind: "union", shape: source, cases: [] });
      this.unions.set(walk, { path, target });
      walk.cases = mergeCollections(source).map((member) => ({
        member,
        walk: this.planExactly(member, target, path, isRoot),
        choice: [],
      }));
      return walk;
    }
    if (!isContainer(source)) return remember(this.checkLeaf(source, target, path, isRoot));
    if (membersOf(target).includes(source)) return undefined;

    const rest = isRoot ? target : this.settleBrand(source, target, path);
    if (rest === undefined || rest.kind === "model") return remember(rest);
    return this.planContents(source, rest, path, remember);
  }

  private checkLeaf(source: Member, target: Shape, path: string, isRoot: boolean): undefined {
    if (source.kind !== "unknown" && source.kind !== "unsupported") return;
    const model = [...(isRoot ? heldBy(target) : reachable(target).keys())]
      .map((shape) => brandOf(shape)?.model)
      .find((name) => name !== undefined && this.catalog.versionsOf(name).length > 1);
    if (model === undefined) return;
    const type = source.kind === "unknown" ? `is ${source.written}` : "is not a concrete one";
    const problem = `the value's type ${type}, so the version of the ${model} in it is unknown.`;
    this.refuse(
      "version_unknown",
      path,
      `${problem} Give it the type of the version that it holds.`,
      source.kind === "unknown" ? source.origin?.site : undefined,
    );
  }

  /** Gives the walk for a nested model to migrate, or else the target to look inside it with. */
  private settleBrand(
    source: Container,
    target: Shape,
    path: string,
  ): ModelWalk | Shape | undefined {
    const options = membersOf(target);
    const mixed = source.mixedBrands?.find(({ model, version }) =>
      versionsAmong(options, model).some((wanted) => wanted !== version),
    );
    if (mixed) {
      const names = source.mixedBrands!.map(describeBrand).join(" and ");
      const problem = `the value is spread from ${names}, so its version is unknown.`;
      this.refuse("version_unknown", path, `${problem} Build it field by field.`);
      return undefined;
    }
    const { brand } = source;
    if (!brand) return target;

    const wanted = versionsAmong(options, brand.model);
    const only = (keep: (brand: Brand | undefined) => boolean): Shape =>
      unionOf(options.filter((option) => option.kind === source.kind && keep(brandOf(option))));
    if (wanted.includes(brand.version)) {
      return only((other) => other?.model === brand.model && other.version === brand.version);
    }
    const listed = this.catalog.shapeOf(brand);
    if (wanted.length > 0 && listed && isExactly(source, listed)) {
      return this.planModel(source, brand, wanted, path);
    }

    // Here the brand means nothing: a rest of the parent, or a model that became plain data.
    const isOwn = brand.model === this.goal.model;
    const others = only((other) => (isOwn ? other?.model !== brand.model : other === undefined));
    if (others !== NEVER) return others;

    const name = describeBrand(brand);
    if (wanted.length === 0) {
      const problem = `the value is ${name}, but ${describe(target)} belongs here.`;
      this.refuse("wrong_model", path, `${problem} Build the wanted model from its fields.`);
    } else if (!listed) {
      this.refuse(
        "unlisted_model",
        path,
        `${name} is not among this migrator's models. Add it to them.`,
      );
    } else {
      const field = mismatch(source, listed, { anyVersion: false, extraFields: false })!;
      this.refuse(
        "half_migrated",
        path + field,
        `the value is made from ${name} but differs from it here, so it is neither version. ` +
          `Pass it on as it is and make the change in ${brand.model}'s own step.`,
      );
    }
    return undefined;
  }

  /** Of several wanted versions, takes the nearest newer one, else the nearest that is reachable. */
  private planModel(
    shape: Container,
    { model, version }: Brand,
    wanted: string[],
    path: string,
  ): ModelWalk | undefined {
    const versions = this.catalog.versionsOf(model);
    const at = versions.indexOf(version);
    const goals = [...versions.slice(at + 1), ...versions.slice(0, at).reverse()].filter((each) =>
      wanted.includes(each),
    );
    const route = goals.map((to) => this.catalog.route(model, version, to)).find(Boolean);
    const isMade =
      shape.origin && shape.origin.kind !== "carried" && shape.origin.kind !== "migrated";
    if (route) return { kind: "model", shape, model, route, isMade: Boolean(isMade) };
    // A missing step upward has its own diagnostic.
    if (goals[0] === undefined || versions.indexOf(goals[0]) > at) return undefined;
    const problem = `${model} has no route from ${version} to ${goals[0]}.`;
    this.refuse("no_route", path, `${problem} Add its step "${version} -> ${goals[0]}".`);
    return undefined;
  }

  private planContents(
    shape: Container,
    target: Shape,
    path: string,
    remember: <Made extends Walk>(walk: Made) => Made,
  ): Walk | undefined {
    // With nothing of this kind wanted, the step has a type error, and validation would refuse it.
    if (targetsFor(shape, target, this.catalog).length === 0) return undefined;
    switch (shape.kind) {
      case "object": {
        const walk = remember<ObjectWalk>({ kind: "object", shape, fields: [], indexes: [] });
        return this.fillObject(walk, targetsFor(shape, target, this.catalog), path);
      }
      case "list": {
        const walk = remember<ListWalk>({
          kind: "list",
          shape,
          head: [],
          rest: undefined,
          tail: [],
        });
        return this.fillList(walk, shape, targetsFor(shape, target, this.catalog), path);
      }
      case "map": {
        const maps = targetsFor(shape, target, this.catalog);
        const walk = remember<Walk>({ kind: "map", shape, key: undefined, value: undefined });
        return Object.assign(walk, {
          key: this.plan(shape.key, unionOf(maps.map(({ key }) => key)), `${path}[key]`),
          value: this.plan(shape.value, unionOf(maps.map(({ value }) => value)), `${path}[*]`),
        });
      }
      case "set": {
        const wanted = unionOf(targetsFor(shape, target, this.catalog).map((set) => set.element));
        const walk = remember<Walk>({ kind: "set", shape, element: undefined });
        return Object.assign(walk, { element: this.plan(shape.element, wanted, `${path}[]`) });
      }
    }
  }

  private fillObject(walk: ObjectWalk, targets: ObjectShape[], path: string): ObjectWalk {
    const { shape } = walk;
    const goal = describeBrand(targets[0]!.brand ?? this.goal);
    walk.fields = shape.fields.map(({ key, shape: value, optional, writtenAt }) => {
      const place = placeFor(targets, key);
      const at = path + segmentOf(key);
      const mayLack = !optional && targets.some((each) => fieldOf(each, key)?.optional);
      if (place) return this.plan(value, mayLack ? unionOf([place, UNDEFINED]) : place, at);
      if (value === NEVER) return undefined;
      if (writtenAt) {
        const problem = `${goal} has no such field. Correct the key, or declare it.`;
        this.refuse("unknown_key", at, problem, writtenAt);
      } else {
        const problem = `this field is left behind: ${goal} has no place for it.`;
        this.refuse("left_behind", at, `${problem} Remove it with a rest pattern, or declare it.`);
      }
      return undefined;
    });

    const indexes = targets.flatMap((each) => each.indexes);
    // An entry may land in a field of the target that the source does not name.
    const named = targets.flatMap(({ fields }) => fields.filter(({ key }) => !fieldOf(shape, key)));
    walk.indexes = shape.indexes.map(({ key, value }) => {
      const alike = indexes.filter((index) => index.key === key);
      const places = (alike.length > 0 ? alike : indexes).map((index) => index.value);
      const at = `${path}[*]`;
      if (places.length > 0) return this.plan(value, unionOf(places), at);
      if (value === NEVER) return undefined;
      if (value.kind === "unknown") {
        for (const field of named) this.plan(value, field.shape, path + segmentOf(field.key));
      } else {
        const problem = `these entries are left behind: ${goal} has no index signature.`;
        this.refuse("left_behind", at, `${problem} Pick the ones to keep by name.`);
      }
      return undefined;
    });
    return walk;
  }

  private fillList(walk: ListWalk, shape: ListShape, targets: ListShape[], path: string): ListWalk {
    const across = (pick: (target: ListShape) => Shape): Shape => unionOf(targets.map(pick));
    const linesUp = (target: ListShape): boolean => target.tail.length === shape.tail.length;
    const beyondHead = (target: ListShape): Shape =>
      elementsOf({ ...target, head: target.head.slice(shape.head.length) });

    const isFixed = shape.rest === undefined;
    walk.head = shape.head.map((element, index) => {
      const fromEnd = index - shape.head.length;
      const wanted = across((target) => {
        const isKnown = isFixed && target.rest && index >= target.head.length;
        return isKnown ? (target.tail.at(fromEnd) ?? target.rest) : elementAt(target, index);
      });
      return this.plan(element, wanted, `${path}[${index}]`);
    });
    const middle = across((to) => beyondHead(linesUp(to) ? { ...to, tail: [] } : to));
    walk.rest = shape.rest && this.plan(shape.rest, middle, `${path}[]`);
    walk.tail = shape.tail.map((element, index) => {
      const wanted = across((target) =>
        linesUp(target) ? target.tail[index]! : beyondHead(target),
      );
      return this.plan(element, wanted, `${path}[]`);
    });
    return walk;
  }
}
