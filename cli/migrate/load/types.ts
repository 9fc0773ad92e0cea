import type { Alias } from "../json/print.js";

/** What the data commands ask of the compiler. */
export interface BuildRequest {
  readonly project: string | undefined;
  readonly model: string;
  readonly from: string | undefined;
  readonly to: string | undefined;
  readonly context: string | undefined;
  /** Validating runs no step, so it needs no context. */
  readonly runsSteps: boolean;
}

export type BuildReply =
  { readonly build: Build } | { readonly message: string; readonly usage: boolean };

/** A model, ready to run. It is plain data, so that it can be cached and passed to threads. */
export interface Build {
  readonly model: string;
  readonly from: string | undefined;
  readonly to: string;
  readonly modules: Modules;
  /** The migrator's file, and the keys that lead from its exports to the model's methods. */
  readonly entry: { readonly file: string; readonly keys: readonly string[] };
  /** A file whose default export is the context. */
  readonly contextFile: string | undefined;
  /** Whether the steps are async or have a context, and so may reach a database. */
  readonly mayHaveEffects: boolean;
  /** Whether any version holds a `Map`, a `Set`, a bigint or binary data. */
  readonly hasJsonForms: boolean;
  /** Whether a bigint of `to` that is written as a number is read as a bigint again. */
  readonly numbersMayBeBigints: boolean;
  /** Per version, the aliases in it at any depth. */
  readonly aliases: ReadonlyMap<string, readonly Alias[]>;
  /** Per version, the keys at any depth that are declared to hold strings and never dates. */
  readonly textKeys: ReadonlyMap<string, ReadonlySet<string>>;
  /** Per version, what the steps may read of a record that is stored in it. */
  readonly readKeys: ReadonlyMap<string, ReadKeys>;
  /** The fields that `to` declares and a stated `from` does not. */
  readonly addedFields: readonly FieldPattern[];
  readonly nesting: Nesting;
  /** The compiler's warnings, as lines to print. */
  readonly warnings: string;
}

/** Stored keys, at any depth. */
export type ReadKeys = ReadonlySet<string> | "any";

/** Each segment holds a field's name and its alias, or is `null` for every element or entry. */
export type FieldPattern = readonly (readonly string[] | null)[];

/** How many `[` a record can start with. */
export interface Nesting {
  readonly min: number;
  readonly max: number;
}

/** The user's code, by the path of its source file. */
export interface Modules {
  readonly files: ReadonlyMap<string, CompiledFile>;
  /** Whether the project expects a bundler's way of importing CommonJS packages. */
  readonly bundled: boolean;
}

export interface CompiledFile {
  /** ES modules become `System.register` calls, which keep their semantics inside a function. */
  readonly format: "system" | "commonjs";
  readonly code: string;
  /** The file that each specifier resolves to. Node resolves all others. */
  readonly resolved: ReadonlyMap<string, string>;
}

/** What `import()` is called in a CommonJS file's code. */
export const DYNAMIC_IMPORT = "instar$import";
