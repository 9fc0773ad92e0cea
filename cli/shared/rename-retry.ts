/** Windows refuses a rename while a virus scanner or an indexer has either file open. */
const BUSY = ["EPERM", "EACCES", "EBUSY"];
const DELAYS_MS = [10, 20, 50, 100, 200, 400, 800, 1500];

/** How long to wait after a failed attempt, counted from 0. Rethrows if no retry is due. */
export function retryDelay(error: unknown, attempt: number): number {
  const { code = "", syscall } = error as NodeJS.ErrnoException;
  const delay = DELAYS_MS[attempt];
  if (delay === undefined || syscall !== "rename" || !BUSY.includes(code)) throw error;
  return delay;
}
