import { expect, test } from "vitest";
import { build, compile } from "../../support/compile";

const KEY = `export class Key {
  #hex: string;
  constructor(hex: string) { this.#hex = hex; }
  equals(other: Key) { return other.#hex === this.#hex; }
  toString() { return this.#hex; }
}`;

const { Key, Row } = build(
  `import type { Opaque } from "instar";
  ${KEY}
  interface OwnerV1 extends Version<"Owner", "1.0.0"> { name: string }
  interface OwnerV2 extends Version<"Owner", "2.0.0"> { names: string[] }
  interface RowV1 extends Version<"Row", "1.0.0"> { v: 1; id: Opaque<Key>; owner: Opaque<Key> | OwnerV1; bytes?: Buffer; blob?: Blob; file?: File }
  interface RowV2 extends Version<"Row", "2.0.0"> {
    v: 2; id: Opaque<Key>; owner: Opaque<Key> | OwnerV2; bytes?: Buffer; blob?: Blob; file?: File;
    links: Opaque<Key>[] & tags.UniqueItems;
  }
  export const { Row } = createMigrator<OwnerV1 | OwnerV2 | RowV1 | RowV2>({
    Owner: { "1.0.0 -> 2.0.0": ({ name }) => ({ names: [name] }) },
    Row: { "1.0.0 -> 2.0.0": (row) => ({ ...row, v: 2, links: [new Key("a"), new Key(String(row.id.equals(row.id)))] }) },
  }, { unknownKeys: "strip" });`,
  { compilerOptions: { types: ["node"] } },
);

test("opaque values, buffers, blobs and files are carried by reference", () => {
  const kept = {
    id: new Key("1"),
    owner: new Key("2"),
    bytes: Buffer.of(1),
    blob: new Blob([]),
    file: new File([], "f"),
  };
  const row = Row.migrate({ v: 1, ...kept });
  for (const result of [row, Row.serialize(row)]) {
    for (const [key, value] of Object.entries(kept)) expect(result[key]).toBe(value);
  }
  expect(() => Row.stringify(row)).toThrow(
    "at $.id: expected what JSON can hold, got an instance of a class",
  );
});

test("a model beside an opaque value is still migrated", () => {
  expect(Row.migrate({ v: 1, id: new Key("1"), owner: { name: "a" } }).owner).toEqual({
    names: ["a"],
  });
});

test.each(["1", { $oid: "1" }, null])("%j is not taken for one", (id) => {
  expect(Row.safeMigrate({ v: 1, id, owner: new Key("2") }).error.message).toContain(
    "expected Opaque<Key>",
  );
});

test("a class gives one error, which names Opaque", () => {
  const { diagnostics } = compile(`${KEY}
    interface Row extends Version<"Row", "1.0.0"> { id: Key }
    createMigrator<Row>({});`);
  expect(diagnostics.map(({ message }) => message)).toEqual([
    expect.stringContaining("to carry it as it is, write Opaque<Key>."),
  ]);
});

test("the copy that a mutating step gets has the same opaque values", () => {
  const { Key, Doc } = build(`import type { Opaque } from "instar";
    ${KEY}
    type DocV1 = { owner: Opaque<Key> | { name: string }; tags: string[] } & Version<"Doc", "1.0.0">;
    type DocV2 = Fields<DocV1> & Version<"Doc", "2.0.0">;
    export const { Doc } = createMigrator<DocV1 | DocV2>({
      Doc: { "1.0.0 -> 2.0.0": (doc) => (doc.tags.sort(), doc) },
    });`);
  const owner = new Key("1");
  expect(Doc.migrate({ owner, tags: Object.freeze(["b", "a"]) }, { from: "1.0.0" }).owner).toBe(
    owner,
  );
});
