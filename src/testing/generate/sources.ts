import * as fc from "fast-check";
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
import { narrowed, type Source } from "./source.js";

/**
 * Random values are bounded by room, the logarithm of how large they may get. Collections and
 * recursive types use it up, and where none is left they end.
 */
const ROOM = 8;
const MAX_ROOM = 128;

/** No string or list is stretched beyond this to meet a limit. */
const MAX_LENGTH = { maxLength: 100_000, maxItems: 1000 };

const ABSENT = Symbol();

type Entry = readonly [key: unknown, value: unknown];

/** The sources of one migrator's types. That of a container has one edge: its simplest value. */
export class Sources {
  private readonly known = new Map<string, Source | undefined>();
  /** Lengths that exceed every limit in the types, since a later version may add one. */
  readonly long: { readonly text: number; readonly list: number };

  constructor(
    readonly scope: Scope,
    readonly samples: readonly unknown[],
  ) {
    const beyond = (tag: keyof typeof MAX_LENGTH): number => {
      const limits = scope.layouts.map(({ tags }) => Number(tags?.[tag] ?? 0) + 1);
      return Math.min(MAX_LENGTH[tag], Math.max(...new Set(limits)));
    };
    this.long = { text: beyond("maxLength"), list: beyond("maxItems") };
  }

  /** `undefined` if no valid value can be found. */
  of(id: LayoutId): Source | undefined {
    for (let room = ROOM; room <= MAX_ROOM; room += ROOM) {
      const source = this.within(id, room);
      if (source) return source;
    }
    return undefined;
  }

  private within(id: LayoutId, room: number): Source | undefined {
    const layout = this.scope.layouts[id]!;
    const key = isLeaf(layout) ? `${id}` : `${id} ${room}`;
    if (!this.known.has(key)) this.known.set(key, this.create(layout, room));
    return this.known.get(key);
  }

  private create(layout: Layout, room: number): Source | undefined {
    if (layout.counted && room === 0) return undefined;
    const source = this.unchecked(layout, room);
    // Only these can break a rule that their parts do not know of.
    if (!(isLeaf(layout) || layout.satisfies || "indexes" in layout)) return source;

    const isValid = (value: unknown): boolean => passesCheck(this.scope, layout, value);
    const edges = [...(source?.edges ?? []), ...this.samples.filter(isValid)];
    if (!source && edges.length === 0) return undefined;
    return narrowed({ random: source?.random ?? fc.constantFrom(...edges), edges }, isValid);
  }

  private unchecked(layout: Layout, room: number): Source | undefined {
    const inner = Math.max(0, room - 2);
    switch (layout.kind) {
      case "union":
        return either(layout.members.flatMap((id) => this.within(id, room) ?? []));
      case "object":
        return this.object(layout, room);
      case "list":
        return this.list(layout, room);
      case "set":
        return convert(
          many(this.within(layout.element, inner), spare(room)),
          (items) => new Set(items),
        );
      case "map":
        return convert(this.entries(layout.key, layout.value, room), (items) => new Map(items));
      default:
        return leafSource(layout, this.long.text);
    }
  }

  /** The room for each of `parts`: the more of them recur, the less. */
  private share(parts: readonly LayoutId[], room: number): number {
    const { length } = parts.filter((id) => this.scope.layouts[id]!.recursive);
    return length === 0 ? room : Math.max(0, room - Math.ceil(Math.log2(length + 1)));
  }

  private entries(key: LayoutId, value: LayoutId, room: number): Source<Entry[]> {
    const entry = all([key, value].map((id) => this.within(id, Math.max(0, room - 2))));
    return many(entry, spare(room)) as unknown as Source<Entry[]>;
  }

  private object({ fields, indexes = [] }: ObjectLayout, room: number): Source | undefined {
    const types = fields.map(([, type]) => type);
    const inner = this.share(types, room);
    const values = all(
      fields.map(([, type, optional]) => {
        const source = this.within(type, inner);
        if (!optional) return source;
        return { random: fc.option(source?.random ?? fc.constant(ABSENT), OMIT), edges: [ABSENT] };
      }),
    );
    const extras = all(indexes.map(([key, value]) => this.entries(key, value, room)));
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

  private list(layout: ListLayout, room: number): Source | undefined {
    const { head = [], rest, tail = [], minLength = 0 } = layout;
    const { minItems = 0, maxItems = Infinity, uniqueItems } = (layout.tags ?? {}) as ListTags;
    const inner = this.share([...head, ...tail], room);
    const fixed = (ids: readonly LayoutId[]): (Source | undefined)[] =>
      ids.map((id) => this.within(id, inner));

    const count = head.length + tail.length;
    const element = rest === undefined ? undefined : this.within(rest, Math.max(0, room - 2));
    const least = Math.max(0, minItems - count);
    const middle = many(element, spare(room), {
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
function spare(room: number): number {
  return Math.ceil(Math.min(room, ROOM) / 2);
}

function isLeaf(layout: Layout): layout is LeafLayout {
  return !["object", "list", "map", "set", "union"].includes(layout.kind);
}
