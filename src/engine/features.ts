import type { resolveAlias } from "./aliases.js";
import type { chooseMember } from "./choice.js";
import type { copyCollection } from "./collections.js";
import type { convertDate } from "./dates.js";
import type { createDetector } from "./detection.js";
import type { readOptions } from "./options.js";

/**
 * The parts of the engine that not every migrator needs. Generated code imports the ones that its
 * models and its options may need, so a bundler drops the rest.
 */
export interface Features {
  readonly chooseMember?: typeof chooseMember;
  readonly convertDate?: typeof convertDate;
  readonly copyCollection?: typeof copyCollection;
  readonly createDetector?: typeof createDetector;
  readonly readOptions?: typeof readOptions;
  readonly resolveAlias?: typeof resolveAlias;
}
