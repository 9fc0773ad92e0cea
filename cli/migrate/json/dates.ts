import { parseDate } from "../../../src/engine/date-text.js";
import { isObject } from "../../../src/engine/values.js";

/** Gives the text for a date of the result. `inPlace` is what the source has at its position. */
export type SpellDate = (date: Date, inPlace: unknown) => string;

/** How one record spells its dates, so that a date which no step changed is written as it was. */
export class DateSpellings {
  private byTime: Map<number, string[]> | undefined;
  private byIdentity: Map<Date, string> | undefined;
  private written: Set<string> | undefined;

  /** Strings under `textKeys` are declared as text, even if they look like dates. */
  constructor(
    private readonly source: unknown,
    private readonly textKeys: () => ReadonlySet<string>,
  ) {}

  readonly spell: SpellDate = (date, inPlace) => {
    const time = date.getTime();
    if (!this.byIdentity && isIsoText(inPlace, time)) return inPlace;
    const text = this.byIdentity?.get(date) ?? this.find(time, inPlace);
    if (text === undefined) return date.toISOString();
    (this.written ??= new Set()).add(text);
    return text;
  };

  wasWritten(text: unknown): boolean {
    return this.written?.has(text as string) ?? false;
  }

  /** Whether two dates differ only past the millisecond, so that their `Date`s are equal. */
  hasCollision(): boolean {
    return [...this.index().values()].some(collide);
  }

  /** Returns a `Date` for `text` that is known by its identity, wherever the steps move it. */
  track(text: string): Date {
    const date = new Date(timeOf(text));
    (this.byIdentity ??= new Map()).set(date, text);
    return date;
  }

  private find(time: number, inPlace: unknown): string | undefined {
    const texts = this.index().get(time);
    if (!texts || collide(texts)) return undefined;
    if (texts.includes(inPlace as string)) return inPlace as string;
    return texts.find((text) => !this.wasWritten(text)) ?? texts[0];
  }

  private index(): Map<number, string[]> {
    if (this.byTime) return this.byTime;
    const byTime = (this.byTime = new Map<number, string[]>());
    let textKeys: ReadonlySet<string> | undefined;
    const visit = (value: unknown, key: string): void => {
      if (Array.isArray(value)) for (const element of value) visit(element, key);
      else if (isObject(value)) for (const own in value) visit(value[own], own);
      else if (typeof value === "string") {
        const time = timeOf(value);
        if (Number.isNaN(time) || (textKeys ??= this.textKeys()).has(key)) return;
        const texts = byTime.get(time);
        if (!texts) byTime.set(time, [value]);
        else if (!texts.includes(value)) texts.push(value);
      }
    };
    visit(this.source, "");
    return byTime;
  }
}

/** The shortest is `2020-01-02T03:04Z`. */
const MIN_LENGTH = 17;

function timeOf(text: string): number {
  const parsed = text.length < MIN_LENGTH ? "malformed" : parseDate(text);
  return typeof parsed === "string" ? NaN : parsed.date.getTime();
}

/** Whether `text` is what `toISOString` would give, which is much slower than reading it. */
function isIsoText(text: unknown, time: number): text is string {
  if (typeof text !== "string" || text.length !== 24) return false;
  const isIsoForm = text[10] === "T" && text[17] !== "6" && text[19] === "." && text[23] === "Z";
  return isIsoForm && timeOf(text) === time;
}

function collide(texts: readonly string[]): boolean {
  return texts.length > 1 && new Set(texts.map(inexactSeconds)).size > 1;
}

/** The seconds as they are written, if a `Date` cannot hold them. */
function inexactSeconds(text: string): string | undefined {
  const parsed = parseDate(text);
  return typeof parsed !== "string" && parsed.inexact ? /:\d\d:([\d.]+)/.exec(text)![1] : undefined;
}
