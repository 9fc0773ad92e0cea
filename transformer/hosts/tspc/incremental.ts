/**
 * An incremental build emits a file again only if its text, or the types that it imports, have
 * changed. A migrator's code depends on more: comments, the bodies of steps, the lock file. A plugin
 * cannot declare that, and is not even loaded by a build with nothing to emit. So each build marks
 * its migrators in the .tsbuildinfo, in one of two ways:
 * - as changed, which only a build that starts will notice. `-b` finds the project up to date.
 * - as pending, which makes `-b` start a build every time.
 *
 * This takes internals of the compiler, which the end-to-end tests check on each supported version.
 */
import path from "node:path";
import ts from "typescript";

/** What goes into a .tsbuildinfo. A file's id is its place in `fileNames`, from 1. */
interface BuildInfo {
  fileNames?: string[];
  fileInfos?: (string | { version: string; impliedFormat?: number })[];
  root: unknown[];
  affectedFilesPendingEmit?: (number | [id: number, kind?: number])[];
  emitDiagnosticsPerFile?: [id: number, diagnostics: Pick<ts.Diagnostic, "source">[]][];
  /** For `outFile`. `false` means all that the options ask for. */
  pendingEmit?: number | false;
}

/** What one build of a watcher hands to the next. */
interface BuilderState {
  changedFilesSet?: Set<ts.Path>;
  emitDiagnosticsPerFile?: Map<ts.Path, readonly ts.Diagnostic[]>;
  hasChangedEmitSignature?: boolean;
}

interface Internals {
  BuilderState: {
    create: (program: ts.Program, old: BuilderState | undefined, flag: boolean) => BuilderState;
  };
}

/** Only a program that belongs to an incremental build, a watcher or `-b` has `getBuildInfo`. */
type Program = ts.Program & { getBuildInfo?: () => BuildInfo };

const migratorFiles = new Set<ts.Path>();
const upstreamConfigs = new Set<unknown>();

/** No file has this module format, so the compiler takes one that had it for changed. */
const NO_FORMAT = -1;

/** Makes the next build, in this process or another, emit `file` again. */
export function emitAgainNextTime(
  program: Program,
  file: ts.SourceFile,
  mark: "changed" | "pending",
): void {
  const { getBuildInfo } = program;
  if (!getBuildInfo) return;
  const apply = mark === "changed" ? markChanged : markPending;
  program.getBuildInfo = () =>
    apply(dropOurErrors(getBuildInfo()), program.getCompilerOptions(), file);
  if (migratorFiles.size === 0) hookIntoWatcher();
  migratorFiles.add((file as ts.SourceFile & { resolvedPath: ts.Path }).resolvedPath);
  addUpstream(program.getResolvedProjectReferences());
}

function markChanged(info: BuildInfo, options: ts.CompilerOptions, file: ts.SourceFile): BuildInfo {
  // Such a build emits all or nothing.
  if (!info.fileInfos || options.outFile) return info;
  const index = idOf(info, options, file) - 1;
  const fileInfos = info.fileInfos.map((each, at) => {
    if (at !== index) return each;
    return { ...(typeof each === "string" ? { version: each } : each), impliedFormat: NO_FORMAT };
  });
  return { ...info, fileInfos };
}

function markPending(info: BuildInfo, options: ts.CompilerOptions, file: ts.SourceFile): BuildInfo {
  // A project that is not incremental has no pending files, but is built again if it loses a root.
  if (!info.fileNames) return { ...info, root: [...info.root, "./instar-always-rebuilds"] };
  if (options.outFile) return { ...info, pendingEmit: false };
  const id = idOf(info, options, file);
  const others = (info.affectedFilesPendingEmit ?? []).filter((entry) => [entry].flat()[0] !== id);
  return { ...info, affectedFilesPendingEmit: [...others, id] };
}

function idOf(info: BuildInfo, options: ts.CompilerOptions, file: ts.SourceFile): number {
  const folder = path.dirname(ts.getTsBuildInfoEmitOutputFilePath(options)!);
  const keyOf = (name: string): string =>
    ts.sys.useCaseSensitiveFileNames ? path.resolve(name) : path.resolve(name).toLowerCase();
  const wanted = keyOf(file.fileName);
  return info.fileNames!.findIndex((name) => keyOf(path.resolve(folder, name)) === wanted) + 1;
}

function dropOurErrors(info: BuildInfo): BuildInfo {
  const emitDiagnosticsPerFile = info.emitDiagnosticsPerFile
    ?.map(([each, all]): [number, typeof all] => [each, withoutOurs(all)])
    .filter(([, rest]) => rest.length > 0);
  return { ...info, emitDiagnosticsPerFile };
}

function hookIntoWatcher(): void {
  const { BuilderState } = ts as unknown as Internals;
  const { create } = BuilderState;
  BuilderState.create = (program, old, flag) => {
    for (const file of migratorFiles) {
      if (program.getSourceFileByPath(file)) old?.changedFilesSet?.add(file);
    }
    for (const [file, all] of old?.emitDiagnosticsPerFile ?? []) {
      const rest = withoutOurs(all);
      if (rest.length > 0) old!.emitDiagnosticsPerFile!.set(file, rest);
      else old!.emitDiagnosticsPerFile!.delete(file);
    }
    const state = create(program, old, flag);
    // `-b --watch` stops at a project whose declarations read the same, as a re-export's would.
    if (upstreamConfigs.has(program.getCompilerOptions().configFilePath)) {
      state.hasChangedEmitSignature = true;
    }
    return state;
  };
}

function addUpstream(references: ts.ResolvedProjectReference["references"] = []): void {
  for (const reference of references) {
    const config = reference?.commandLine.options.configFilePath;
    if (!config || upstreamConfigs.has(config)) continue;
    upstreamConfigs.add(config);
    addUpstream(reference.references);
  }
}

/** ts-patch files our diagnostics under every later file too, where they would outlive a fix. */
function withoutOurs<Each extends Pick<ts.Diagnostic, "source">>(all: readonly Each[]): Each[] {
  return all.filter(({ source }) => source !== "instar");
}
