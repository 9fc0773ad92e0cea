import { beforeAll, describe, expect, test } from "vitest";
import { frozen } from "../../support/data";
import { FROM_1 } from "../../support/models";
import { compileEach, order, price } from "../../support/styles";

const BEFORE = "id: string; price: $; gift?: $; items: $[]; by: Record<string, $>";
const INPUT = frozen({
  id: "a",
  price: price(1),
  items: [price(3), price(2)],
  by: { k: price(4) },
});
const WITH_GIFT = frozen({ ...INPUT, gift: price(6) });
const FEES = "const OLD: P1 = { amount: 5 }; const NEW: P2 = { amount: 7 };";

/** A step whose result is `{ x: value }`. */
const giving = (type, value, extra = "") => ({
  before: BEFORE,
  after: `x: ${type}`,
  step:
    value.startsWith("{ const") || value.startsWith("{ let")
      ? `(o, _c, models) => ${value}`
      : `(o, _c, models) => ({ x: ${value} })`,
  extra: FEES + extra,
});
const one = (value, cents, extra) => [value, giving("$", value, extra), price(cents)];
const list = (value, cents, extra) => [value, giving("$[]", value, extra), cents.map(price)];
const record = (value, cents, extra) => [
  value,
  giving("Record<string, $>", value, extra),
  Object.fromEntries(Object.entries(cents).map(([key, amount]) => [key, price(amount)])),
];
const BY_HAND = '{ from: "1.0.0", to: "2.0.0" }';

