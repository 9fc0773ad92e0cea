/** The ways to get a project's migrators compiled. */
export const SETUPS = [
  "tspc",
  "vite",
  "next",
  "bun",
  "node",
  "jest",
  "bundler",
  "generate",
] as const;

export type Setup = (typeof SETUPS)[number];
