import { existsSync } from "node:fs";
import type { Compilation } from "./project.js";

/** What we use of Vite's file watcher. */
export interface Watcher {
  add(files: string[]): unknown;
  on(event: "all", listener: () => void): unknown;
  emit(event: "change", file: string): unknown;
}

/**
 * Tells a dev server that a migrator's file has changed whenever its generated code would. Vite's
 * own `addWatchFile` will not do: it keeps a module's code if the changed file is also an import.
 */
export class DevServer {
  private readonly watchers = new Set<Watcher>();
  private readonly watched = new Set<string>();
  private readonly served = new Map<string, string>();
  private pending: NodeJS.Immediate | undefined;

  constructor(private readonly compile: (file: string) => Compilation) {}

  get isRunning(): boolean {
    return this.watchers.size > 0;
  }

  attach(watcher: Watcher): void {
    if (this.watchers.has(watcher)) return;
    this.watchers.add(watcher);
    watcher.on("all", () => {
      // A checkout changes many files at once.
      this.pending ??= setImmediate(() => this.review());
    });
  }

  record(file: string, compilation: Compilation): void {
    this.served.set(file, outcomeOf(compilation));
    const unwatched = compilation.dependencies.filter((name) => !this.watched.has(name));
    for (const name of unwatched) this.watched.add(name);
    for (const watcher of this.watchers) watcher.add(unwatched);
  }

  private review(): void {
    this.pending = undefined;
    for (const file of this.served.keys()) if (!existsSync(file)) this.served.delete(file);
    for (const [file, outcome] of this.served) {
      try {
        const compilation = this.compile(file);
        this.record(file, compilation);
        if (outcomeOf(compilation) === outcome) continue;
      } catch {
        // Thrown here it would end the server. The next request meets it again, and shows it.
        this.served.delete(file);
      }
      for (const watcher of this.watchers) watcher.emit("change", file);
    }
  }
}

function outcomeOf({ calls, problems }: Compilation): string {
  return JSON.stringify([calls, problems]);
}
