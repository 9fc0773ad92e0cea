import type { Features } from "./features.js";
import type { Schema } from "./pass.js";
import type { Settings } from "./settings.js";

/** What the models of one migrator share. */
export interface Scope extends Schema, Settings {
  readonly features: Features;
  readonly async: boolean;
  /** Whether something must see the input that fused code would not show it. */
  readonly skipsFused: boolean;
}
