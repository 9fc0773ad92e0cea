/** Work that serves sync and async migrators alike: it yields where it would `await`. */
export type Task<Result> = Generator<unknown, Result, unknown>;

export function perform<Result>(task: Task<Result>, async: boolean): Result | Promise<Result> {
  if (async) return performLater(task);
  let step = task.next();
  while (!step.done) step = task.next(step.value);
  return step.value;
}

async function performLater<Result>(task: Task<Result>): Promise<Result> {
  let step = task.next();
  while (!step.done) {
    step = await Promise.resolve(step.value).then(
      (value) => task.next(value),
      (error) => task.throw(error),
    );
  }
  return step.value;
}
