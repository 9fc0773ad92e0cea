/**
 * Steps composed at random from the ways that people write them. Each piece says what it does to a
 * price, as `{ version, amount }`, so the right result is known without running the step.
 */
import fc from "fast-check";

const same = (each) => each;
const plus = (p) => ({ ...p, amount: p.amount + (p.version === 1 ? 1 : 100) });
const cents = (p) => ({ version: 2, amount: p.amount * 100 });

/** `[code, effect, the version that it needs]`, where `#` is the value so far. */
const ON_PRICE = [
  ...[
    "#",
    "(# as any)",
    "(# as Amount)",
    "({ ...# })",
    "structuredClone(#)",
    "_.cloneDeep(#)",
    "_.clone(#)",
    "_.identity(#)",
    "JSON.parse(JSON.stringify(#))",
    "Object.assign({}, #)",
    "pass(#)",
    "loose(#)",
    "[#][0]",
    "({ held: # }).held",
    "({ amount: (#).amount })",
    "_.pick(#, 'amount')",
    "_.merge({}, #)",
    "_.get({ p: # }, 'p')",
    "match(# as Amount).with({ amount: -1 }, () => ({ amount: 0 })).otherwise((p) => p)",
    "new Box(#).value",
    "produce(#, () => {})",
    "_.defaults({}, #)",
    "[#].values().next().value!",
    "(({ amount }: Amount) => ({ amount }))(#)",
  ].map((code) => [code, same]),
  ["(# as unknown as P1)", same, 1],
  ["(# as unknown as P2)", same, 2],
  ["({ amount: (#).amount } satisfies P1)", same, 1],
  ["((p) => ({ ...p, amount: p.amount + 1 }))(#)", plus, 1],
  ["(({ amount: (#).amount + 1 }) as P1)", plus, 1],
  ["raised(#)", plus, 1],
  ["raiseInPlace(#)", plus, 1],
  ["({ amount: (#).amount * 100 })", cents, 1],
  ["(({ amount: (#).amount * 100 }) as P2)", cents, 1],
  ["((p) => ({ ...p, amount: p.amount * 100 }))(#)", cents, 1],
  ["inCents(#)", cents, 1],
  ["produce(#, (p: Amount) => { p.amount *= 100; })", cents, 1],
  ["((p) => _.set({ ...p }, 'amount', p.amount * 100))(#)", cents, 1],
  ["((p) => _.merge({}, p, { amount: p.amount * 100 }))(#)", cents, 1],
  ["centsInPlace(#)", cents, 1],
  ["_.update(_.clone(#), 'amount', (n) => n * 100)", cents, 1],
  ['Price["1.0.0 -> 2.0.0"](#)', cents, 1],
  ['models.Price.migrate(#, { from: "1.0.0", to: "2.0.0" })', cents, 1],
];

/** Where a price comes from, given the stored amounts. */
const old = (amount) => ({ version: 1, amount });
const SOURCES = [
  ["o.price", ({ price }) => old(price)],
  ["(o.gift ?? OLD)", ({ gift = 5 }) => old(gift)],
  ["(o.gift ? o.gift : o.price)", ({ gift, price }) => old(gift ?? price)],
  ["_.defaultTo(o.gift, OLD)", ({ gift = 5 }) => old(gift)],
];

/** These mix versions, so nothing that needs one may follow. */
const MIXED = [
  ["(o.gift ?? NEW)", ({ gift }) => (gift ? old(gift) : { version: 2, amount: 7 })],
  ["(o.gift ?? { amount: 7 })", ({ gift }) => (gift ? old(gift) : { version: 2, amount: 7 })],
  ["({ ...NEW, ...o.gift })", ({ gift }) => (gift ? old(gift) : { version: 2, amount: 7 })],
];