const PROVEN = [
  // Carried.
  one("o.price as Amount", 100),
  one("o.price as any", 100),
  one("{ ...o.price }", 100),
  one("Object.assign({}, o.price)", 100),
  one("structuredClone(o).price", 100),
  one("JSON.parse(JSON.stringify(o.price))", 100),
  one("_.cloneDeep(o.price)", 100),
  one("_.maxBy(o.items, (p) => p.amount)!", 300),
  one("_.omit(o, 'id').price", 100),
  one("pass(o.price)", 100, "const pass = (p: Amount) => p;"),
  one("pass.call(null, o.price)", 100, "function pass(p: Amount) { return p; }"),
  one(
    "deep(o.items, 1)",
    200,
    "const deep = (all: any[], n: number): any => (n ? deep(all.slice(1), n - 1) : all[0]);",
  ),
  one("new Map(Object.entries(o.by)).get('k')!", 400),
  one("o.items.reduce((a, b) => (a.amount < b.amount ? a : b))", 200),
  one("{ let p: any = o.items[0]; [p] = [o.price]; return { x: p }; }", 100),
  list("[o.gift, o.price].filter(Boolean) as Amount[]", [100]),
  list("o.items.sort((a, b) => a.amount - b.amount)", [200, 300]),
  list("_.sortBy(o.items, 'amount')", [200, 300]),
  list("_.flatten(_.chunk(o.items, 1))", [300, 200]),
  list("Array.from(new Set(o.items))", [300, 200]),
  list("Object.keys(o.by).map((key) => o.by[key])", [400]),
  list("[...each(o)]", [100, 300, 200], "function* each(o: O1) { yield o.price; yield* o.items; }"),
  list(
    "{ const all: any[] = []; for (const p of o.items) all.unshift(p); return { x: all }; }",
    [200, 300],
  ),
  record("{ ...o.by, main: o.price }", { k: 400, main: 100 }),
  record("_.keyBy(o.items, (p) => p.amount)", { 2: 200, 3: 300 }),
  record("o.items.reduce((all, p) => ({ ...all, [p.amount]: p }), {})", { 2: 200, 3: 300 }),
  record("o.items.reduce((all, p) => Object.assign(all, { [p.amount]: p }), {})", {
    2: 200,
    3: 300,
  }),
  list("_.chain(o.items).filter((p) => p.amount > 2).value()", [300]),
  one(
    "new Cart(o).keepFirst().order.items[0]",
    300,
    "class Cart { constructor(public order: O1) {} keepFirst() { this.order = { ...this.order, items: this.order.items.slice(0, 1) }; return this; } }",
  ),
  one(
    "clone(o).price",
    100,
    `function clone<T>(value: T): T {
    if (Array.isArray(value)) return value.map(clone) as T;
    if (typeof value !== "object" || !value) return value;
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, clone(each)])) as T;
  }`,
  ),
  list("_(o.items).sortBy(['amount']).take(1).value()", [200]),
  list("_.chain([o.price, ...o.items]).orderBy((p) => -p.amount).value()", [300, 200, 100]),
  list("_.map([o], 'price')", [100]),
  one("_.get(o, 'items[1]', o.price)", 200),
  one("_.get(o, ['by', 'k'])", 400),
  one("_.set(_.cloneDeep(o), 'gift', o.price).gift!", 100),
  one("_.merge({}, o, { id: 'b' }).price", 100),
  one("_.defaults({}, o, { gift: o.price }).gift", 100),
  one("_.defaults(o, { gift: OLD }).gift", 500),
  one("_.assign({}, o.price)", 100),
  list("produce(o, (draft) => { draft.items.push(draft.price); }).items", [300, 200, 100]),
  list("produce(o.items, (draft) => draft.slice(1))", [200]),
  one("match(o.id).with('a', () => o.items[0]).otherwise(() => o.price)", 300),
  one("match(o).with({ price: P.select() }, (p) => p).exhaustive()", 100),
  one("new Set(o.items).values().next().value!", 300),
  one("Reflect.get(o, 'price')", 100),
  one(
    "swap(o).price",
    300,
    "const swap = produce<O1>((draft) => { draft.price = draft.items[0]; });",
  ),
  one("R.merge(o, { gift: o.price }).gift", 100),
  one("R.set(o, 'price', o.items[1]).price", 200),
  list(
    "R.pipe(o.items, R.filter((p) => p.amount > 1), R.sortBy((p) => p.amount), R.take(2))",
    [200, 300],
  ),
  list("match(o).with({ price: P.select() }, (p) => [p]).exhaustive()", [100]),
  list(
    "{ const { items } = o; _.remove(items, (p) => p.amount > 2); return { x: items }; }",
    [200],
  ),
  one(
    "{ const c = _.cloneDeep(o); return { x: _.isEmpty(c.items) ? c.price : c.items[0] }; }",
    300,
  ),
  // Stated.
  one("match(o.id).returnType<P1>().otherwise(() => ({ amount: o.price.amount }))", 100),
  one("{ amount: o.price.amount + 1 } as P1", 200),
  one("{ amount: o.price.amount + 1 } satisfies P1", 200),
  one("{ ...o.price, amount: o.price.amount * 100 } as unknown as P2", 100),
  one("cents(o.price)", 100, "const cents = (p: P1): P2 => ({ amount: p.amount * 100 });"),
  one("more(o.price)", 200, "const more: (p: P1) => P1 = (p) => ({ amount: p.amount + 1 });"),
  one(
    "new Shop().cents(o.price)",
    100,
    "class Shop { cents(p: P1): P2 { return { amount: p.amount * 100 }; } }",
  ),
  one(
    "up(o.price)",
    100,
    "function up(p: P1): P2; function up(p: null): null; function up(p: any) { return p && { amount: p.amount * 100 }; }",
  ),
  one("{ const { price } = o; price.amount *= 100; return { x: price as unknown as P2 }; }", 100),
  one("SHOP.price", 900, 'const SHOP: O1 = { id: "", price: { amount: 9 }, items: [], by: {} };'),
  one("JSON.parse('{\"amount\":8}') as P1", 800),
  one(`models.Price.migrate(o.price, ${BY_HAND})`, 100),
  one(`{ ...models.Price.migrate(o.price, ${BY_HAND}), amount: o.price.amount }`, 1),
  one('Price["1.0.0 -> 2.0.0"](o.price)', 100),
  list('o.items.map(Price["1.0.0 -> 2.0.0"])', [300, 200]),
  list("o.items.map<P1>((p) => ({ amount: p.amount + 1 }))", [400, 300]),
  list(
    "{ const x: P1[] = []; o.items.forEach((p) => x.push({ amount: p.amount + 1 })); return { x }; }",
    [400, 300],
  ),
  record("_.mapValues(o.by, (p): P2 => ({ amount: p.amount * 100 }))", { k: 400 }),
  // New.
  one("{ amount: 50 }", 50),
  one("{ amount: o.id.length + o.items.length }", 3),
  one("o.price.amount > 5 ? { amount: 0 } : { amount: 50 }", 50),
  // Old and new in one place.
  list("[...o.items, NEW]", [300, 200, 7]),
  list("[o.price, OLD]", [100, 500]),
  list(`o.items.map((p, i) => (i ? p : models.Price.migrate(p, ${BY_HAND})))`, [300, 200]),
];

/** Each with the amount when there is no gift. */
const DEFAULTS = [
  ["o.gift ?? OLD", 500],
  ["o.gift ?? NEW", 7],
  ["_.defaultTo(o.gift, OLD)", 500],
  ["match(o.gift).with(P.nullish, () => OLD).otherwise((p) => p)", 500],
  ["match(o.gift).with(P.nullish, () => NEW).otherwise((p) => p)", 7],
  ["o.gift || ({ amount: 7 } satisfies P2)", 7],
  ["(o.gift ?? { amount: 5 }) as P1", 500],
  ["{ const { gift = OLD } = o; return { x: gift }; }", 500],
  ["{ const { gift } = o; if (gift) return { x: gift }; return { x: NEW }; }", 7],
  ["{ let x: any = NEW; if (o.gift) x = o.gift; return { x }; }", 7],
];

