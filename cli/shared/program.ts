import ts from "typescript";
import { readConfig } from "./config.js";

/** Parsed declaration files, kept from one load to the next: they are most of a program. */
export type ParseCache = Map<string, ts.SourceFile>;

export interface LoadOptions {
  /** Every look at the disk goes through it. */
  readonly system?: ts.System;
  readonly cache?: ParseCache;
  /** For a command that needs other settings, or more files. */
  readonly createProgram?: (config: ts.ParsedCommandLine) => ts.Program;
}

export function createProgram(
  { fileNames, options, projectReferences }: ts.ParsedCommandLine,
  { system = ts.sys, cache }: LoadOptions,
): ts.Program {
  const host = Object.assign(ts.createCompilerHost(options), {
    readFile: (file: string) => system.readFile(file),
    fileExists: (file: string) => system.fileExists(file),
    directoryExists: (folder: string) => system.directoryExists(folder),
    getDirectories: (folder: string) => system.getDirectories(folder),
    realpath: (file: string) => system.realpath?.(file) ?? file,
    getParsedCommandLine: (file: string) => readConfig(file, system),
    // As editors do. A referenced project's output may be missing, or older than its source.
    useSourceOfProjectReferenceRedirect: () => true,
  });
  if (cache) reuseDeclarations(host, JSON.stringify(options), cache);
  return ts.createProgram({ rootNames: fileNames, options, projectReferences, host });
}

function reuseDeclarations(host: ts.CompilerHost, settings: string, cache: ParseCache): void {
  const parse = host.getSourceFile.bind(host);
  host.getSourceFile = (name, language, ...rest) => {
    const format = typeof language === "object" ? language.impliedNodeFormat : undefined;
    const key = [name, format, settings].join("\n");
    const known = cache.get(key);
    if (known && known.text === host.readFile(name)) return known;
    const file = parse(name, language, ...rest);
    if (file?.isDeclarationFile) cache.set(key, file);
    return file;
  };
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
