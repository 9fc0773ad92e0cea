/**
 * The versions on the way from `from` to `to`, both included: the route with the fewest steps that
 * moves in one direction, and on a tie the one with the longest first jump.
 */
export function findRoute(
  oldestFirst: readonly string[],
  hasStep: (from: string, to: string) => boolean,
  from: string,
  to: string,
): string[] | undefined {
  const start = oldestFirst.indexOf(from);
  const end = oldestFirst.indexOf(to);
  const backwards =
    start < end ? oldestFirst.slice(start, end).reverse() : oldestFirst.slice(end + 1, start + 1);

  // Best routes to `to`, from the versions nearest to it first: so a tie keeps the longer jump.
  const routes = [[to]];
  for (const version of backwards) {
    let best: string[] | undefined;
    for (const route of routes) {
      if (hasStep(version, route[0]!) && (!best || route.length < best.length)) best = route;
    }
    if (best) routes.push([version, ...best]);
  }
  return routes.find((route) => route[0] === from);
}