const UNPROVEN = [
  one(
    "keeper.run(o.price)",
    100,
    "class Keeper { run(p: Amount) { return p; } } class Changer extends Keeper { run(p: Amount) { return { amount: p.amount * 100 }; } } const keeper: Keeper = new Changer();",
  ),
  one(
    "{ let x; try { throw { amount: o.price.amount }; } catch (error) { x = error as Amount; } return { x }; }",
    1,
  ),
  one(
    "setAt(o.price, 'amount', 2)",
    200,
    "const setAt: <T>(value: T, key: string, part: unknown) => T = _.flow([(value: object, key: string, part: unknown) => _.set({ ...value }, key, part)]) as never;",
  ),
  one("{ amount: o.price.amount }", 1),
  one(
    "{ const x = { ...o.price }; o.price.amount *= 100; const cents = o.price as unknown as P2; return { x }; }",
    100,
  ),
  // Chosen by an old value.
  ...[
    "TIERS.find((n) => n >= o.price.amount)!",
    "TIERS.at(o.price.amount - 1)!",
    "TIERS.slice(0, o.price.amount).pop()!",
    "TIERS.toSorted((a, b) => (a - b) * o.price.amount)[0]",
    "[...TIERS].sort((a, b) => (a - b) * o.price.amount)[0]",
    "new Map([[1, 1]]).get(o.price.amount)!",
    "_.find(TIERS, (n) => n >= o.price.amount)!",
    "TIERS.map((n) => ({ n })).find(({ n }) => n >= o.price.amount)!.n",
    "(o.price.amount > 1 ? { n: 5 } : { n: 1 }).n",
    "[{ n: 0 }, { n: 1 }][o.price.amount].n",
    "TIERS.indexOf(o.price.amount) + 1",
    "TIERS.filter((n) => n <= o.price.amount).length",
    "Array.from({ length: o.price.amount }).length",
  ].map((amount) => one(`{ amount: ${amount} }`, 1, "const TIERS = [1, 5];")),
  list(
    "{ const all = []; for (const n of [1, 5]) if (n === o.price.amount) all.push(n); return { x: all.map((amount) => ({ amount })) }; }",
    [1],
  ),
  one("produce(o, (draft) => { draft.price.amount++; }).price", 200),
  one("_.chain({ p: { ...o.price } }).set('p.amount', 2).value().p", 200),
  one("_.chain([o.price]).cloneDeep().set('0.amount', 2).value()[0]", 200),
  one("match(o.gift).with(P.nonNullable, (p) => p).otherwise(() => ({ amount: 0 }))", 0),
  one("_.merge({}, o, { price: { amount: 2 } }).price", 200),
  one(
    "{ const all = (function* (): Generator<void, void, Amount> { x = yield; })(); var x = { amount: 0 }; all.next(); all.next(o.price); return { x: { ...x } }; }",
    1,
  ),
  one(
    "{ const seen = new WeakMap<object, Amount>(); const size = [seen.set(OLD, o.price)]; return { x: { ...seen.get(OLD)! } }; }",
    1,
  ),
  one(
    "scale(o.price)",
    200,
    "const scale: <T extends Amount>(p: T) => T = _.flow([(p: Amount) => ({ amount: p.amount * 2 })]) as never;",
  ),
  one("{ amount: new Array(o.price.amount).length }", 1),
  list(
    "{ const seen = new Set<P1>(); o.items.forEach(seen.add, seen); return { x: [...seen] }; }",
    [300, 200],
  ),
  list("Object.keys(_.countBy(o.items, 'amount')).map((key) => ({ amount: +key }))", [2, 3]),
  list(
    "{ const seen: Record<string, 1> = {}; for (const p of o.items) seen[p.amount] = 1; return { x: Object.keys(seen).map((key) => ({ amount: +key })) }; }",
    [2, 3],
  ),
  one(
    "{ const all = new Float64Array(1); all[0] = o.price.amount; return { x: { amount: all[0] } }; }",
    1,
  ),
  one("{ const x: P2 = { amount: 0 }; Object.assign(x, o.price); return { x }; }", 1),
  one("Object.assign(models.Price.migrate(o.price, { from: '1.0.0', to: '2.0.0' }), o.price)", 1),
  one("{ amount: +{ valueOf: () => o.price.amount } }", 1),
  one(
    "{ const box = { x: NEW as Amount, set v(p: Amount) { box.x = { ...p }; } }; box.v = o.price; return { x: box.x }; }",
    1,
  ),
  list("Array.from(Float64Array.from(o.items, (p) => p.amount), (amount) => ({ amount }))", [3, 2]),
  list(
    "[...new Bag(o.items)]",
    [300, 200],
    "class Bag<T> { constructor(private all: T[]) {} *[Symbol.iterator]() { for (const each of this.all) yield { ...each }; } }",
  ),
  one("{ ...o.price, amount: 2 }", 200),
  one("{ amount: o.gift?.amount ?? 3 }", 3),
  one("{ amount: _.sumBy(o.items, 'amount') }", 5),
  one("{ amount: o.price.amount > 5 ? 5 : 0 }", 0),
  one("_.pick(o.price, 'amount')", 1),
  one("_.merge({}, o.price, { amount: 2 })", 200),
  one("{ ...{ amount: 5 }, ...o.gift }", 500),
  one("{ const { price } = o; price.amount++; return { x: price }; }", 200),
  one("{ const { price } = o; _.set(price, 'amount', 2); return { x: price }; }", 200),
  one(
    "{ const x = structuredClone(o.price); edit(x); return { x }; }",
    200,
    "function edit(p: Amount) { p.amount = 2; }",
  ),
  one("match(o.gift).with(P.nullish, () => ({ amount: 5 })).otherwise((p) => p)", 5),
  list("o.items.map((p) => (p.amount > 2 ? { ...p, amount: 2 } : p))", [200, 200]),
  [
    "an ancestor's type",
    { before: BEFORE, after: "x: $", step: "(o): O2 => ({ x: { amount: o.price.amount * 100 } })" },
    price(100),
  ],
];

