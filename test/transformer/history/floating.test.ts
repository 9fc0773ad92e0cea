import { expect, test } from "vitest";
import { createProject, tools } from "../../support/tools-project";

const source = (isReleased) => `
  interface BookV1 extends Version<"Book", "1.0.0"> { v: 1; title: string }
  interface BookV2 extends Version<"Book", "2.0.0"> { v: 2; name: string }
  interface FilmV1 extends Version<"Film", "1.0.0"> { v: 2; minutes: number }
  type Books = BookV1 ${isReleased ? "| BookV2" : ""};
  type Book = import("instar").Latest<Books, "Book">;
  interface Shelf extends Version<"Shelf", "1.0.0"> {
    byId: Map<string, [Book, number]>;
    linked: Book | { ref: string } | null;
    mixed: (Book | FilmV1)[];
    wrapped: { book: Book } | { film: FilmV1 };
    twin: Book | { v: 2; name: string; year?: number };
  }
  createMigrator<Books | FilmV1 | Shelf>({
    ${isReleased ? 'Book: { "1.0.0 -> 2.0.0": ({ title }) => ({ v: 2, name: title }) }' : ""}
  });`;

test("a child floats in a union, unless its new version could be taken for another member", () => {
  const project = createProject(source(false));
  tools.lock(project.options);
  const { changed } = tools.lock(project.write(source(true)).options);
  expect(changed).toMatchObject([{ model: "Shelf", path: "twin", breaking: true }]);
});
