import type ts from "typescript";
import type { Edits } from "../files/edits.js";
import { appendValue, setValue } from "../files/json.js";

interface Entry {
  readonly name?: string;
  readonly transform?: string;
  readonly strict?: boolean;
}

const TRANSFORMER = "instar/transformer";
const EDITOR = "instar/editor";
const PLUGINS = ["compilerOptions", "plugins"];

export function hasTransformer({ plugins = [] }: ts.CompilerOptions): boolean {
  return (plugins as Entry[]).some(({ transform }) => transform === TRANSFORMER);
}

/** Adds the entry that holds instar's settings, which every setup reads, and the editor's plugin. */
export function addPlugins(edits: Edits, configPath: string, options: ts.CompilerOptions): void {
  const plugins = (options.plugins ?? []) as Entry[];
  const index = plugins.findIndex(({ transform }) => transform === TRANSFORMER);
  const needsStrict = index >= 0 && plugins[index]!.strict === undefined;
  const missing: Entry[] = [
    ...(index < 0 ? [{ transform: TRANSFORMER, strict: true }] : []),
    ...(plugins.some(({ name }) => name === EDITOR) ? [] : [{ name: EDITOR }]),
  ];
  if (missing.length === 0 && !needsStrict) return;

  const own = edits.readJson<{ compilerOptions?: { plugins?: unknown } }>(configPath);
  const text = edits.read(configPath);
  // A config's own list hides the one that it inherits, so a new list starts as a copy.
  const listed = own.compilerOptions?.plugins
    ? missing.reduce((result, entry) => appendValue(result, PLUGINS, entry), text)
    : setValue(text, PLUGINS, [...plugins, ...missing]);
  const details = [
    ...missing.map(({ name, transform }) => `added ${name ?? transform}`),
    ...(needsStrict ? ["set strict"] : []),
  ];
  const edited = needsStrict ? setValue(listed, [...PLUGINS, index, "strict"], true) : listed;
  edits.edit(configPath, edited, details.join(", "));
}
