import type { Linked } from "../types/compiled.js";
import type { Features } from "./features.js";
import type { Model } from "./model.js";
import type { Settings } from "./options.js";

/** What the models of one migrator share. */
export interface Scope extends Pick<Linked, "layouts" | "forget">, Settings {
  readonly models: ReadonlyMap<string, Model>;
  readonly features: Features;
  readonly async: boolean;
}
