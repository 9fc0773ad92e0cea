/** As fast as we can write it by hand. It checks the input once, and drops undeclared keys. */
import type { Contender } from "../workloads.js";

type Fields = Record<string, unknown>;

function fail(): never {
  throw new Error("Invalid data.");
}
const object = (value: unknown) =>
  typeof value === "object" && value !== null ? (value as Fields) : fail();
const list = (value: unknown) => (Array.isArray(value) ? (value as unknown[]) : fail());
const string = (value: unknown) => (typeof value === "string" ? value : fail());
const boolean = (value: unknown) => (typeof value === "boolean" ? value : fail());
const number = (value: unknown) => (Number.isFinite(value) ? (value as number) : fail());

function order(data: unknown): unknown {
  const { v, id, items } = object(data);
  const old = list(items);
  string(id);
  if (v === 4) {
    for (let i = 0; i < old.length; i++) {
      const item = object(old[i]);
      string(item.sku);
      string(item.name);
      number(item.price);
      string(item.currency);
      boolean(item.taxed);
      number(item.quantity);
    }
    return data;
  }
  if (v !== 1) fail();
  const next = new Array(old.length);
  for (let i = 0; i < old.length; i++) {
    const item = object(old[i]);
    const price = number(item.price);
    next[i] = {
      sku: string(item.sku),
      name: string(item.name),
      price,
      currency: "USD",
      taxed: price > 10,
      quantity: number(item.qty),
    };
  }
  return { v: 4, id, items: next };
}

function user(data: unknown): unknown {
  const { v, id, name, email } = object(data);
  if (v !== 1) fail();
  return { v: 2, id: number(id), name: string(name), email: string(email), active: true };
}

function node(data: unknown): unknown {
  const { id, name, children } = object(data);
  const old = list(children);
  const next = new Array(old.length);
  for (let i = 0; i < old.length; i++) next[i] = node(old[i]);
  return { id: number(id), children: next, label: string(name), open: false };
}

function tree(data: unknown): unknown {
  const { v, root } = object(data);
  return v === 1 ? { v: 2, root: node(root) } : fail();
}

function event(data: unknown): unknown {
  const old = object(data);
  const { type } = old;
  const source = "web";
  switch (type) {
    case "click": {
      const x = number(old.x);
      const y = number(old.y);
      const at = number(old.ts);
      if (old.target === undefined) return { type, x, y, at, source };
      return { type, x, y, target: string(old.target), at, source };
    }
    case "key": {
      const key = string(old.key);
      const at = number(old.ts);
      if (old.repeat === undefined) return { type, key, at, source };
      return { type, key, repeat: boolean(old.repeat), at, source };
    }
    case "scroll":
      return { type, top: number(old.top), at: number(old.ts), source };
    case "view": {
      const url = string(old.url);
      const at = number(old.ts);
      const { referrer, title } = old;
      if (referrer === undefined) {
        if (title === undefined) return { type, url, at, source };
        return { type, url, title: string(title), at, source };
      }
      if (title === undefined) return { type, url, referrer: string(referrer), at, source };
      return { type, url, referrer: string(referrer), title: string(title), at, source };
    }
    case "error": {
      const message = string(old.message);
      const at = number(old.ts);
      if (old.line === undefined) return { type, message, at, source };
      return { type, message, line: number(old.line), at, source };
    }
    default:
      return fail();
  }
}

function log(data: unknown): unknown {
  const { v, events } = object(data);
  if (v !== 1) fail();
  const old = list(events);
  const next = new Array(old.length);
  for (let i = 0; i < old.length; i++) next[i] = event(old[i]);
  return { v: 2, events: next };
}

export default { order, user, tree, log } satisfies Contender;
