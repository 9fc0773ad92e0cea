import * as fc from "./fast-check.js";
import { dates } from "./dates.js";
import type { Source } from "./source.js";

interface Tags {
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly pattern?: string;
  readonly format?: string;
  /** `Uppercase`, `Lowercase`, `Capitalize` or `Uncapitalize`. */
  readonly casing?: string;
}

const EDGES = ["", "a", " ", "A", "0", "a b", "a\nb", "é😀"];

/** `long` is the length to try where no tag sets a limit. */
export function strings(tags: Tags, long: number): Source<string> {
  const { minLength = 0, maxLength, pattern, format, casing } = tags;
  const shaped = pattern === undefined ? formatted(format) : matching(pattern);
  const random =
    shaped ??
    fc.oneof(
      fc.string({ minLength }),
      fc.stringMatching(/^[a-z]{1,8}( [A-Za-z]{1,8}){0,2}$/),
      fc.string({ unit: fc.constantFrom(..."aZ9 éß中😀\t\n") }),
    );

  const resize = (text: string, length: number): string =>
    text.padEnd(length, [...text].at(-1) ?? "a").slice(0, length);
  const fit = (text: string): string => {
    const sized = resize(text, Math.min(Math.max(text.length, minLength), maxLength ?? Infinity));
    if (casing === "Uppercase") return sized.toUpperCase();
    return casing === "Lowercase" ? sized.toLowerCase() : sized;
  };

  const drawn = shaped ? fc.sample(shaped, { seed: 0, numRuns: 4 }) : [];
  drawn.sort((a, b) => a.length - b.length);
  const longest = resize(drawn[0] ?? "", Math.min(maxLength ?? long, long));
  return { random: random.map(fit), edges: [...EDGES, ...drawn, longest].map(fit) };
}

const PRINTABLE = String.fromCharCode(...Array.from({ length: 95 }, (_, i) => 32 + i));

function matching(pattern: string): fc.Arbitrary<string> | undefined {
  try {
    // fast-check draws ASCII until a negated class matches, and hangs if none can.
    const source = pattern.replace(/\\.|\[(?:\\.|[^\]\\])*\]/g, (token) =>
      token.startsWith("[^") && !new RegExp(token).test(PRINTABLE) ? "[é中\\t]" : token,
    );
    return fc.stringMatching(new RegExp(source));
  } catch {
    // fast-check lacks lookarounds, word boundaries and backreferences. Plain strings may still match.
    return undefined;
  }
}

function formatted(format: string | undefined): fc.Arbitrary<string> | undefined {
  const instants = (): fc.Arbitrary<string> => dates().random.map((date) => date.toISOString());
  const withZones = (times: fc.Arbitrary<string>): fc.Arbitrary<string> =>
    fc
      .tuple(times, fc.constantFrom(".000Z", "Z", "+05:30", "-08:00"))
      .map(([time, zone]) => time.replace(/\.\d+Z$/, zone));
  switch (format) {
    case "byte":
      return fc.base64String();
    case "uuid":
      return fc.uuid();
    case "email":
    case "idn-email":
      return fc.oneof(fc.stringMatching(/^[a-z]{1,6}@[a-z]{1,6}\.test$/), fc.emailAddress());
    case "hostname":
    case "idn-hostname":
      return fc.domain();
    case "ipv4":
      return fc.ipV4();
    case "ipv6":
      return fc.ipV6();
    case "url":
    case "uri":
    case "iri":
    case "iri-reference":
      return fc.oneof(
        fc.stringMatching(/^https:\/\/[a-z]{1,6}\.test$/),
        fc.webUrl({ withQueryParameters: true, withFragments: true }),
      );
    case "uri-reference":
      return fc.oneof(fc.webPath(), fc.webUrl());
    case "uri-template":
      return fc.stringMatching(/^(\/([a-z]{1,6}|\{[a-z]{1,6}\})){1,3}$/);
    case "date-time":
      return withZones(instants());
    case "date":
      return instants().map((text) => text.slice(0, 10));
    case "time":
      return withZones(instants().map((text) => text.slice(11)));
    case "duration":
      return fc.stringMatching(/^P(\d{1,2}[YMWD]|(\dD)?T\d{1,2}[HMS])$/);
    case "json-pointer":
      return fc.stringMatching(/^(\/([a-z0-9]|~0|~1){0,6}){0,3}$/);
    case "relative-json-pointer":
      return fc.stringMatching(/^\d(#|(\/[a-z0-9]{0,6}){0,3})$/);
    default:
      return undefined;
  }
}
