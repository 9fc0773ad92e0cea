// Formats 4.0 to 4.4 differ only in optional keys, so they are one version here. 4.5 adds cell ids.
import type { tags, Version } from "instar";

export interface NotebookV4 extends Version<"Notebook", "4.0.0"> {
  nbformat: 4;
  nbformat_minor: 0 | 1 | 2 | 3 | 4;
  metadata: Metadata;
  cells: CellV4[];
}

export interface NotebookV45 extends Version<"Notebook", "4.5.0"> {
  nbformat: 4;
  nbformat_minor: 5;
  metadata: Metadata;
  cells: CellV45[];
}

/** Some editors write ids without raising the notebook's version. */
export type CellV4 = (CodeCell | TextCell) & { id?: unknown } & Version<"Cell", "4.0.0">;
export type CellV45 = (CodeCell | TextCell) & { id: CellId } & Version<"Cell", "4.5.0">;

interface CodeCell {
  cell_type: "code";
  metadata: Metadata;
  source: Text;
  execution_count: Count | null;
  outputs: OutputV4[];
}

interface TextCell {
  cell_type: "markdown" | "raw";
  metadata: Metadata;
  source: Text;
  /** Not in the schema, but Jupyter carries it over from format 3. */
  rendered?: Text;
}

export type OutputV4 = (Result | Display | Stream | Failure) & Version<"Output", "4.0.0">;

interface Result {
  output_type: "execute_result";
  execution_count: Count | null;
  data: MimeBundle;
  metadata: Metadata;
}

interface Display {
  output_type: "display_data";
  data: MimeBundle;
  metadata: Metadata;
}

interface Stream {
  output_type: "stream";
  name: string;
  text: Text;
}

interface Failure {
  output_type: "error";
  ename: string;
  evalue: string;
  traceback: string[];
}

type CellId = string & tags.Pattern<"^[a-zA-Z0-9_-]{1,64}$">;

export type Count = number & tags.Type<"uint32">;
export type Metadata = Record<string, unknown>;
export type MimeBundle = Record<string, unknown>;

/** Text, whole or as a list of lines. */
export type Text = string | string[];
