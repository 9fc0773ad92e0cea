export type Chunks = AsyncIterable<Buffer>;

/** Reads until `isEnough`, and gives what it read along with the whole stream. */
export async function peek(
  chunks: Chunks,
  isEnough: (head: Buffer) => boolean,
): Promise<[head: Buffer, all: Chunks]> {
  const iterator = chunks[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (!isEnough(head)) {
    const next = await iterator.next();
    if (next.done) break;
    head = Buffer.concat([head, next.value]);
  }
  return [head, prepend(head, iterator)];
}

async function* prepend(head: Buffer, rest: AsyncIterator<Buffer>): Chunks {
  yield head;
  yield* { [Symbol.asyncIterator]: () => rest };
}
