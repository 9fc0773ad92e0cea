/** Where things come from: a place in the source, a model's version, a part of a step's result. */

/** A span of a source file. */
export interface Site {
  readonly file: string;
  readonly start: number;
  readonly length: number;
}

export interface Brand {
  readonly model: string;
  readonly version: string;
}

/** Where a value in a step's result came from. */
export interface Origin {
  /**
   * - `carried`: the input's own value, or an unedited copy of it.
   * - `built`: a literal, or a value that the step edited.
   * - `unseen`: made or handled by code that could not be followed.
   * - `migrated`: returned by a migrator.
   */
  readonly kind: "carried" | "built" | "unseen" | "migrated";
  /** Whether it is the very object that the input holds. */
  readonly isInput: boolean | "maybe";
  /** Whether the step writes into it, or into a deep copy of it. */
  readonly isEdited: boolean;
  /** Whether its version depends on the data, so that no cast could be true of it. */
  readonly isMixed: boolean;
  /** The code that made or changed it, and the start of that code's text. */
  readonly site: Site | undefined;
  readonly text: string;
  /** The versions that the code gives it, and those that follow only from an ancestor's type. */
  readonly stated: readonly Brand[];
  readonly implied: readonly Brand[];
  /** Whether a model's step, called by hand, returned it. */
  readonly madeByStep: boolean;
  /** The models whose data went into it, each with its place in the input. */
  readonly madeFrom: readonly (Brand & { readonly place: string | undefined })[];
  /** The models that it is an edited copy of. */
  readonly spreadFrom: readonly Brand[];
  /** For an unseen value: whether it is made only of unchanged parts of the input. */
  readonly isPassedOn: boolean;
  /** Fields that it lacks and no pattern removed, of the objects that it was rebuilt from. */
  readonly omitted: readonly {
    readonly key: string;
    readonly model: string | undefined;
    readonly isRead: boolean;
  }[];
  /** As `Field.computed`, for its elements or entries. */
  readonly computed: boolean;
}
