// Format 3 as it is found in files, which is looser than its schema. Undeclared keys are kept.
import type { tags, Version } from "instar";
import type { Count, Metadata, Text } from "./format4.js";

export interface NotebookV3 extends Version<"Notebook", "3.0.0"> {
  nbformat: 3;
  nbformat_minor?: Count;
  orig_nbformat?: unknown;
  orig_nbformat_minor?: unknown;
  metadata?: LooseMetadata;
  worksheets: { cells: CellV3[] }[];
  /** Cells outside a worksheet would be overwritten, so they are refused. */
  cells?: never;
}

export type CellV3 = (CodeCell | TextCell | HeadingCell) & Version<"Cell", "3.0.0">;

interface AnyCell {
  metadata?: LooseMetadata;
}

interface CodeCell extends AnyCell {
  cell_type: "code";
  /** @alias source */
  input?: Text;
  language?: unknown;
  collapsed?: boolean;
  prompt_number?: Prompt;
  outputs?: OutputV3[];
}

interface TextCell extends AnyCell {
  /** `plaintext` is an early name of `raw`. */
  cell_type: "markdown" | "html" | "raw" | "plaintext";
  source?: Text;
  rendered?: Text;
}

interface HeadingCell extends AnyCell {
  cell_type: "heading";
  /** The format has no maximum. This one keeps a damaged file from asking for gigabytes of `#`. */
  level?: Count & tags.Minimum<1> & tags.Maximum<1000>;
  source?: Text;
  rendered?: Text;
}

export type OutputV3 = (Result | Display | Stream | Failure) & Version<"Output", "3.0.0">;

/** One value in several forms, each under a short name or a MIME type. */
export interface Payloads {
  text?: Text;
  html?: Text;
  svg?: Text;
  latex?: Text;
  javascript?: Text;
  png?: Text;
  jpeg?: Text;
  /** JSON text, though some kernels wrote the value itself. */
  json?: unknown;
}

interface Result extends Payloads {
  output_type: "pyout";
  prompt_number?: Prompt;
  execution_count?: unknown;
  metadata?: LooseMetadata;
}

interface Display extends Payloads {
  output_type: "display_data";
  metadata?: LooseMetadata;
}

interface Stream {
  output_type: "stream";
  stream?: string;
  text?: Text;
}

interface Failure {
  output_type: "pyerr";
  ename: string;
  evalue: string;
  traceback: string[];
}

/** A cell that was running or had never run was saved with what its prompt showed: `"*"`. */
export type Prompt = Count | string | null;

/** Some writers could not tell an empty object from an empty list. */
export type LooseMetadata = Metadata | [] | null;
