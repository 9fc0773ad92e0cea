/** A date, or what is wrong with its text. `inexact` is set where a `Date` cannot hold all of it. */
export type ParsedDate = { date: Date; inexact: boolean } | "malformed" | "no_zone";

const DAY = 86_400_000;

/**
 * Reads RFC 3339, and the variants that PostgreSQL, Python, Java and Go write. `new Date(text)`
 * would be slower, differ between engines, and take 31 February for a day in March.
 */
export function parseDate(text: string): ParsedDate {
  // A year outside 0000 to 9999 has a sign and more digits.
  const yearSign = signAt(text, 0);
  let at = yearSign === 0 ? 4 : text.indexOf("-", 5);
  if (at < 0 || at > 7) return "malformed";
  const year = yearSign === 0 ? digits(text, 0, 4) : yearSign * digits(text, 1, at - 1);
  const month = twoDigitsAfter(text, at, "-");
  const day = twoDigitsAfter(text, at + 3, "-");
  const separator = text[at + 6];
  const hour = digits(text, at + 7, 2);
  const minute = twoDigitsAfter(text, at + 9, ":");
  if (!(separator === "T" || separator === " " || separator === "t")) return "malformed";
  if (!(isCalendarDay(year, month, day) && hour < 24 && minute < 60)) return "malformed";
  at += 12;

  let second = 0;
  let ms = 0;
  let inexact = false;
  // Java leaves out seconds that are zero.
  if (text[at] === ":") {
    second = digits(text, at + 1, 2);
    at += 3;
    if (text[at] === ".") {
      const start = ++at;
      for (let digit; (digit = digits(text, at, 1)) >= 0; at++) {
        if (at - start < 3) ms += digit * (at === start ? 100 : at === start + 1 ? 10 : 1);
        else if (digit > 0) inexact = true;
      }
      if (at === start) return "malformed";
    }
  }
  if (!(second <= 60)) return "malformed";
  if (at === text.length) return "no_zone";

  const isUtc = at + 1 === text.length && (text[at] === "Z" || text[at] === "z");
  const offset = isUtc ? 0 : offsetSeconds(text.slice(at));
  let time = daysSinceEpoch(year, month, day) * DAY;
  time += ((hour * 60 + minute) * 60 + second - offset) * 1000;
  if (second === 60) {
    // A leap second ends a UTC day. It becomes that day's last millisecond.
    if (time % DAY !== 0) return "malformed";
    ms = -1;
    inexact = true;
  }
  time += ms;
  return Math.abs(time) <= DAY * 1e8 ? { date: new Date(time), inexact } : "malformed";
}

function isCalendarDay(year: number, month: number, day: number): boolean {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const length = month === 2 ? (isLeap ? 29 : 28) : 30 + ((month + (month >> 3)) & 1);
  return month >= 1 && month <= 12 && day >= 1 && day <= length;
}

/** Java may add the zone's name, and old dates have offsets with seconds. */
const ZONE = /^(?:z|([+-])([01]\d|2[0-3])(?:(:?)([0-5]\d)(?:\3([0-5]\d))?)?)(?:\[[\w/+:-]+\])?$/i;

/** One writer's dates tend to share a zone. */
let lastZone = { text: "", seconds: NaN };

function offsetSeconds(text: string): number {
  if (text !== lastZone.text) {
    const [whole, sign, hours = 0, , minutes = 0, seconds = 0] = ZONE.exec(text) ?? [];
    const size = whole ? (+hours * 60 + +minutes) * 60 + +seconds : NaN;
    lastZone = { text, seconds: sign === "-" ? -size : size };
  }
  return lastZone.seconds;
}

function signAt(text: string, at: number): number {
  return text[at] === "+" ? 1 : text[at] === "-" ? -1 : 0;
}

/** `NaN` unless there are that many digits. */
function digits(text: string, start: number, count: number): number {
  let value = 0;
  for (let at = start; at < start + count; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (!(digit >= 0 && digit <= 9)) return NaN;
    value = value * 10 + digit;
  }
  return value;
}

function twoDigitsAfter(text: string, at: number, separator: string): number {
  return text[at] === separator ? digits(text, at + 1, 2) : NaN;
}

/** Years are counted from March, so that a leap day is the last of its year. */
function daysSinceEpoch(year: number, month: number, day: number): number {
  const years = month > 2 ? year : year - 1;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  const daysBeforeMonth = Math.floor((153 * ((month + 9) % 12) + 2) / 5);
  return years * 365 + leapDays + daysBeforeMonth + day - 719_469;
}
