/** A long history, as a drawing program has: a union of shapes through twelve versions. */
import { createMigrator, type Version } from "instar";

type Kinds =
  | { type: "box"; w: number; h: number }
  | { type: "text"; text: string }
  | { type: "line"; points: number[] };

type Common1 = { id: string; x: number; y: number; color: string };
type Common2 = Common1 & { rotation: number };
type Common3 = Common2 & { opacity: number };
type Common4 = Omit<Common3, "color"> & { stroke: string };
type Common5 = Common4 & { locked: boolean };
type Common6 = Common5;
type Common7 = Common6;
type Common8 = Common7 & { layer: string };
type Common9 = Omit<Common8, "opacity"> & { alpha: number };
type Common10 = Common9 & { groups: string[] };
type Common11 = Omit<Common10, "locked"> & { movable: boolean };
type Common12 = Common11 & { link: string | null };

type Shape<Common, Major extends number> = Kinds & Common & Version<"Shape", `${Major}.0.0`>;
type Drawing<Child, Major extends number> = { v: Major; shapes: Child[] } & Version<
  "Drawing",
  `${Major}.0.0`
>;
type Models =
  | Shape<Common1, 1>
  | Shape<Common2, 2>
  | Shape<Common3, 3>
  | Shape<Common4, 4>
  | Shape<Common5, 5>
  | Shape<Common6, 6>
  | Shape<Common7, 7>
  | Shape<Common8, 8>
  | Shape<Common9, 9>
  | Shape<Common10, 10>
  | Shape<Common11, 11>
  | Shape<Common12, 12>
  | Drawing<Shape<Common1, 1>, 1>
  | Drawing<Shape<Common12, 12>, 2>;

function normalColor(color: string): string {
  return color.toLowerCase();
}

const snap = (position: number): number => Math.round(position / 8) * 8;

export const drawing = createMigrator<Models>(
  {
    Shape: {
      "1.0.0 -> 2.0.0": (shape) => ({ ...shape, rotation: 0 }),
      "2.0.0 -> 3.0.0": (shape) => ({ ...shape, opacity: 1 }),
      "3.0.0 -> 4.0.0": ({ color, ...shape }) => ({ ...shape, stroke: normalColor(color) }),
      "4.0.0 -> 5.0.0": (shape) => ({ ...shape, locked: false }),
      "5.0.0 -> 6.0.0": (shape) =>
        shape.type === "text" ? { ...shape, text: shape.text.trim() } : shape,
      "6.0.0 -> 7.0.0": (shape) => ({ ...shape, x: snap(shape.x), y: snap(shape.y) }),
      "7.0.0 -> 8.0.0": (shape) => ({ ...shape, layer: "main" }),
      "8.0.0 -> 9.0.0": ({ opacity, ...shape }) => ({ ...shape, alpha: opacity * 255 }),
      "9.0.0 -> 10.0.0": (shape) => ({ ...shape, groups: [] }),
      "10.0.0 -> 11.0.0": ({ locked, ...shape }) => ({ ...shape, movable: !locked }),
      "11.0.0 -> 12.0.0": (shape) => ({ ...shape, link: null }),
    },
    Drawing: { "1.0.0 -> 2.0.0": (drawing) => ({ ...drawing, v: 2 }) },
  },
  { unknownKeys: "strip" },
);
