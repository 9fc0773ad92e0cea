import type { z as Zod } from "zod";

/** The models as Zod schemas. Zod 3, which verzod needs, and Zod 4 spell these alike. */
export function createSchemas(z: typeof Zod) {
  const item1 = z.object({ sku: z.string(), name: z.string(), price: z.number(), qty: z.number() });
  const item2 = item1.extend({ currency: z.string() });
  const item3 = item2.extend({ taxed: z.boolean() });
  const item4 = item3.omit({ qty: true }).extend({ quantity: z.number() });
  const order = (v: number, item: Zod.ZodType): Zod.ZodType =>
    z.object({ v: z.literal(v), id: z.string(), items: z.array(item) });

  const user = { id: z.number(), name: z.string(), email: z.string() };

  const tree = (v: number, fields: Zod.ZodRawShape): Zod.ZodType => {
    const children: Zod.ZodType = z.array(z.lazy(() => root));
    const root = z.object({ id: z.number(), ...fields, children });
    return z.object({ v: z.literal(v), root });
  };

  const log = (v: number, common: Zod.ZodRawShape): Zod.ZodType => {
    const member = (type: string, fields: Zod.ZodRawShape) =>
      z.object({ ...common, ...fields, type: z.literal(type) });
    const text = z.string().optional();
    const event = z.discriminatedUnion("type", [
      member("click", { x: z.number(), y: z.number(), target: text }),
      member("key", { key: z.string(), repeat: z.boolean().optional() }),
      member("scroll", { top: z.number() }),
      member("view", { url: z.string(), referrer: text, title: text }),
      member("error", { message: z.string(), line: z.number().optional() }),
    ]);
    return z.object({ v: z.literal(v), events: z.array(event) });
  };

  const users: Zod.ZodType[] = [
    z.object({ v: z.literal(1), ...user }),
    z.object({ v: z.literal(2), ...user, active: z.boolean() }),
  ];
  return {
    order: [order(1, item1), order(2, item2), order(3, item3), order(4, item4)],
    user: users,
    tree: [tree(1, { name: z.string() }), tree(2, { label: z.string(), open: z.boolean() })],
    log: [log(1, { ts: z.number() }), log(2, { at: z.number(), source: z.string() })],
  };
}
