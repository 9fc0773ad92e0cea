/**
 * Writes the readers: per type, one function `(value, depth, reading)` that checks a value and builds
 * the form that `reading` asks for. It gives what the interpreter would, or `undefined` to leave the
 * value to the interpreter, where every error comes from.
 */
import type { Recursion } from "../../plan/recursion.js";
import { pathOf } from "../../plan/version-fields.js";
import type { ModelPlan } from "../../ir/plan.js";
import {
  UNDEFINED,
  brandOf,
  heldBy,
  idOf,
  isContainer,
  isDate,
  membersOf,
  sameBrand,
  unionOf,
  type Brand,
  type Container,
  type Shape,
} from "../../ir/shapes.js";
import type { Checks } from "../checks/checks.js";
import { TRUE, and, code, or, quote, type Code } from "../code/code.js";
import type { Output } from "../code/output.js";
import { byLayout, type ReaderContext } from "./context.js";
import { readList } from "./lists.js";
import { readObject } from "./objects.js";
import { storedFormTest } from "./stored-forms.js";
import { dispatch, type Branch } from "./unions.js";

const VALUE = code`value`;

export class Readers implements ReaderContext {
  /** Whether stored data may fail a shape's check and still be accepted. */
  readonly hasStoredForm: (shape: Shape) => boolean;
  private readonly roots: Set<Shape>;

  constructor(
    readonly out: Output,
    readonly checks: Checks,
    readonly layoutOf: (shape: Shape) => Code,
    private readonly recursion: Recursion,
    private readonly models: readonly ModelPlan[],
  ) {
    this.hasStoredForm = storedFormTest(models);
    const shapes = models.flatMap(({ versions }) => versions.map(({ shape }) => shape));
    const children = new Set(
      [...heldBy(unionOf(shapes))]
        .map((each) => this.versioned(each))
        .filter((model) => out.options.mayRebuild || model?.versionFields.length),
    );
    this.roots = new Set([
      ...shapes.filter((shape) => out.options.mayRebuild || this.hasStoredForm(shape)),
      ...[...children].flatMap(
        (model) => model?.versions.slice(0, -1).map(({ shape }) => shape) ?? [],
      ),
    ]);
  }

  get isUsed(): boolean {
    return this.roots.size > 0;
  }

  /** The reader for a version of a model, unless its check is all that it could need. */
  root(shape: Shape): Code | undefined {
    return this.roots.has(shape) ? this.exact(shape, false) : undefined;
  }

  /** The reader for a shape that `isRead`, held by another. It takes older versions of models too. */
  function(shape: Shape, dropsInvalid = false): Code {
    if (isDate(shape)) return this.out.helper("readDate");
    const members = membersOf(shape);
    const brand = brandOf(members[0]!);
    if (!members.some((member) => this.versioned(member))) return this.exact(shape, dropsInvalid);
    return this.define("child", shape, dropsInvalid, () =>
      members.every((member) => sameBrand(brandOf(member), brand))
        ? this.anyVersion(brand!, this.exact(shape, dropsInvalid))
        : this.union(shape, true, dropsInvalid),
    );
  }

  readonly isRead = (shape: Shape): boolean =>
    membersOf(shape).some((member) => isContainer(member) || isDate(member));

  readonly read = (shape: Shape, variable: Code, dropsInvalid = false): Code => {
    if (!this.isRead(shape)) return this.checks.expression(shape, variable);
    const call = code`${this.function(shape, dropsInvalid)}(${variable}, depth, reading)`;
    const isValid = code`(${variable} = ${call}) !== undefined`;
    return membersOf(shape).includes(UNDEFINED)
      ? or([code`${variable} === undefined`, isValid])
      : isValid;
  };

  private define(prefix: string, shape: Shape, dropsInvalid: boolean, body: () => Code): Code {
    return this.out.declare(
      prefix,
      `${idOf(shape)} ${dropsInvalid}`,
      (name) => code`function ${name}(value, depth, reading) {\n${body()}\n}`,
    );
  }

  /** The reader for just the versions that the shape names. */
  private exact(shape: Shape, dropsInvalid: boolean): Code {
    return this.define("read", shape, dropsInvalid, () => {
      const isOnlyChecked = !dropsInvalid && !this.hasStoredForm(shape);
      return code`${[
        isOnlyChecked &&
          code`if (!reading.copies) return ${this.checks.function(shape)}(value, depth) ? value : undefined;`,
        isContainer(shape)
          ? this.container(shape, dropsInvalid)
          : this.union(shape, false, dropsInvalid),
      ]}`;
    });
  }

