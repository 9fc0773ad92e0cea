import { describe, expect, test } from "vitest";
import { build } from "../../support/compile";

const { create } = build(`
  interface DotV2 extends Version<"Dot", "2.0.0"> { v: 2 }
  interface SheetV1 extends Version<"Sheet", "1.0.0"> {
    /** @fallback null */ pair?: [DotV2, number] | null;
    /** @fallback [] */ map?: Map<string, DotV2>;
    /** @dropInvalid */ byId?: Record<string & tags.MinLength<2>, DotV2>;
    /** @dropInvalid */ nodes?: ({ kind: "a"; dot: DotV2 } | { kind: "b"; dot: { v: number }; n: number })[];
    /** @dropInvalid */ plain?: ({ dot: DotV2; x: number } | { dot: DotV2; y: number })[];
  }
  export const create = (options?: {}) => createMigrator<DotV2 | SheetV1>({}, options);`);

const CASES = [
  ["a tuple of another length", (dot) => ({ pair: [dot, 1, 2] }), ["pair", 0]],
  ["a Map in its JSON form", (dot) => ({ map: [["a", dot]] }), ["map", "a"]],
  ["an entry with a bad key", (dot) => ({ byId: { a: dot } }), ["byId", "a"]],
  ["a node of unknown kind", (dot) => ({ nodes: [{ kind: "c", dot }] }), ["nodes", 0, "dot"]],
  ["a value that is no member", (dot) => ({ plain: [{ dot }] }), ["plain", 0, "dot"]],
];

describe.each([
  ["tags", undefined],
  ["tags and a function", { repair: { Sheet: () => ({}) } }],
])("with %s", (_, options) => {
  const { Sheet } = create(options);

  test.each(CASES)("%s is repaired, unless it holds newer data", (_, holding, path) => {
    expect(Sheet.safeMigrate(holding({ v: 2 })).repairs).toHaveLength(1);
    const { error } = Sheet.safeMigrate(holding({ v: 3 }));
    expect(error).toMatchObject({ code: "unknown_version", reason: "newer", path });
  });

  test("a member that the discriminant chose is not read as another", () => {
    expect(Sheet.migrate({ nodes: [{ kind: "b", dot: { v: 3 } }] })).toEqual({ nodes: [] });
  });
});
