import type { Fields, Version } from "instar";

export interface ItemV1 extends Version<"Item", "1.0.0"> {
  sku: string;
  name: string;
  price: number;
  qty: number;
}
export interface ItemV2 extends Fields<ItemV1>, Version<"Item", "2.0.0"> {
  currency: string;
}
export interface ItemV3 extends Fields<ItemV2>, Version<"Item", "3.0.0"> {
  taxed: boolean;
}
export interface ItemV4 extends Omit<Fields<ItemV3>, "qty">, Version<"Item", "4.0.0"> {
  quantity: number;
}
interface Order<V, Item> {
  v: V;
  id: string;
  items: Item[];
}
export interface OrderV1 extends Order<1, ItemV1>, Version<"Order", "1.0.0"> {}
export interface OrderV2 extends Order<2, ItemV2>, Version<"Order", "2.0.0"> {}
export interface OrderV3 extends Order<3, ItemV3>, Version<"Order", "3.0.0"> {}
export interface OrderV4 extends Order<4, ItemV4>, Version<"Order", "4.0.0"> {}

export interface UserV1 extends Version<"User", "1.0.0"> {
  v: 1;
  id: number;
  name: string;
  email: string;
}
export interface UserV2 extends Version<"User", "2.0.0"> {
  v: 2;
  id: number;
  name: string;
  email: string;
  active: boolean;
}

export interface NodeV1 extends Version<"Node", "1.0.0"> {
  id: number;
  name: string;
  children: NodeV1[];
}
export interface NodeV2 extends Version<"Node", "2.0.0"> {
  id: number;
  children: NodeV2[];
  label: string;
  open: boolean;
}
export interface TreeV1 extends Version<"Tree", "1.0.0"> {
  v: 1;
  root: NodeV1;
}
export interface TreeV2 extends Version<"Tree", "2.0.0"> {
  v: 2;
  root: NodeV2;
}

interface Timed {
  ts: number;
}
interface Sourced {
  at: number;
  source: string;
}
type Event =
  | { type: "click"; x: number; y: number; target?: string }
  | { type: "key"; key: string; repeat?: boolean }
  | { type: "scroll"; top: number }
  | { type: "view"; url: string; referrer?: string; title?: string }
  | { type: "error"; message: string; line?: number };
export type EventV1 = Timed & Event & Version<"Event", "1.0.0">;
export type EventV2 = Sourced & Event & Version<"Event", "2.0.0">;
export interface LogV1 extends Version<"Log", "1.0.0"> {
  v: 1;
  events: EventV1[];
}
export interface LogV2 extends Version<"Log", "2.0.0"> {
  v: 2;
  events: EventV2[];
}
