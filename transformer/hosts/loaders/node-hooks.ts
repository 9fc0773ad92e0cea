import { fileURLToPath } from "node:url";
import { SOURCE_ID } from "../shared/files.js";
import { loadSource } from "./load.js";

interface Loaded {
  readonly source?: string | ArrayBuffer | Uint8Array | null;
}

type NextLoad<Result> = (url: string, context: object) => Result;

/** The hook for `module.register`. */
export async function load(
  url: string,
  context: object,
  next: NextLoad<Promise<Loaded>>,
): Promise<Loaded> {
  return transform(url, await next(url, context));
}

/** The hook for `module.registerHooks`. */
export function loadSync(url: string, context: object, next: NextLoad<Loaded>): Loaded {
  return transform(url, next(url, context));
}

/** The source is TypeScript or JavaScript, by whether tsx was registered after us or before. */
function transform(url: string, loaded: Loaded): Loaded {
  const { source } = loaded;
  if (!source || !url.startsWith("file:") || !SOURCE_ID.test(url)) return loaded;
  const code = typeof source === "string" ? source : new TextDecoder().decode(source);
  return { ...loaded, source: loadSource("node", fileURLToPath(url), code) };
}
