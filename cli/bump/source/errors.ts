/** The source is laid out in a way that `bump` cannot edit safely. The user gets code to paste. */
export class LayoutError extends Error {}
