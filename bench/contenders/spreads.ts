import type { Contender } from "../workloads.js";
import { log2, order2, order3, order4, tree2, user2, versionOf } from "./steps.js";

export default {
  order: (data) => (versionOf(data) === 4 ? data : order4(order3(order2(data as never)))),
  user: (data) => (versionOf(data) === 2 ? data : user2(data as never)),
  tree: (data) => (versionOf(data) === 2 ? data : tree2(data as never)),
  log: (data) => (versionOf(data) === 2 ? data : log2(data as never)),
} satisfies Contender;
