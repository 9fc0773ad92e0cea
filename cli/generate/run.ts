import { rmSync } from "node:fs";
import path from "node:path";
import type { LoadOptions } from "../../transformer/project/projects.js";
import { diagnosticsOf, formatDiagnostics, loadProjects, warningsOf } from "../shared/project.js";
import { writeFile } from "../shared/write-file.js";
import { statusOf, type FileMessage, type Finding } from "./status.js";

/** The first three lists hold absolute paths, and the others messages. */
export interface Report {
  readonly written: string[];
  readonly unchanged: string[];
  readonly removed: string[];
  readonly hints: string[];
  readonly warnings: string[];
  readonly errors: string[];
}

/** Brings every generated file up to date that can be. An error in one source stops no other. */
export function generate(configPath: string, options: LoadOptions = {}): Report {
  const report: Report = {
    written: [],
    unchanged: [],
    removed: [],
    hints: [],
    warnings: [],
    errors: [],
  };
  for (const project of loadProjects(configPath, options)) {
    report.errors.push(...diagnosticsOf(project).map((each) => formatDiagnostics([each])));
    report.warnings.push(...warningsOf(project).map((each) => formatDiagnostics([each])));
    for (const finding of statusOf(project)) {
      try {
        apply(finding, report);
      } catch (error) {
        const message = `it could not be changed: ${(error as Error).message}`;
        report.errors.push(describe({ file: finding.file, message }));
      }
    }
  }
  return report;
}

function apply(finding: Finding, report: Report): void {
  switch (finding.kind) {
    case "current":
      return void report.unchanged.push(finding.file);
    case "missing":
    case "stale":
      writeFile(finding.file, finding.text);
      return void report.written.push(finding.file);
    case "orphaned":
      rmSync(finding.file, { force: true });
      return void report.removed.push(finding.file);
    case "hint":
      return void report.hints.push(describe(finding));
    case "problem":
      return void report.errors.push(describe(finding));
  }
}

function describe({ file, message }: FileMessage): string {
  return `${path.relative(".", file)}: ${message}`;
}

export function changesOf({ written, removed }: Report): string[] {
  return [
    ...written.map((file) => `Wrote ${path.relative(".", file)}`),
    ...removed.map((file) => `Removed ${path.relative(".", file)}`),
  ];
}
