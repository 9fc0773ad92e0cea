/** `Newest<"1.9.0" | "1.10.0">` is `"1.10.0"`. */
export type Newest<All, Each = All> = Each extends unknown
  ? [Above<Each, All>] extends [never]
    ? Each
    : never
  : never;

/** `Next<"1.0.0", "1.0.0" | "1.1.0" | "2.0.0">` is `"1.1.0"`; after the newest, `never`. */
export type Next<Semver, All> = Oldest<Above<Semver, All>>;

type Oldest<All, Each = All> = Each extends unknown
  ? [Exclude<All, Each>] extends [Above<Each, All>]
    ? Each
    : never
  : never;

type Above<Semver, All> = All extends unknown
  ? IsBefore<Parts<Semver>, Parts<All>> extends true
    ? All
    : never
  : never;

type Parts<Semver> = Semver extends `${infer Major}.${infer Minor}.${infer Patch}`
  ? [Major, Minor, Patch]
  : never;

type IsBefore<A extends string[], B extends string[]> = A[0] extends B[0]
  ? A[1] extends B[1]
    ? IsLess<A[2], B[2]>
    : IsLess<A[1], B[1]>
  : IsLess<A[0], B[0]>;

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
