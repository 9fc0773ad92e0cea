/** A generator that yields where it would `await`, to serve both sync and async migrators. */
export type Task<Result> = Generator<unknown, Result, unknown>;

export function runTask<Result>(task: Task<Result>, async: boolean): Result | Promise<Result> {
  if (async) return runTaskAsync(task);
  let step = task.next();
  while (!step.done) step = task.next(step.value);
  return step.value;
}

async function runTaskAsync<Result>(task: Task<Result>): Promise<Result> {
  let step = task.next();
  while (!step.done) {
    step = await Promise.resolve(step.value).then(
      (value) => task.next(value),
      (error) => task.throw(error),
    );
  }
  return step.value;
}
