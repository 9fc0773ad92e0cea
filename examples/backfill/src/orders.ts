// What the application calls. It sees only the latest version, whatever the table holds.
import type { Pool } from "pg";
import { parseExactly } from "./json.js";
import { migrator, type Order } from "./models.js";

export interface Row {
  id: string;
  /** PostgreSQL changes a row's `xmin` on every write, whoever makes it. */
  revision: string;
  /** As text, or the driver would round its numbers. */
  json: string;
}

export const ROW = "id, xmin::text AS revision, data::text AS json";

/** Throws if the row is bad or from a newer release. Writes nothing. */
export async function readOrder(db: Pool, id: string): Promise<Order | undefined> {
  const row = await readRow(db, id);
  return row && decode(row);
}

export async function createOrder(db: Pool, order: Order): Promise<string> {
  const sql = "INSERT INTO orders (data) VALUES ($1) RETURNING id";
  const { rows } = await db.query<{ id: string }>(sql, [encode(order)]);
  return rows[0]!.id;
}

/** If someone else writes the row meanwhile, `change` runs again on what they wrote. */
export async function updateOrder(
  db: Pool,
  id: string,
  change: (order: Order) => Order,
): Promise<void> {
  for (;;) {
    const row = await readRow(db, id);
    if (!row) throw new Error(`There is no order ${id}.`);
    const { rowCount } = await db.query(
      "UPDATE orders SET data = $3 WHERE id = $1 AND xmin::text = $2",
      [id, row.revision, encode(change(decode(row)))],
    );
    if (rowCount === 1) return;
  }
}

async function readRow(db: Pool, id: string): Promise<Row | undefined> {
  const { rows } = await db.query<Row>(`SELECT ${ROW} FROM orders WHERE id = $1`, [id]);
  return rows[0];
}

function decode(row: Row): Order {
  return migrator.Order.migrate(parseExactly(row.json));
}

function encode(order: Order): string {
  return JSON.stringify(migrator.Order.serialize(order));
}
