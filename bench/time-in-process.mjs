import { execFileSync } from "node:child_process";
import path from "node:path";

/** Times a module of `dist` on a workload. With `output`, its result must have that digest. */
export function timeInProcess(module, workload, { size = 1, output } = {}) {
  const script = path.join(import.meta.dirname, "measure.mjs");
  const env = { ...process.env, EXPECTED_OUTPUT: output };
  const args = ["--expose-gc", script, `./dist/${module}.js`, workload, size];
  return JSON.parse(execFileSync(process.execPath, args, { env }));
}
