/** In place of those of typia's helpers that give wrong answers. */
import { _isFormatUrl } from "typia/lib/internal/_isFormatUrl";
import { parseDate } from "../engine/date-text.js";

const TIME = /^\d\d:\d\d:\d\d(?:\.\d+)?(?:z|[+-]\d\d:\d\d)$/i;

export function isFormatByte(text: string): boolean {
  return text.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(text);
}

export function isFormatDate(text: string): boolean {
  return isFormatDateTime(`${text}T00:00:00Z`);
}

export function isFormatDateTime(text: string): boolean {
  return /^\d/.test(text) && TIME.test(text.slice(11)) && typeof parseDate(text) !== "string";
}

export function isFormatTime(text: string): boolean {
  return isFormatDateTime(`2000-01-01T${text}`);
}

/** A query or a fragment may follow the host with no path between. */
export function isFormatUrl(text: string): boolean {
  return _isFormatUrl(text.replace(/^(\w+:\/\/[^/?#]*)([?#])/, "$1/$2"));
}

export function isTypeFloat(value: number): boolean {
  return Math.abs(value) <= 3.4028235e38;
}

/** In decimals, as people mean it: `0.07 % 0.01` is not 0. */
export function isMultipleOf(value: number, unit: number): boolean {
  return value % unit === 0 || Number((Math.round(value / unit) * unit).toPrecision(15)) === value;
}
