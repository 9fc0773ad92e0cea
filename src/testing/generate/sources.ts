import * as fc from "./fast-check.js";
import type {
  Layout,
  LayoutId,
  LeafLayout,
  ListLayout,
  ObjectLayout,
} from "../../types/compiled.js";
import { passesCheck } from "../../engine/validation.js";
import type { Scope } from "../../engine/scope.js";
import { all, convert, either, many } from "./combine.js";
import { leafSource } from "./leaves.js";
import { filterValid, type Source } from "./source.js";

/**
 * Random values are bounded by a budget, the logarithm of how large they may get. Collections and
 * recursive types use it up, and where none is left they end.
 */
const BUDGET = 8;
const MAX_BUDGET = 128;

/** No string or list is stretched beyond this to meet a limit. */
const MAX_LENGTH = { maxLength: 100_000, maxItems: 1000 };

const ABSENT = Symbol();

type Entry = readonly [key: unknown, value: unknown];

/** The sources of one migrator's types. A container's source has one edge: its simplest value. */
export class Sources {
  private readonly known = new Map<string, Source | undefined>();
  /** Lengths that exceed every limit in the types, since a later version may add one. */
  readonly long: { readonly text: number; readonly list: number };

  constructor(
    readonly scope: Scope,
    readonly samples: readonly unknown[],
  ) {
    const overLimit = (tag: keyof typeof MAX_LENGTH): number => {
      const limits = scope.layouts.map(({ tags }) => Number(tags?.[tag] ?? 0) + 1);
      return Math.min(MAX_LENGTH[tag], Math.max(...new Set(limits)));
    };
    this.long = { text: overLimit("maxLength"), list: overLimit("maxItems") };
  }

  /** `undefined` if no valid value can be found. */
  of(id: LayoutId): Source | undefined {
    for (let budget = BUDGET; budget <= MAX_BUDGET; budget += BUDGET) {
      const source = this.within(id, budget);
      if (source) return source;
    }
    return undefined;
  }

  private within(id: LayoutId, budget: number): Source | undefined {
    const layout = this.scope.layouts[id]!;
    const key = isLeaf(layout) ? `${id}` : `${id} ${budget}`;
    if (!this.known.has(key)) this.known.set(key, this.create(layout, budget));
    return this.known.get(key);
  }

  private create(layout: Layout, budget: number): Source | undefined {
    if (layout.counted && budget === 0) return undefined;
    const source = this.unchecked(layout, budget);
    // Other types are valid whenever their parts are.
    if (!(isLeaf(layout) || layout.satisfies || "indexes" in layout)) return source;

    const isValid = (value: unknown): boolean => passesCheck(this.scope, layout, value);
    const edges = [...(source?.edges ?? []), ...this.samples.filter(isValid)];
    if (!source && edges.length === 0) return undefined;
    return filterValid({ random: source?.random ?? fc.constantFrom(...edges), edges }, isValid);
  }

  private unchecked(layout: Layout, budget: number): Source | undefined {
    const inner = Math.max(0, budget - 2);
    switch (layout.kind) {
      case "union":
        return either(layout.members.flatMap((id) => this.within(id, budget) ?? []));
      case "object":
        return this.object(layout, budget);
      case "list":
        return this.list(layout, budget);
      case "set":
        return convert(
          many(this.within(layout.element, inner), extraElements(budget)),
          (items) => new Set(items),
        );
      case "map":
        return convert(this.entries(layout.key, layout.value, budget), (items) => new Map(items));
      default:
        return leafSource(layout, this.long.text);
    }
  }

  /** The budget for each of `parts`: the more of them recur, the less. */
  private budgetPerPart(parts: readonly LayoutId[], budget: number): number {
    const { length } = parts.filter((id) => this.scope.layouts[id]!.recursive);
    return length === 0 ? budget : Math.max(0, budget - Math.ceil(Math.log2(length + 1)));
  }

  private entries(key: LayoutId, value: LayoutId, budget: number): Source<Entry[]> {
    const entry = all([key, value].map((id) => this.within(id, Math.max(0, budget - 2))));
    return many(entry, extraElements(budget)) as unknown as Source<Entry[]>;
  }

  private object({ fields, indexes = [] }: ObjectLayout, budget: number): Source | undefined {
    const types = fields.map(([, type]) => type);
    const inner = this.budgetPerPart(types, budget);
    const values = all(
      fields.map(([, type, optional]) => {
        const source = this.within(type, inner);
        if (!optional) return source;
        return { random: fc.option(source?.random ?? fc.constant(ABSENT), OMIT), edges: [ABSENT] };
      }),
    );
    const extras = all(indexes.map(([key, value]) => this.entries(key, value, budget)));
    const parts = all<unknown[]>([values, extras]);
    return (
      parts &&
      convert(parts, ([values, extras]) => {
        const named = fields.map(([key], index): Entry => [key, values![index]]);
        const entries = [...named, ...(extras as Entry[][]).flat()];
        return Object.fromEntries(entries.filter(([, value]) => value !== ABSENT)) as unknown;
      })
    );
  }

  private list(layout: ListLayout, budget: number): Source | undefined {
    const { head = [], rest, tail = [], minLength = 0 } = layout;
    const { minItems = 0, maxItems = Infinity, uniqueItems } = (layout.tags ?? {}) as ListTags;
    const inner = this.budgetPerPart([...head, ...tail], budget);
    const fixed = (ids: readonly LayoutId[]): (Source | undefined)[] =>
      ids.map((id) => this.within(id, inner));

    const count = head.length + tail.length;
    const element = rest === undefined ? undefined : this.within(rest, Math.max(0, budget - 2));
    const least = Math.max(0, minItems - count);
    const middle = many(element, extraElements(budget), {
      least,
      most: maxItems - count,
      unique: uniqueItems,
    });
    const whole = all([all(fixed(head)), middle, all(fixed(tail))]);
    // A tuple may stop before each of its optional elements.
    const partial = head.slice(minLength).map((_, i) => all(fixed(head.slice(0, minLength + i))));
    const forms = [...partial, whole && convert(whole, (parts) => parts.flat())];
    return either(forms.filter((form) => form !== undefined));
  }
}

interface ListTags {
  readonly minItems?: number;
  readonly maxItems?: number;
  readonly uniqueItems?: boolean;
}

const OMIT = { nil: ABSENT, freq: 3 };

/** How many elements a collection may have beyond those that it must. */
function extraElements(budget: number): number {
  return Math.ceil(Math.min(budget, BUDGET) / 2);
}

function isLeaf(layout: Layout): layout is LeafLayout {
  return !["object", "list", "map", "set", "union"].includes(layout.kind);
}
