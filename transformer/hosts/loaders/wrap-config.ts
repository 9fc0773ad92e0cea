/** Applies `change` to a config that is an object, a promise of one, or a function that gives one. */
export function wrapConfig<Config extends object>(
  given: unknown,
  change: (config: Config) => Config,
): unknown {
  if (typeof given === "function") {
    const create = given as (...args: unknown[]) => unknown;
    return (...args: unknown[]) => wrapConfig(create(...args), change);
  }
  if (given instanceof Promise) return given.then((config) => wrapConfig(config, change));
  return change(given as Config);
}
