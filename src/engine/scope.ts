import type { Linked } from "../compiled.js";
import type { UnknownKeys } from "../types/options.js";
import type { Model } from "./model.js";

/** What the models of one migrator share. */
export interface Scope extends Pick<Linked, "layouts" | "forget"> {
  readonly models: ReadonlyMap<string, Model>;
  readonly async: boolean;
  readonly unknownKeys: UnknownKeys;
  /** Whether data that passes its check needs nothing more: no keys to drop, no `detect` to ask. */
  readonly checksSuffice: boolean;
  readonly observed: boolean;
}
