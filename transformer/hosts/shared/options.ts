export interface BundlerOptions {
  /** A tsconfig.json or its folder. By default, the nearest one above each migrator. */
  readonly project?: string | undefined;
  /** `false` leaves out the fused fast paths. By default, as tsconfig.json says. */
  readonly optimize?: boolean | undefined;
}
