import typia from "typia";
import type * as M from "../models.js";
import type { Contender } from "../workloads.js";
import { log2, order2, order3, order4, tree2, user2, versionOf } from "./steps.js";

const order1 = typia.createAssert<M.OrderV1>();
const order = typia.createAssert<M.OrderV4>();
const user1 = typia.createAssert<M.UserV1>();
const user = typia.createAssert<M.UserV2>();
const tree1 = typia.createAssert<M.TreeV1>();
const tree = typia.createAssert<M.TreeV2>();
const log1 = typia.createAssert<M.LogV1>();
const log = typia.createAssert<M.LogV2>();

export default {
  order: (data) => order(versionOf(data) === 4 ? data : order4(order3(order2(order1(data))))),
  user: (data) => user(versionOf(data) === 2 ? data : user2(user1(data))),
  tree: (data) => tree(versionOf(data) === 2 ? data : tree2(tree1(data))),
  log: (data) => log(versionOf(data) === 2 ? data : log2(log1(data))),
} satisfies Contender;
