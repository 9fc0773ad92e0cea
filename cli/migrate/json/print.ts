import { isObject, type Fields } from "../../../src/engine/values.js";
import type { SpellDate } from "./dates.js";
import { Layout, indentAfter, hasLineBreak } from "./layout.js";
import { isExact } from "./numbers.js";
import { Origins, SEARCH_LIMIT, type Place } from "./origins.js";
import { RawNumber, type Member, type Tree } from "./tree.js";

/** A result under its declared names, and under its stored ones. */
export interface Result {
  readonly value: unknown;
  readonly stored: unknown;
}

/** A member of the result, and the source's member with its key. */
interface Entry extends Result {
  readonly key: string | number;
  readonly source: Member | undefined;
}

export type Alias = readonly [name: string, alias: string];

export interface Aliases {
  /** Those of the result's version. */
  readonly written: readonly Alias[];
  /** Those of the source's version, which could be stored either way. */
  readonly read: readonly Alias[];
}

export interface Spelling {
  readonly spell: SpellDate;
  /** Whether a bigint that the source has as a number may stay one. */
  readonly numbersMayBeBigints?: boolean;
}

/**
 * Prints a storable result formatted like its source: the same key order, whitespace, escapes
 * and spelling of numbers. An unchanged value gives the very same text.
 */
export function printLike(
  tree: Tree,
  result: Result,
  aliases: Aliases,
  { spell, numbersMayBeBigints }: Spelling = { spell: (date) => date.toISOString() },
): string {
  const { text, root } = tree;
  const layout = new Layout(tree);
  const origins = new Origins(root);

  function storedForm({ value, stored }: Result, inPlace: unknown): unknown {
    if (value instanceof Date) return spell(value, inPlace);
    const isSameInteger =
      typeof value === "bigint" && Number.isSafeInteger(inPlace) && stored === String(inPlace);
    return isSameInteger && numbersMayBeBigints ? inPlace : stored;
  }

  function print(part: Result, place: Place, indent: string, isMultiline: boolean): string {
    const value =
      part.value instanceof Set || part.value instanceof Map ? [...part.value] : part.value;
    const stored = storedForm(part, place.inPlace?.value);
    if (stored instanceof RawNumber) return stored.spelling;
    const isContainer = isObject(stored);
    const node = origins.find(isContainer ? value : stored, place);
    if (!isContainer) {
      const spelling = node && text.slice(node.start, node.end);
      if (spelling && (typeof stored !== "number" || isExact(spelling))) return spelling;
      return Object.is(stored, -0) ? "-0" : JSON.stringify(stored);
    }

    const { inPlace, unplaced } = place;
    const members = node?.members ?? [];
    const entries = Array.isArray(stored)
      ? elementsOf(value as unknown[], stored, members)
      : fieldsOf(value as Fields, stored, members, aliases);
    if (node && sameKeys(entries, members)) {
      let out = "";
      let at = node.start;
      let line = indent;
      for (const entry of entries) {
        const child = entry.source!.node;
        const gap = layout.slice(node, at, child.start, indent);
        const own = indentAfter(gap);
        line = own ?? line;
        const inner = { key: entry.key, inPlace: child, unplaced };
        out += gap + print(entry, inner, line, own !== undefined);
        at = child.end;
      }
      return out + layout.slice(node, at, node.end, indent);
    }

    const [opener, closer] = Array.isArray(stored) ? "[]" : "{}";
    if (entries.length === 0) return opener! + closer!;
    const kept = new Set(entries.map(({ source }) => source));
    const lost = members.filter((member) => !kept.has(member)).map((member) => member.node);
    const displaced = inPlace && inPlace !== node ? [inPlace] : [];
    const nearby = [...lost, ...displaced, ...unplaced].slice(0, SEARCH_LIMIT);
    const { open, colon, comma, close } = layout.separators(node, indent, isMultiline);
    const own = indentAfter(open);
    const parts = entries.map((entry) => {
      const { key, source } = entry;
      const inner = { key, inPlace: source?.node, unplaced: nearby };
      const printed = print(entry, inner, own ?? indent, own !== undefined);
      if (typeof key === "number") return printed;
      const label = source ? text.slice(source.start, source.keyEnd) : JSON.stringify(key);
      return label + colon + printed;
    });
    return opener + open + parts.join(comma) + close + closer;
  }

  const place = { key: "", inPlace: root, unplaced: [] };
  return print(result, place, root.indent, hasLineBreak(text.slice(root.start, root.end)));
}

function sameKeys(entries: readonly Entry[], members: readonly Member[]): boolean {
  return (
    entries.length === members.length && entries.every(({ source }, i) => source === members[i])
  );
}

function elementsOf(value: unknown[], stored: unknown[], members: readonly Member[]): Entry[] {
  return stored.map((element, key) => ({
    key,
    value: value[key],
    stored: element,
    source: members[key],
  }));
}

function fieldsOf(
  value: Fields,
  stored: Fields,
  members: readonly Member[],
  aliases: Aliases,
): Entry[] {
  const sources = new Map(members.map((member) => [member.key, member]));
  const entries: Entry[] = [];
  for (const key of Object.keys(stored)) {
    if (stored[key] === undefined) continue;
    const name = Object.hasOwn(value, key) ? key : declaredName(key, value, stored, aliases);
    const add = (as: string): number =>
      entries.push({ key: as, value: value[name], stored: stored[key], source: sources.get(as) });

    const wasDeclaredName =
      name !== key &&
      sources.has(name) &&
      aliases.read.some((alias) => alias[0] === name && alias[1] === key);
    if (wasDeclaredName) add(name);
    if (!wasDeclaredName || sources.has(key)) add(key);
  }
  return inSourceOrder(entries, members);
}

function declaredName(key: string, value: Fields, stored: Fields, { written }: Aliases): string {
  const renamed = ([name, alias]: Alias): boolean =>
    alias === key && Object.hasOwn(value, name) && !Object.hasOwn(stored, name);
  return written.find(renamed)![0];
}

/** Sorts the keys that the source had into its order. New keys keep their positions. */
function inSourceOrder(entries: Entry[], members: readonly Member[]): Entry[] {
  if (members.length === 0) return entries;
  const old = entries.filter(({ source }) => source);
  old.sort((a, b) => b.source!.start - a.source!.start);
  return entries.map((entry) => (entry.source ? old.pop()! : entry));
}
