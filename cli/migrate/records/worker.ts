import path from "node:path";
import { move, transferableSymbol, valueSymbol, workerData } from "piscina";
import { createLoader } from "../load/evaluate.js";
import type { Batch } from "../input/split.js";
import { runBatch } from "./batch.js";
import type { Convert, Methods } from "./convert.js";
import { withJsonForms } from "./json-methods.js";
import { createMigration } from "./migrate.js";
import type { BatchResult, Task } from "./task.js";
import { createValidation } from "./validate.js";

// Standard output is for data. What the user's code prints goes with the messages.
Object.defineProperty(process, "stdout", { value: Object.assign(process.stderr, { fd: 2 }) });

const task = workerData as Task;

async function load(): Promise<Convert> {
  const { modules, entry, contextFile, hasJsonForms } = task.build;
  const importFile = createLoader(modules);
  const follow = (value: unknown, key: string): unknown => (value as Record<string, unknown>)[key];
  let file = entry.file;
  try {
    const exported = entry.keys.reduce(follow, await importFile(file)) as Methods;
    const methods = hasJsonForms ? withJsonForms(exported) : exported;
    const context = contextFile && follow(await importFile((file = contextFile)), "default");
    return task.action === "validate"
      ? createValidation(task, methods)
      : createMigration(task, methods, context);
  } catch (error) {
    throw new Error(`loading ${path.relative(".", file)} threw ${String(error)}`, { cause: error });
  }
}

/** Passes the output on without a copy. */
function transfer(result: BatchResult): unknown {
  return move({ [transferableSymbol]: [result.output.buffer], [valueSymbol]: result });
}

let converter: Promise<Convert> | undefined;

/** With no batch, only loads the migrator. */
export default async function work(batch: Batch | undefined): Promise<unknown> {
  try {
    const convert = await (converter ??= load());
    return batch && transfer(await runBatch(batch, convert, task));
  } finally {
    // A thread's output is lost if it ends before that is passed on.
    if (process.stderr.writableLength > 0) {
      await new Promise((resolve) => process.stderr.write("", resolve));
    }
  }
}
