import { createMigrator } from "instar";
import { CellIds } from "./cell-ids.js";
import type { CellV3, LooseMetadata, NotebookV3, OutputV3, Prompt } from "./format3.js";
import type { CellV4, CellV45, Metadata, NotebookV4, NotebookV45, OutputV4 } from "./format4.js";
import { toMimeBundle, toMimeKeys } from "./payloads.js";
import { joinLines, toLines, toOneLine } from "./text.js";

type Models =
  NotebookV3 | NotebookV4 | NotebookV45 | CellV3 | CellV4 | CellV45 | OutputV3 | OutputV4;

// No step calls another. Each hands on its children as they are, and instar migrates them.
export const migrator = createMigrator<Models, CellIds>({
  Notebook: {
    "3.0.0 -> 4.0.0": ({ worksheets, orig_nbformat, orig_nbformat_minor, ...notebook }) => ({
      ...notebook,
      nbformat: 4,
      nbformat_minor: 0,
      metadata: notebookMetadata(notebook.metadata),
      cells: worksheets.flatMap((worksheet) => worksheet.cells),
    }),
    "4.0.0 -> 4.5.0": (notebook, ids) => {
      ids.reserve(notebook.cells);
      return { ...notebook, nbformat_minor: 5 };
    },
  },

  Cell: {
    "3.0.0 -> 4.0.0": (cell) => {
      const metadata = cellMetadata(cell.metadata);
      if (cell.cell_type === "code") {
        const { input, prompt_number, collapsed, language, outputs = [], ...rest } = cell;
        return {
          ...rest,
          metadata: collapsed === undefined ? metadata : { ...metadata, collapsed },
          source: toLines(input),
          execution_count: toCount(prompt_number),
          outputs,
        };
      }
      const rendered = cell.rendered && { rendered: joinLines(cell.rendered) };
      if (cell.cell_type === "heading") {
        const { level = 1, ...rest } = cell;
        const source = [`${"#".repeat(level)} ${toOneLine(cell.source)}`];
        return { ...rest, ...rendered, cell_type: "markdown", metadata, source };
      }
      const cell_type = TEXT_CELL_TYPES[cell.cell_type];
      return { ...cell, ...rendered, cell_type, metadata, source: toLines(cell.source) };
    },
    "4.0.0 -> 4.5.0": (cell, ids) => ({ ...cell, id: ids.claim(cell.id) }),
  },

  Output: {
    "3.0.0 -> 4.0.0": (output) => {
      switch (output.output_type) {
        case "pyout": {
          const { output_type, prompt_number, execution_count, metadata, ...payloads } = output;
          return {
            output_type: "execute_result",
            execution_count: toCount(prompt_number),
            data: toMimeBundle(payloads),
            metadata: toMimeKeys(metadata ?? {}),
          };
        }
        case "display_data": {
          const { output_type, metadata, ...payloads } = output;
          return {
            output_type,
            data: toMimeBundle(payloads),
            metadata: toMimeKeys(metadata ?? {}),
          };
        }
        case "stream": {
          const { stream = "stdout", ...rest } = output;
          return { ...rest, name: stream, text: toLines(output.text) };
        }
        case "pyerr":
          return { ...output, output_type: "error" };
      }
    },
  },
});

/** Takes a parsed notebook of any format from 3 to 4.5. Throws `MigrationError`. */
export function upgradeNotebook(data: unknown): NotebookV45 {
  return migrator.Notebook.migrate(data, { context: new CellIds() });
}

const TEXT_CELL_TYPES = {
  markdown: "markdown",
  html: "markdown",
  raw: "raw",
  plaintext: "raw",
} as const;

function notebookMetadata(metadata: LooseMetadata | undefined): Metadata {
  const { name, signature, orig_nbformat, orig_nbformat_minor, ...kept }: Metadata = {
    ...metadata,
  };
  return kept;
}

/** Trust is for each user's Jupyter to decide, never for the file to claim. */
function cellMetadata(metadata: LooseMetadata | undefined): Metadata {
  const { trusted, ...kept }: Metadata = { ...metadata };
  return kept;
}

function toCount(prompt: Prompt | undefined): number | null {
  return typeof prompt === "number" ? prompt : null;
}
