/** The ways to get a project's migrators compiled. `--route` takes these names. */
export const ROUTES = ["tspc", "vite", "generate"] as const;

export type Route = (typeof ROUTES)[number];
