import path from "node:path";
import ts from "typescript";
import { lockPathOf, planFile } from "../../project/compile.js";
import { diagnosticsOf, warningsOf } from "../../project/diagnostics.js";
import { readBytes } from "../../project/disk.js";
import { ownFiles } from "../../project/program.js";
import { hashOf } from "../../project/reads.js";
import { inputsOf } from "../../read/inputs.js";

interface Finding {
  readonly diagnostic: ts.DiagnosticWithLocation;
  /** The call that it is about, which may be in another file. */
  readonly call: Pick<ts.DiagnosticWithLocation, "file" | "start" | "length">;
}

/** Plans an editor's migrators again only when something that they depend on has changed. */
export class MigratorChecker {
  private readonly inputs = new WeakMap<ts.Program, Map<ts.SourceFile, Set<ts.SourceFile>>>();
  private readonly findings = new Map<ts.SourceFile, Finding[]>();
  /** What the findings came from. Migrators share a lock, so each depends on the others. */
  private basis: readonly unknown[] = [];

  constructor(private readonly log: (text: string) => void) {}

  /** `candidates` are the files that may hold a migrator. */
  diagnosticsIn(
    program: ts.Program,
    file: ts.SourceFile,
    candidates: readonly ts.SourceFile[],
    isOpen: (name: string) => boolean,
  ): ts.Diagnostic[] {
    const inputs = this.inputsByFile(program, candidates);
    const affected = [...inputs].filter(([, all]) => all.has(file)).map(([each]) => each);
    if (affected.length === 0) return [];

    const lockPath = lockPathOf(program);
    const basis = [
      program.getCompilerOptions(),
      hashOf(lockPath && readBytes(lockPath)),
      ...[...inputs.values()].flatMap((all) => [...all]),
    ];
    if (basis.length !== this.basis.length || basis.some((each, i) => each !== this.basis[i])) {
      this.findings.clear();
      this.basis = basis;
    }
    const shown = affected
      .flatMap((each) => this.findingsOf(program, each))
      .flatMap((finding) => {
        const { diagnostic, call } = finding;
        if (diagnostic.file === file) return diagnostic;
        // Editors check only open files, so the migrator shows what a closed file would hide.
        return call.file === file && !isOpen(diagnostic.file.fileName) ? atCall(finding) : [];
      });
    return [...ts.sortAndDeduplicateDiagnostics(shown)];
  }

  private inputsByFile(
    program: ts.Program,
    candidates: readonly ts.SourceFile[],
  ): Map<ts.SourceFile, Set<ts.SourceFile>> {
    if (!this.inputs.has(program)) {
      // A referenced project has its own settings and lock, and checks its own migrators.
      const own = ownFiles(program).filter((each) => candidates.includes(each));
      this.inputs.set(program, new Map(own.map((each) => [each, inputsOf(program, each)])));
    }
    return this.inputs.get(program)!;
  }

  private findingsOf(program: ts.Program, file: ts.SourceFile): Finding[] {
    const known = this.findings.get(file);
    if (known) return known;
    this.log(`checking the migrators of ${file.fileName}`);
    const findings = planFile(program, file).flatMap((migrator) => {
      const { start, length } = migrator.plan.definition.site;
      const planned = { program, migrators: [migrator] };
      const all = [...diagnosticsOf(planned), ...warningsOf(planned)];
      return all.map((diagnostic) => ({ diagnostic, call: { file, start, length } }));
    });
    this.findings.set(file, findings);
    return findings;
  }
}

function atCall({ diagnostic, call }: Finding): ts.Diagnostic {
  const messageText = `The cause is in ${path.basename(diagnostic.file.fileName)}.`;
  return { ...diagnostic, ...call, relatedInformation: [{ ...diagnostic, messageText }] };
}
