import { peek, type Chunks } from "./chunks.js";
import { FileError, advance, type Position } from "./problem.js";

export interface Encoding {
  readonly name: "utf-8" | "utf-16le" | "utf-16be";
  /** The byte-order mark, or no bytes. */
  readonly mark: Buffer;
}

/** Matched against the first four bytes, in hex. JSON starts with ASCII, so a zero byte means UTF-16. */
const SIGNATURES: readonly (readonly [RegExp, Encoding["name"], markLength: number])[] = [
  [/^efbbbf/, "utf-8", 3],
  [/^fffe/, "utf-16le", 2],
  [/^feff/, "utf-16be", 2],
  [/^(?!00)..00/, "utf-16le", 0],
  [/^00(?!00)/, "utf-16be", 0],
];

const UNREADABLE: readonly (readonly [RegExp, message: string])[] = [
  [/^(fffe0000|0000feff|(?!00)..000000|000000(?!00))/, "The file is UTF-32. Save it as UTF-8."],
  [/^(1f8b|504b0304|28b52ffd|fd377a58)/, "The file is compressed. Unpack it first."],
];

/** Gives a file's encoding, and its text as UTF-8 with no mark. */
export async function decode(chunks: Chunks): Promise<[Encoding, Chunks]> {
  const [head, all] = await peek(chunks, ({ length }) => length >= 4);
  const signature = head.toString("hex", 0, 4);
  const unreadable = UNREADABLE.find(([pattern]) => pattern.test(signature));
  if (unreadable) throw new FileError("encoding", unreadable[1]);

  const [, name = "utf-8", length = 0] = SIGNATURES.find(([each]) => each.test(signature)) ?? [];
  const text = skip(all, length);
  return [
    { name, mark: head.subarray(0, length) },
    name === "utf-8" ? text : fromUtf16(text, name),
  ];
}

/** Drops `length` bytes, which must all be in the first chunk. */
async function* skip(chunks: Chunks, length: number): Chunks {
  for await (const chunk of chunks) {
    yield chunk.subarray(length);
    length = 0;
  }
}

async function* fromUtf16(chunks: Chunks, name: Encoding["name"]): Chunks {
  let position: Position = { line: 1, column: 1 };
  let rest = Buffer.alloc(0);
  const broken = (before: string): FileError =>
    new FileError(
      "encoding",
      "Not valid UTF-16: half of a character is missing.",
      advance(position, Buffer.from(before)),
    );
  for await (const chunk of chunks) {
    const bytes = Buffer.concat([rest, chunk]);
    const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
    let text = (name === "utf-16be" ? units.swap16() : units).toString("utf16le");
    // The other half of a pair may be in the next chunk.
    if (/[\ud800-\udbff]/.test(text.slice(-1))) text = text.slice(0, -1);
    rest = bytes.subarray(text.length * 2);

    const half = text.search(/\p{Surrogate}/u);
    if (half >= 0) throw broken(text.slice(0, half));
    const utf8 = Buffer.from(text);
    position = advance(position, utf8);
    yield utf8;
  }
  if (rest.length > 0) throw broken("");
}

/** From whole UTF-8 characters back to a file's own encoding. */
export function encode(utf8: Buffer, { name }: Encoding): Buffer {
  if (name === "utf-8") return utf8;
  const units = Buffer.from(utf8.toString(), "utf16le");
  return name === "utf-16be" ? units.swap16() : units;
}
