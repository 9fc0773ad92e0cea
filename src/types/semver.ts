// Versions are compared one part at a time. The few sets of numerals that this leaves recur from
// model to model, so the checker's cache does most of the work.

/** `Newest<"1.9.0" | "1.10.0">` is `"1.10.0"`. */
export type Newest<All, Head = Highest<Heads<All>>> = [Tails<All, Head>] extends [never]
  ? Head
  : Join<Head, Newest<Tails<All, Head>>>;

/** `Next<"1.0.0", "1.0.0" | "1.1.0" | "2.0.0">` is `"1.1.0"`; after the newest, `never`. */
export type Next<Semver, All> = Semver extends `${infer Head}.${infer Tail}`
  ? [Next<Tail, Tails<All, Head>>] extends [never]
    ? Oldest<All, Lowest<Above<Head, Heads<All>>>>
    : Join<Head, Next<Tail, Tails<All, Head>>>
  : Lowest<Above<Semver, All>>;

type Oldest<All, Head = Lowest<Heads<All>>> = [Tails<All, Head>] extends [never]
  ? Head
  : Join<Head, Oldest<Tails<All, Head>>>;

/** `Heads<"1.2.3" | "4.5.6">` is `"1" | "4"`. */
type Heads<All> = All extends `${infer Head}.${string}` ? Head : All;

/** `Tails<"1.2.3" | "4.5.6", "1">` is `"2.3"`. */
type Tails<All, Head> = After<All, `${Head & string}.`>;
type After<All, Prefix extends string> = All extends `${Prefix}${infer Tail}` ? Tail : never;

type Join<Head, Tail> = `${Head & string}.${Tail & string}`;

type Highest<Numerals, Each = Numerals> = Each extends unknown
  ? [Above<Each, Numerals>] extends [never]
    ? Each
    : never
  : never;

type Lowest<Numerals> = Exclude<Numerals, Above<Numerals, Numerals>>;

/** The `Numerals` that are greater than `Numeral`, or than any one of its members. */
type Above<Numeral, Numerals> = Numerals extends unknown
  ? true extends IsLess<Numeral, Numerals>
    ? Numerals
    : never
  : never;

/** Numerals compare by length, then by their first differing digit, which `Verdict` remembers. */
type IsLess<A, B, Verdict = undefined> = A extends `${infer DigitA}${infer RestA}`
  ? B extends `${infer DigitB}${infer RestB}`
    ? IsLess<RestA, RestB, Verdict extends boolean ? Verdict : CompareDigits<DigitA, DigitB>>
    : false
  : B extends ""
    ? Verdict
    : true;

type CompareDigits<A extends string, B extends string> = A extends B
  ? undefined
  : "0123456789" extends `${string}${A}${string}${B}${string}`
    ? true
    : false;
