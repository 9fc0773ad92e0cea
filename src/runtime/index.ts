/** Helpers that generated code imports. They are stable, but not meant to be called by hand. */
export { mapSegment } from "../engine/containers.js";
export { MAX_DEPTH, overflow } from "../engine/failures.js";
export { isRecord, read } from "../engine/values.js";
export { countKeys, createMemo, isUnique } from "./checks.js";
export { checkSize, copy, misshapen, pick } from "./walks.js";