const ROOTS = [
  "(o) => ({ ...o, note: '' }) as O2",
  "(o): O2 => ({ ...JSON.parse(JSON.stringify(o)), note: '' })",
  "(o: any) => { o.note = ''; return o; }",
  "(o: { id: string }) => ({ ...o, note: '' }) as O2",
  "(o) => Object.assign(o, { note: '' })",
  "(o) => ({ ..._.cloneDeep(o), note: '' })",
  "(o) => { console.log.length && console.assert(o); return { ...o, note: '' }; }",
  "(o) => { const out: any = { note: '' }; for (const [k, v] of Object.entries(o)) out[k] = v; return out; }",
  "(o) => ({ ...Object.fromEntries(Object.entries(o)), note: '' }) as O2",
  "logged((o: O1) => ({ ...o, note: '' }))",
  "adding('note')",
];
const WRAPPERS = `
  const logged = <A extends unknown[], R>(f: (...a: A) => R) => (...a: A): R => f(...a);
  const adding = <K extends string>(key: K) => (o: O1) => ({ ...o, [key]: "" }) as O1 & Record<K, string>;`;

describe.each([false, true])("with strict: %s", (strict) => {
  const specs = [
    ...[...PROVEN, ...UNPROVEN].map(([, spec]) => spec),
    ...DEFAULTS.map(([value]) => giving("$", value)),
    ...ROOTS.map((step) => ({
      before: BEFORE,
      after: `${BEFORE}; note: string`,
      step,
      extra: WRAPPERS,
    })),
  ];
  const programs = new Map();
  beforeAll(() => {
    compileEach(specs.map(order), { strict }).forEach((each, i) =>
      programs.set(order(specs[i]), each),
    );
  });
  function clean(spec) {
    const program = programs.get(order(spec));
    expect([...program.typeErrors, ...program.errors, ...program.warnings]).toEqual([]);
    return (data) => program.load().migrator.Order.migrate(data, FROM_1);
  }

  test.each(PROVEN)("%s is proven", (_, spec, x) => {
    expect(clean(spec)(INPUT)).toStrictEqual({ x });
  });

  test.each(DEFAULTS)("the default in %s is told from the stored value", (value, amount) => {
    const migrate = clean(giving("$", value));
    expect([migrate(INPUT), migrate(WITH_GIFT)]).toStrictEqual([
      { x: price(amount) },
      { x: price(600) },
    ]);
  });

  test.each(ROOTS)("%s carries every child", (step) => {
    const migrate = clean({
      before: BEFORE,
      after: `${BEFORE}; note: string`,
      step,
      extra: WRAPPERS,
    });
    expect(migrate(WITH_GIFT)).toEqual({
      id: "a",
      note: "",
      price: price(100),
      gift: price(600),
      items: [price(300), price(200)],
      by: { k: price(400) },
    });
  });

  test.each(UNPROVEN)("%s is not", (_, spec, typedResult) => {
    const { typeErrors, errors, warnings, load } = programs.get(order(spec));
    const found = [
      expect.stringMatching(/^instar\(unproven_version\): Order "1.0.0 -> 2.0.0", at x/),
    ];
    expect({ typeErrors, errors, warnings }).toEqual({
      typeErrors: [],
      errors: strict ? found : [],
      warnings: strict ? [] : found,
    });
    if (!strict) expect(load().migrator.Order.migrate(INPUT, FROM_1)).toEqual({ x: typedResult });
  });
});
