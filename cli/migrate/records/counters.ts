/**
 * The records and bytes that the workers have finished, in shared memory. The progress bar reads them,
 * so it moves within a batch too: with async steps, one batch can take minutes.
 */
export type Counters = Int32Array;

const [RECORDS, BYTES] = [0, 1];

export function createCounters(): Counters {
  return new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
}

/** A blank line has bytes, but is no record. */
export function countRecord(counters: Counters, isRecord: boolean, bytes: number): void {
  if (isRecord) Atomics.add(counters, RECORDS, 1);
  Atomics.add(counters, BYTES, bytes);
}

/** Returns the counts since the last call. */
export function takeCounts(counters: Counters): { records: number; bytes: number } {
  return {
    records: Atomics.exchange(counters, RECORDS, 0),
    bytes: Atomics.exchange(counters, BYTES, 0),
  };
}
