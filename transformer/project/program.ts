import ts from "typescript";
import { parseConfig, type Config } from "./config.js";
import { Memo } from "./record.js";

/** Parsed files by name. They are valid only under the settings that they were bound with. */
export class ParseCache {
  private settings = "";
  private readonly files = new Map<string, ts.SourceFile>();

  /** Starts with the files of `program`, if there is one. */
  constructor(program?: ts.Program) {
    if (!program) return;
    this.settings = JSON.stringify(program.getCompilerOptions());
    for (const file of program.getSourceFiles()) this.files.set(file.fileName, file);
  }

  /** Makes `host` parse only the files whose text has changed. */
  attach(host: ts.CompilerHost, options: ts.CompilerOptions): void {
    if (this.settings !== JSON.stringify(options)) this.files.clear();
    this.settings = JSON.stringify(options);
    const parse = host.getSourceFile.bind(host);
    host.getSourceFile = (name, language, ...rest) => {
      const format = typeof language === "object" ? language.impliedNodeFormat : undefined;
      const known = this.files.get(name);
      if (known && known.impliedNodeFormat === format && known.text === host.readFile(name)) {
        return known;
      }
      const file = parse(name, language, ...rest);
      if (file) this.files.set(name, file);
      return file;
    };
  }
}

/** `unsaved` has texts to read in place of those on disk, by file name. */
export function createProgram(
  config: Config,
  cache?: ParseCache,
  unsaved?: ReadonlyMap<string, string>,
): ts.Program {
  const { fileNames, options, projectReferences } = config;
  const host = Object.assign(ts.createCompilerHost(options), {
    getParsedCommandLine: (file: string) => parseConfig(file),
    // As editors do. A referenced project's output may be missing, or older than its source.
    useSourceOfProjectReferenceRedirect: () => true,
  });
  const read = host.readFile.bind(host);
  if (unsaved) host.readFile = (name) => unsaved.get(name) ?? read(name);
  cache?.attach(host, options);
  return ts.createProgram({ rootNames: fileNames, options, projectReferences, host });
}

/** For a process that builds many times: each config's program, kept until the disk changes. */
export class Programs {
  private readonly programs = new Memo<ts.Program>();
  private readonly caches = new Map<string, ParseCache>();

  /** Each `variant` of a config has a program of its own, and they share parsed files. */
  get(config: Config, variant = ""): ts.Program {
    const cache = this.caches.get(config.path) ?? new ParseCache();
    this.caches.set(config.path, cache);
    const version = JSON.stringify([config.fileNames, config.options, config.projectReferences]);
    return this.programs.get(config.path + variant, version, () => createProgram(config, cache));
  }
}

/** A program's sources, less those of packages and of referenced projects, sorted by name. */
export function ownFiles(program: ts.Program): ts.SourceFile[] {
  const referenced = new Set<ts.ResolvedProjectReference | undefined>(
    program.getResolvedProjectReferences(),
  );
  for (const project of referenced) project?.references?.forEach((each) => referenced.add(each));
  const foreign = new Set([...referenced].flatMap((each) => each?.commandLine.fileNames ?? []));
  return program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && !program.isSourceFileFromExternalLibrary(file))
    .filter((file) => !foreign.has(file.fileName))
    .sort((a, b) => (a.fileName < b.fileName ? -1 : 1));
}
