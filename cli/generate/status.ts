/** Compares the generated files that a project needs with those on disk. Writes nothing. */
import path from "node:path";
import ts from "typescript";
import type { PlannedCall } from "../../transformer/project/compile.js";
import type { Project } from "../shared/project.js";
import { isGenerated, printModule } from "./module.js";
import { generatedPathOf, isGeneratedPath, nameOf, sourcePathsOf } from "./names.js";
import { generatedImportsOf, howToPass, lacksCompiled, takesWrongCode } from "./wiring.js";

export interface FileMessage {
  /** An absolute path. */
  readonly file: string;
  /** Follows the file's name and a colon. */
  readonly message: string;
}

export type Finding =
  | { readonly kind: "current" | "orphaned"; readonly file: string }
  | { readonly kind: "missing" | "stale"; readonly file: string; readonly text: string }
  /** What generating cannot fix. */
  | ({ readonly kind: "problem" } & FileMessage)
  /** A migrator that is not given its code. Where a transformer runs too, that is no fault. */
  | ({ readonly kind: "hint" } & FileMessage);

/** Skips a source with diagnostics, whose code cannot be generated. */
export function statusOf(project: Project): Finding[] {
  const byOutput = new Map<string, PlannedCall[]>();
  for (const call of project.migrators) {
    const file = generatedPathOf(call.node.getSourceFile().fileName);
    byOutput.set(file, [...(byOutput.get(file) ?? []), call]);
  }
  const unused = findGenerated(project).filter((file) => !byOutput.has(file));
  return [
    ...[...byOutput].flatMap(([file, calls]) => statusOfOutput(project, file, calls)),
    ...unused.flatMap((file) => statusOfUnused(project, file)),
  ];
}

/** The files that instar wrote, in the folders of a project's sources. */
export function findGenerated({ files }: Project): string[] {
  return [...new Set(files.map(({ fileName }) => path.dirname(fileName)))]
    .flatMap((folder) => ts.sys.readDirectory(folder, undefined, undefined, ["*.instar.*"], 1))
    .filter((file) => isGeneratedPath(file) && isGenerated(ts.sys.readFile(file) ?? ""))
    .map((file) => path.resolve(file));
}

function statusOfOutput(
  { program }: Project,
  file: string,
  calls: readonly PlannedCall[],
): Finding[] {
  const [source, other] = new Set(calls.map(({ node }) => node.getSourceFile()));
  if (other) {
    const names = [source!, other].map(({ fileName }) => path.basename(fileName)).join(" and ");
    return [problem(file, `both ${names} need this file. Rename one of them.`)];
  }
  const broken = syntaxProblems(program, source!);
  if (broken.length > 0 || calls.some(({ plan }) => plan.diagnostics.length > 0)) return broken;

  const namesakes = calls.filter((a) => calls.some((b) => a !== b && nameOf(a) === nameOf(b)));
  if (namesakes.length > 0) {
    const message =
      `the migrators on lines ${namesakes.map(lineOf).join(", ")} cannot be told apart. ` +
      "Assign each to a variable with a name of its own.";
    return [problem(source!.fileName, message)];
  }
  return [
    compare(file, printModule(program, calls)),
    ...calls.flatMap((call) => checkWiring(call, calls.length === 1)),
  ];
}

function compare(file: string, text: string): Finding {
  if (!ts.sys.fileExists(file)) return { kind: "missing", file, text };
  const present = ts.sys.readFile(file)?.replaceAll("\r\n", "\n") ?? "";
  if (present === text) return { kind: "current", file };
  if (isGenerated(present)) return { kind: "stale", file, text };
  return problem(file, "instar did not write this file, and will not replace it. Move it away.");
}

function checkWiring(call: PlannedCall, isAlone: boolean): Finding[] {
  const file = path.resolve(call.node.getSourceFile().fileName);
  const say = (fault: string): string =>
    `the migrator on line ${lineOf(call)} ${fault}. ${howToPass(call, isAlone)}`;
  if (takesWrongCode(call, isAlone)) return [problem(file, say("is given the wrong code"))];
  return lacksCompiled(call) ? [{ kind: "hint", file, message: say("is not given its code") }] : [];
}

/** A generated file is an orphan only if it is certain that no migrator needs it. */
function statusOfUnused({ program, files }: Project, file: string): Finding[] {
  const sources = sourcePathsOf(file)
    .filter((source) => ts.sys.fileExists(source))
    .map((source) => files.find(({ fileName }) => path.resolve(fileName) === source));
  // A source that this project leaves out may belong to another.
  if (!sources.every((source) => source !== undefined)) return [];

  const message =
    `it imports ${path.basename(file)}, but no call of createMigrator was found in it. ` +
    'Remove the import, or check that "instar" can be resolved.';
  const problems = sources.flatMap((source) => {
    const broken = syntaxProblems(program, source);
    if (broken.length > 0 || !generatedImportsOf(source).includes(file)) return broken;
    return [problem(source.fileName, message)];
  });
  return problems.length > 0 ? problems : [{ kind: "orphaned", file }];
}

function syntaxProblems(program: ts.Program, source: ts.SourceFile): Finding[] {
  const [error] = program.getSyntacticDiagnostics(source);
  if (!error) return [];
  const { line } = source.getLineAndCharacterOfPosition(error.start);
  const text = ts.flattenDiagnosticMessageText(error.messageText, " ");
  return [problem(source.fileName, `syntax error on line ${line + 1}: ${text}`)];
}

function lineOf({ node }: PlannedCall): number {
  return node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line + 1;
}

function problem(file: string, message: string): Finding {
  return { kind: "problem", file: path.resolve(file), message };
}
