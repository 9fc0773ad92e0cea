import { createVersionedEntity, defineVersion } from "verzod";
import { z } from "zod";
import type { Contender } from "../workloads.js";
import { createSchemas } from "./schemas.js";
import { log2, order2, order3, order4, tree2, user2, versionOf } from "./steps.js";

function entity([first, ...later]: z.ZodType[], ...steps: ((old: never) => unknown)[]) {
  const versions = [
    defineVersion({ initial: true, schema: first }),
    ...later.map((schema, i) => defineVersion({ initial: false, schema, up: steps[i] })),
  ];
  const versioned = createVersionedEntity({
    latestVersion: versions.length,
    versionMap: Object.fromEntries(versions.map((version, i) => [i + 1, version])) as never,
    getVersion: versionOf,
  });
  return (data: unknown): unknown => {
    const result = versioned.safeParse(data);
    if (result.type === "err") throw new Error(result.error.type);
    return result.value;
  };
}

const { order, user, tree, log } = createSchemas(z);

export default {
  order: entity(order, order2, order3, order4),
  user: entity(user, user2),
  tree: entity(tree, tree2),
  log: entity(log, log2),
} satisfies Contender;
