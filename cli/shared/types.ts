export interface ProjectOptions {
  /** A tsconfig.json, or its folder. By default, the nearest one up from the working directory. */
  readonly project?: string | undefined;
}

export interface ModelVersion {
  readonly model: string;
  readonly version: string;
}

/** A JSON Schema 2020-12 object. */
export type JsonSchema = Record<string, unknown>;
