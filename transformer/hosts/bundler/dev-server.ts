import { existsSync } from "node:fs";
import path from "node:path";
import type { Transformed } from "../shared/transform.js";

/** What we use of Vite's file watcher. */
export interface Watcher {
  add(files: string[]): unknown;
  on(event: "all", listener: (event: string, file: string) => void): unknown;
  emit(event: "change", file: string): unknown;
}

const READ_BY_COMPILER = /\.([cm]?[jt]sx?|jsonc?)$/;

/**
 * Tells a dev server that a migrator's file has changed whenever its generated code would. Vite's
 * own `addWatchFile` is not enough: it keeps a module's code if the changed file is also an import.
 */
export class DevServer {
  private readonly watchers = new Set<Watcher>();
  private readonly watched = new Set<string>();
  /** By file. The client and the server each keep a copy, and may have asked at different times. */
  private readonly served = new Map<string, Set<string>>();
  private readonly edited = new Set<string>();

  constructor(private readonly compile: (file: string) => Transformed) {}

  get isRunning(): boolean {
    return this.watchers.size > 0;
  }

  attach(watcher: Watcher): void {
    if (this.watchers.has(watcher)) return;
    this.watchers.add(watcher);
    watcher.add([...this.watched]);
    watcher.on("all", (_, file) => {
      if (!READ_BY_COMPILER.test(file)) return;
      // A checkout changes many files at once.
      if (this.edited.size === 0) setImmediate(() => this.reloadChanged());
      this.edited.add(path.resolve(file));
    });
  }

  record(file: string, { fingerprint, dependencies }: Transformed): void {
    this.served.set(file, (this.served.get(file) ?? new Set<string>()).add(fingerprint));
    const unwatched = dependencies.filter((name) => !this.watched.has(name));
    for (const name of unwatched) this.watched.add(name);
    for (const watcher of this.watchers) watcher.add(unwatched);
  }

  private reloadChanged(): void {
    for (const file of this.served.keys()) {
      if (!existsSync(file)) this.served.delete(file);
      else if (!this.isCurrent(file) && !this.edited.has(file)) {
        for (const watcher of this.watchers) watcher.emit("change", file);
      }
    }
    this.edited.clear();
  }

  /** Whether all that was served is what `file` now compiles to, which is then recorded as served. */
  private isCurrent(file: string): boolean {
    const before = this.served.get(file)!;
    const after = new Set<string>();
    this.served.set(file, after);
    try {
      this.record(file, this.compile(file));
      return before.size === 1 && [...before].every((each) => after.has(each));
    } catch {
      // Thrown here it would end the server. The next request throws it again, and shows it.
      return false;
    }
  }
}
