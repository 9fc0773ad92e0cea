const VALID_ID = /^[a-zA-Z0-9_-]{1,64}$/;

/** Hands out the cell ids of one notebook. The same notebook always gets the same ids. */
export class CellIds {
  readonly #reserved = new Set<unknown>();
  readonly #given = new Set<string>();
  #count = 0;

  /** Keeps new ids clear of those that cells already have. */
  reserve(cells: readonly { id?: unknown }[]): void {
    for (const { id } of cells) this.#reserved.add(id);
  }

  /** The cell's own id if that is valid and still free, or else a new one. */
  claim(own: unknown): string {
    const usable = typeof own === "string" && VALID_ID.test(own) && !this.#given.has(own);
    const id = usable ? own : this.#next();
    this.#given.add(id);
    return id;
  }

  #next(): string {
    let id;
    do id = `cell-${++this.#count}`;
    while (this.#reserved.has(id));
    return id;
  }
}
