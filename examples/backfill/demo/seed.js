export const ROWS = Number(process.env.ROWS || 100_000);

/** One row in a hundred is spoiled, in each of these ways in turn. */
const FAULTS = [
  ["invalid_input", (id) => JSON.stringify({ ...orderAt(1, id), email: null })],
  ["invalid_input", (id) => JSON.stringify({ ...orderAt(3, id), placedAt: "yesterday" })],
  ["invalid_input", () => "null"],
  ["unknown_version", (id) => JSON.stringify({ ...orderAt(3, id), v: 4 })],
  ["step_failed", (id) => withField(orderAt(1, id), "items", '[{"sku":"a","dollars":0.125}]')],
  ["invalid_output", (id) => withField(orderAt(1, id), "items", '[{"sku":"a","dollars":-1}]')],
  ["inexact_number", (id) => withField(orderAt(2, id), "ledgerId", "9007199254740993")],
];

/** Order `id` as version `v` stores it. It uses no migration, so tests can hold one against it. */
export function orderAt(v, id) {
  const email = `customer${id}@example.com`;
  const items = [0, 1, 2].map((line) => {
    const cents = (id * 37 + line * 101) % 50_000;
    return { sku: `sku-${line}`, ...(v === 1 ? { dollars: cents / 100 } : { cents }) };
  });
  return {
    v,
    ...(v === 3 ? { customer: { email } } : { email }),
    placedAt: new Date(Date.UTC(2024, 0, 1, 0, id)).toISOString(),
    items,
    notes: [],
    // No version declares this key.
    ...(id % 7 === 0 && { campaign: "spring" }),
  };
}

/** Of the good rows, about half are version 1, four in ten version 2 and the rest current. */
export function seedRow(id) {
  if (id % 100 === 50) {
    const [code, spoil] = FAULTS[Math.floor(id / 100) % FAULTS.length];
    return { id, code, json: spoil(id) };
  }
  const v = id % 10 < 5 ? 1 : id % 10 < 9 ? 2 : 3;
  return { id, v, json: JSON.stringify(orderAt(v, id)) };
}

/** Fills an empty table with the ids 1 to `count`. */
export async function seed(db, count) {
  const rows = Array.from({ length: count }, (_, index) => seedRow(index + 1));
  for (let start = 0; start < count; start += 10_000) {
    const chunk = rows.slice(start, start + 10_000);
    await db.query("INSERT INTO orders SELECT * FROM unnest($1::bigint[], $2::jsonb[])", [
      chunk.map(({ id }) => id),
      chunk.map(({ json }) => json),
    ]);
  }
  await db.query("SELECT setval(pg_get_serial_sequence('orders', 'id'), $1)", [count]);
  await db.query("ANALYZE orders");
  return rows;
}

/** Sets a field to JSON text, which may hold what no JavaScript value can. */
export function withField(order, key, json) {
  return JSON.stringify({ ...order, [key]: "@" }).replace('"@"', json);
}
