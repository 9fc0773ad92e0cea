/** Helpers that generated code imports. They are stable, but not meant to be called by hand. */
export { resolveAlias } from "../engine/aliases.js";
export { chooseMember } from "../engine/choice.js";
export { copyCollection, mapSegment } from "../engine/collections.js";
export { convertDate } from "../engine/dates.js";
export { createDetector } from "../engine/detection.js";
export { MAX_DEPTH, overflow } from "../engine/failures.js";
export { readOptions } from "../engine/options.js";
export { isRecord, read } from "../engine/values.js";
export { countKeys, createMemo, isUnique } from "./checks.js";
export { checkSize, copy, misshapen, pick } from "./walks.js";