const ON_LIST = [
  ...[
    "#",
    "[...#]",
    "#.slice()",
    "#.filter(Boolean)",
    "(# as Amount[])",
    "Array.from(#)",
    "_.compact(#)",
    "structuredClone(#)",
    "#.flatMap((p: any) => [p])",
    "[...new Set<any>(#)]",
    "Object.values({ ...# })",
    "_.chain(#).value()",
    "_(#).take(99).sortBy(() => 0).value()",
  ].map((code) => [code, same]),
  ["#.reverse()", (all) => all.toReversed()],
  ["_.reverse(#)", (all) => all.toReversed()],
  ["[...#, OLD]", (all) => [...all, old(5)]],
  ["(# as Amount[]).concat(NEW)", (all) => [...all, { version: 2, amount: 7 }]],
  ["appended(#, NEW)", (all) => [...all, { version: 2, amount: 7 }]],
];

/** Ways to apply the function `@` to every element of `#`. */
const LOOPS = [
  "#.map(@)",
  "_.map(#, @)",
  "_.chain(#).map(@).value()",
  "#.reduce((all: any[], p) => [...all, (@)(p)], [])",
  "(() => { const all = []; for (const p of #) all.push((@)(p)); return all; })()",
  "(() => { const all: any[] = #; for (let i = 0; i < all.length; i++) all[i] = (@)(all[i]); return all; })()",
];

/** Ways to put the result together from `A` and `B`. */
const ROOTS = [
  "({ one: A, all: B })",
  "({ one: A, all: B }) as O2",
  "({ one: A, all: B }) as any",
  "{ const out: any = {}; out.one = A; out.all = B; return out; }",
  "{ const out: O2 = { one: A, all: B }; return out; }",
  "Object.assign({}, { one: A }, { all: B })",
  "{ const one = A; if (!o.items.length) return { one, all: B }; const all = B; return { one, all }; }",
  "_.cloneDeep({ one: A, all: B })",
];

export const HELPERS = `
  const OLD: P1 = { amount: 5 };
  const NEW: P2 = { amount: 7 };
  const pass = <T>(value: T): T => value;
  const loose = (value: Amount) => value;
  const raised = (p: Amount): P1 => ({ amount: p.amount + 1 });
  const inCents = (p: Amount): P2 => ({ amount: p.amount * 100 });
  const raiseInPlace = <T extends Amount>(p: T) => { const q = p === (OLD as Amount) ? { ...p } : p; q.amount += 1; return q; };
  const centsInPlace = <T extends Amount>(p: T) => { const q = p === (OLD as Amount) ? { ...p } : p; q.amount *= 100; return q; };
  const appended = (all: Amount[], last: Amount) => (all.push(last), all);
  class Box<T> { constructor(readonly value: T) {} }`;

const fill = (code, hole, text) => code.replaceAll(hole, () => text);

/** Applies the pieces that suit the version so far, and skips the others. */
function chainOf(start, version, pieces) {
  let [code, effect] = [start, same];
  for (const [next, then, needs] of pieces) {
    if (needs && needs !== version) continue;
    const before = effect;
    [code, effect] = [fill(next, "#", code), (p) => then(before(p))];
    if (then === cents) version = 2;
  }
  return { code, effect };
}

const some = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: "max" });

/** `{ step, expected }`, where `expected` takes the stored amounts to the amounts in cents. */
export const styles = fc
  .record({
    source: fc.constantFrom(...SOURCES, ...SOURCES, ...MIXED),
    onOne: some(ON_PRICE, 2),
    onEach: some(ON_PRICE, 2),
    loop: fc.constantFrom(...LOOPS),
    onList: some(ON_LIST, 2),
    root: fc.constantFrom(...ROOTS),
  })
  .map(({ source, onOne, onEach, loop, onList, root }) => {
    const one = chainOf(source[0], MIXED.includes(source) ? undefined : 1, onOne);
    const each = chainOf("p", 1, onEach);
    const mapped =
      onEach.length > 0
        ? fill(fill(loop, "#", "o.items"), "@", `(p: P1) => ${each.code}`)
        : "o.items";
    const all = chainOf(mapped, undefined, onList);
    const inCents = (p) => ({ amount: (p.version === 1 ? cents(p) : p).amount });
    return {
      step: `(o, _context, models) => ${root.replace(/\b[AB]\b/g, (name) => (name === "A" ? one.code : all.code))}`,
      expected: (stored) => ({
        one: inCents(one.effect(source[1](stored))),
        all: all.effect(stored.items.map(old).map(each.effect)).map(inCents),
      }),
    };
  });
