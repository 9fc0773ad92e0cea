import { statSync } from "node:fs";
import ts from "typescript";

/** Some file systems keep times this coarsely, so a newer file can change and keep its stamp. */
const CLOCK_GRAIN_MS = 2500;

const QUERIES = [
  "fileExists",
  "directoryExists",
  "getDirectories",
  "readDirectory",
  "realpath",
] as const;

/**
 * Remembers each question that a run asks of the disk, with its answer. While the answers hold, the
 * run would end the same way. That covers what a list of files misses: a new file that a glob takes
 * in, an import that begins to resolve, a config that another extends.
 */
export class Inputs {
  readonly system: ts.System = { ...ts.sys, readFile: (file) => this.read(file) };
  /** Each says whether one answer still holds. */
  private readonly probes = new Map<string, () => boolean>();

  constructor() {
    for (const name of QUERIES) {
      const ask = ts.sys[name]!.bind(ts.sys) as (...question: unknown[]) => unknown;
      const record = (...question: unknown[]): unknown => {
        const answer = ask(...question);
        const before = JSON.stringify(answer);
        this.remember([name, question], () => JSON.stringify(ask(...question)) === before);
        return answer;
      };
      Object.assign(this.system, { [name]: record });
    }
  }

  haveChanged(): boolean {
    return [...this.probes.values()].some((holds) => !holds());
  }

  private read(file: string): string | undefined {
    let trusted = stampOf(file);
    const text = ts.sys.readFile(file);
    this.remember(["readFile", file], () => {
      const stamp = stampOf(file);
      if (stamp !== undefined && stamp === trusted) return true;
      trusted = stamp;
      return ts.sys.readFile(file) === text;
    });
    return text;
  }

  /** The first answer is the one to keep: if a later one differs, the run saw a change go by. */
  private remember(question: unknown[], holds: () => boolean): void {
    const key = JSON.stringify(question);
    if (!this.probes.has(key)) this.probes.set(key, holds);
  }
}

/** Text that changes whenever the file does, unless the file is too fresh for that or is gone. */
function stampOf(file: string): string | undefined {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(file);
    return Date.now() - ctimeMs > CLOCK_GRAIN_MS ? [ino, size, mtimeMs, ctimeMs].join() : undefined;
  } catch {
    return undefined;
  }
}
