import type { PersistStorage } from "zustand/middleware";

export interface Problem {
  kind: "corrupt" | "newer" | "unavailable" | "conflict" | "unsaved";
  detail: string;
}

/** What this needs of `migrator.Model`. */
interface Model<State, Semver> {
  readonly versions: readonly Semver[];
  readonly latest: Semver;
  migrate(data: unknown, options: { from: Semver }): State;
  serialize(value: State): unknown;
}

/**
 * The `storage` and `version` options of `persist`, whose version N is the model's N.0.0.
 *
 * Its `migrate` option would not do: `persist` skips that when the versions are equal, so nothing
 * checks the state, and after a failed load it overwrites the saved state at the next `set`.
 */
export function migratingStorage<State, Semver extends string>(
  model: Model<State, Semver>,
  report: (problem: Problem | undefined) => void,
): { storage: PersistStorage<State>; version: number } {
  const current = parseInt(model.latest);
  if (model.latest !== `${current}.0.0`) throw new Error("Stored versions must be N.0.0.");

  /** The text that this tab's state came from: the only text that it may replace. */
  let basis: string | null | undefined;

  function decode(text: string): State {
    const { state, version } = Object(JSON.parse(text)) as { state?: unknown; version?: unknown };
    if (typeof version !== "number") throw new Error("The saved state has no version.");
    const from = model.versions.find((known) => known === `${version}.0.0`);
    if (from) return model.migrate(state, { from });
    const detail = `The saved state is version ${version}, and this release is version ${current}.`;
    throw Number.isInteger(version) && version > current
      ? new NewerError(detail)
      : new Error(detail);
  }

  function write(name: string, change: () => string | null): void {
    // The load failed, and has been reported.
    if (basis === undefined) return;
    try {
      // Another tab may have written, and its storage event may not have come yet.
      if (localStorage.getItem(name) !== basis) {
        return report({ kind: "conflict", detail: "The saved state changed after it was loaded." });
      }
      const text = change();
      if (text === null) localStorage.removeItem(name);
      else localStorage.setItem(name, text);
      basis = text;
    } catch (error) {
      return report({ kind: "unsaved", detail: String(error) });
    }
    report(undefined);
  }

  const storage: PersistStorage<State> = {
    getItem(name) {
      basis = undefined;
      let text;
      try {
        text = localStorage.getItem(name);
        const saved = text === null ? null : { state: decode(text), version: current };
        basis = text;
        report(undefined);
        return saved;
      } catch (error) {
        const kind =
          text === undefined ? "unavailable" : error instanceof NewerError ? "newer" : "corrupt";
        report({ kind, detail: (error as Error).message });
        throw error;
      }
    },
    setItem: (name, { state }) =>
      write(name, () => JSON.stringify({ state: model.serialize(state), version: current })),
    removeItem: (name) => write(name, () => null),
  };
  return { storage, version: current };
}

class NewerError extends Error {}
