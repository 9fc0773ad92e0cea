import { date } from "./fast-check.js";
import type { Source } from "./source.js";

const EDGES = ["1970-01-01", "1969-12-31T23:59:59.999Z", "2024-02-29T12:00Z", "9999-12-31"];

export function dates(): Source<Date> {
  return {
    random: date({ min: new Date("1900-01-01"), max: new Date("2100-01-01"), noInvalidDate: true }),
    edges: EDGES.map((text) => new Date(text)),
  };
}
