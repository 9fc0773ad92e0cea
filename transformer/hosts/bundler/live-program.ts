import { statSync } from "node:fs";
import ts from "typescript";
import type { Config } from "./configs.js";
import { isInstalled } from "./files.js";
import { Observations } from "./observations.js";

interface Parsed {
  readonly version: string | undefined;
  readonly file: ts.SourceFile | undefined;
}

export interface Snapshot {
  readonly program: ts.Program;
  /** Stays the same object for as long as nothing but the text of sources changes. */
  readonly layout: object;
}

/**
 * A program that follows the disk. It asks the disk and not the bundler what has changed, since
 * bundlers do not watch files that hold only types. An unchanged file is parsed once.
 */
export class LiveProgram {
  private parsed = new Map<string, Parsed>();
  private layout = new Observations();
  private program: ts.Program | undefined;
  private options = "";
  private roots = "";

  update({ options, projectReferences }: Config, rootNames: readonly string[]): Snapshot {
    const settings = JSON.stringify([options, projectReferences]);
    const roots = JSON.stringify(rootNames);
    if (settings !== this.options) this.parsed.clear();
    if (settings !== this.options || roots !== this.roots || !this.layout.stillHold()) {
      this.program = undefined;
      this.layout = new Observations();
    }
    this.options = settings;
    this.roots = roots;

    const edited = [...this.parsed].filter(([name, { version }]) => version !== versionOf(name));
    for (const [name] of edited) this.parsed.delete(name);
    if (!this.program || edited.length > 0) {
      const host = this.createHost(options);
      const oldProgram = this.program;
      // If the compiler throws, the old program must not pass for a current one.
      this.program = undefined;
      this.program = ts.createProgram({ rootNames, options, projectReferences, host, oldProgram });
    }
    return { program: this.program, layout: this.layout };
  }

  private createHost(options: ts.CompilerOptions): ts.CompilerHost {
    const { layout, parsed } = this;
    const disk = ts.createCompilerHost(options);
    const host: ts.CompilerHost = {
      ...disk,
      readFile: layout.of("text", disk.readFile.bind(disk)),
      fileExists: layout.of("file", disk.fileExists.bind(disk)),
      directoryExists: layout.of("folder", disk.directoryExists!.bind(disk)),
      getDirectories: layout.of("folders", disk.getDirectories!.bind(disk)),
      readDirectory: layout.of("files", disk.readDirectory!.bind(disk)),
      realpath: layout.of("target", disk.realpath!.bind(disk)),
      getSourceFile(name, language) {
        const format = typeof language === "object" ? language.impliedNodeFormat : undefined;
        const known = parsed.get(name)?.file;
        if (known && known.impliedNodeFormat === format) return known;
        const version = versionOf(name);
        const file = disk.getSourceFile(name, language);
        parsed.set(name, { version, file });
        return file;
      },
    };
    // As in an editor, a referenced project is read from its sources: it may never be built.
    return Object.assign(host, { useSourceOfProjectReferenceRedirect: () => true });
  }
}

/** Two quick edits can leave the same timestamp, so that is trusted only for installed files. */
function versionOf(file: string): string | undefined {
  if (!isInstalled(file)) return ts.sys.readFile(file);
  const stats = statSync(file, { throwIfNoEntry: false });
  return stats && `${stats.ctimeMs} ${stats.size}`;
}
