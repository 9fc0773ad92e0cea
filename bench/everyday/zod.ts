/** What a team writes without instar: Zod 4 on the input, then spreads. The result is not checked. */
import { z } from "zod4";
import type { Contender } from "./data.js";
import { isTaxed } from "./money.js";

const fields = { sku: z.string(), name: z.string(), price: z.number(), qty: z.number() };
const { name: item_name, ...unnamed } = fields;

interface Item {
  price: number;
  qty: number;
}

function orders(item: z.ZodType<Item>, { usesHelpers = false } = {}) {
  const schema = z.object({ v: z.literal(1), id: z.string(), items: z.array(item) });
  return (data: unknown) => {
    const v1 = schema.parse(data);
    const v2 = { ...v1, v: 2, items: v1.items.map((item) => ({ ...item, currency: "USD" })) };
    const items = v2.items.map((item) => ({
      ...item,
      taxed: usesHelpers ? isTaxed(item.price) : item.price > 10,
    }));
    return { ...v2, v: 3, items: usesHelpers ? items.filter((item) => item.qty > 0) : items };
  };
}

const common = { id: z.string(), x: z.number(), y: z.number(), color: z.string() };
const drawing = z.object({
  v: z.literal(1),
  shapes: z.array(
    z.discriminatedUnion("type", [
      z.object({ type: z.literal("box"), ...common, w: z.number(), h: z.number() }),
      z.object({ type: z.literal("text"), ...common, text: z.string() }),
      z.object({ type: z.literal("line"), ...common, points: z.array(z.number()) }),
    ]),
  ),
});

function normalColor(color: string): string {
  return color.toLowerCase();
}

const snap = (position: number): number => Math.round(position / 8) * 8;

function migrateDrawing(data: unknown): unknown {
  const v1 = drawing.parse(data);
  const shapes = v1.shapes
    .map((shape) => ({ ...shape, rotation: 0 }))
    .map((shape) => ({ ...shape, opacity: 1 }))
    .map(({ color, ...shape }) => ({ ...shape, stroke: normalColor(color) }))
    .map((shape) => ({ ...shape, locked: false }))
    .map((shape) => (shape.type === "text" ? { ...shape, text: shape.text.trim() } : shape))
    .map((shape) => ({ ...shape, x: snap(shape.x), y: snap(shape.y) }))
    .map((shape) => ({ ...shape, layer: "main" }))
    .map(({ opacity, ...shape }) => ({ ...shape, alpha: opacity * 255 }))
    .map((shape) => ({ ...shape, groups: [] }))
    .map(({ locked, ...shape }) => ({ ...shape, movable: !locked }))
    .map((shape) => ({ ...shape, link: null }));
  return { ...v1, v: 2, shapes };
}

export default {
  order: orders(z.object(fields)),
  loose: orders(z.looseObject(fields)),
  helpers: orders(z.object(fields), { usesHelpers: true }),
  imported: orders(z.object(fields), { usesHelpers: true }),
  alias: orders(
    z
      .object({ ...unnamed, item_name })
      .transform(({ sku, item_name, price, qty }) => ({ sku, name: item_name, price, qty })),
  ),
  date: orders(z.object({ ...fields, added: z.coerce.date() })),
  strip: orders(z.object(fields)),
  repairs: orders(z.object(fields)),
  drawing: migrateDrawing,
} satisfies Contender;
