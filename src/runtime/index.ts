/** Helpers that generated code imports. They are stable, but not meant to be called by hand. */
export { resolveAlias } from "../engine/aliases.js";
export { chooseMember } from "../engine/choice.js";
export { copyCollection, mapSegment } from "../engine/collections.js";
export { convertDate } from "../engine/dates.js";
export { createDetector } from "../engine/detection.js";
export { MAX_DEPTH, overflow } from "../engine/failures.js";
export { convertJson } from "../engine/json-forms.js";
export { readOptions } from "../engine/options.js";
export { repairField } from "../engine/repairs.js";
export { addRepair } from "../engine/validation.js";
export { isPlain, isRecord, read, write } from "../engine/values.js";
export { discard, noteDefault, readByLayout } from "./readers/fallbacks.js";
export { locate, runReader } from "./readers/reading.js";
export { passesRule, readAnyVersion, readDate, readUndeclared } from "./readers/values.js";
export { countKeys, createMemo, isUnique } from "./checks.js";
export { checkSize, copy, misshapen, pick } from "./walks.js";
