import { z } from "zod4";
import type { Contender } from "../workloads.js";
import { createSchemas } from "./schemas.js";
import { log2, order2, order3, order4, tree2, user2, versionOf } from "./steps.js";

const { order, user, tree, log } = createSchemas(z as never);

export default {
  order: (data) =>
    order[3].parse(versionOf(data) === 4 ? data : order4(order3(order2(order[0].parse(data))))),
  user: (data) => user[1].parse(versionOf(data) === 2 ? data : user2(user[0].parse(data))),
  tree: (data) => tree[1].parse(versionOf(data) === 2 ? data : tree2(tree[0].parse(data))),
  log: (data) => log[1].parse(versionOf(data) === 2 ? data : log2(log[0].parse(data))),
} satisfies Contender;