  private container(shape: Container, dropsInvalid: boolean): Code {
    if (shape.kind === "map" || shape.kind === "set") return byLayout(this, shape, false);
    const { out } = this;
    const tags = this.checks.tags(shape);
    const rule =
      out.options.mayHaveOptions &&
      shape.brand &&
      code`(!reading.checks || ${out.helper("passesRule")}(value, first, reading, ${quote(shape.brand.model)}, ${quote(shape.brand.version)}))`;
    const holds = and([tags, rule]);
    return code`${[
      this.recursion.isCounted(shape) &&
        code`if (++depth > ${out.helper("MAX_DEPTH")}) ${out.helper("overflow")}();`,
      code`const notes = reading.notes, first = notes.length;`,
      code`let noted = first;`,
      shape.kind === "list"
        ? readList(this, shape, dropsInvalid)
        : readObject(this, shape, dropsInvalid),
      // Tags and rules are about the in-memory form.
      holds !== TRUE && code`if (!reading.stores) value = next;\nif (!(${holds})) return;`,
      code`return next;`,
    ]}`;
  }

  private union(shape: Shape, isChild: boolean, dropsInvalid: boolean): Code {
    const members = membersOf(shape);
    const leaves = members.filter((member) => !isContainer(member) && !isDate(member));
    const hasDate = members.some(isDate);
    if (hasDate && leaves.some(({ kind }) => kind === "unknown"))
      return byLayout(this, shape, isChild, dropsInvalid);

    const containers = members.filter(isContainer);
    const isLeaf = or(leaves.map((leaf) => this.checks.expression(leaf, VALUE)));
    const branches = this.branches(containers, isChild, dropsInvalid);
    return code`${[
      leaves.length > 0 && code`if (${isLeaf}) return value;`,
      hasDate &&
        code`if (typeof value === "string" || value instanceof Date) return ${this.out.helper("readDate")}(value, depth, reading);`,
      dispatch(this, branches),
      branches.length > 1 && byLayout(this, shape, isChild, dropsInvalid),
    ]}`;
  }

  private branches(containers: Container[], isChild: boolean, dropsInvalid: boolean): Branch[] {
    const exit = (reader: Code): Code => code`return ${reader}(value, depth, reading);`;
    return containers.flatMap((member) => {
      const model = isChild ? this.versioned(member) : undefined;
      if (!model) return { exit: exit(this.exact(member, dropsInvalid)), forms: [member] };
      const own = containers.filter(({ brand }) => sameBrand(brand, member.brand));
      if (own[0] !== member) return [];

      // An older version goes to the nearest one above it that the union holds.
      const isHeld = (version: string): boolean =>
        containers.some(({ brand }) => sameBrand(brand, { model: model.name, version }));
      const below = model.versions.slice(
        0,
        model.versions.findIndex(({ version }) => version === member.brand!.version),
      );
      const older = below.slice(below.findLastIndex(({ version }) => isHeld(version)) + 1);
      const forms = [...own, ...older.flatMap(({ shape }) => membersOf(shape))];
      return { exit: exit(this.function(unionOf(own), dropsInvalid)), forms };
    });
  }

  /** Asks the detector only about a value that is not plainly the wanted version. */
  private anyVersion({ model: name, version }: Brand, reader: Code): Code {
    const { versions, versionFields } = this.models.find((model) => model.name === name)!;
    const index = versions.findIndex((each) => each.version === version);
    const tests = versionFields.map((field) => {
      const { aliases, parents, marks } = field;
      if (aliases.length > 0 || parents.some((parent) => parent.aliases.length > 0))
        return code`false`;
      const found = this.out.accessPath(VALUE, pathOf(field));
      return marks[index]
        ? or(marks[index].map((mark) => code`${found} === ${quote(mark)}`))
        : TRUE;
    });
    return code`if (typeof value !== "object" || value === null) return;
      if (${and([code`!reading.detects`, ...tests])}) return ${reader}(value, depth, reading);
      return ${this.out.helper("readAnyVersion")}(value, depth, reading, ${quote(name)}, ${quote(version)}, ${reader});`;
  }

  /** The model of a shape, if its data may declare a version: in a field, or to `detect`. */
  private versioned(shape: Shape): ModelPlan | undefined {
    const model = this.models.find(({ name }) => name === brandOf(shape)?.model);
    return model && (model.versionFields.length > 0 || this.out.options.mayHaveOptions)
      ? model
      : undefined;
  }
}
