import type { Project } from "../shared/project.js";
import { findGenerated, statusOf, type FileMessage } from "./status.js";
import { generatedImportsOf } from "./wiring.js";

const MESSAGES = {
  missing: "it is missing. Run `instar generate`.",
  stale: "it is out of date. Run `instar generate`.",
  orphaned: "its migrator is gone. Run `instar generate` to remove it.",
};

/** Whether a project has a generated file, or imports one. */
export function usesGenerate(project: Project): boolean {
  return (
    project.files.some((file) => generatedImportsOf(file).length > 0) ||
    findGenerated(project).length > 0
  );
}

/**
 * What `instar generate` would change or refuse, in a project that uses it. Migrators with
 * diagnostics are skipped: `diagnosticsOf` has those.
 */
export function findStaleFiles(project: Project): FileMessage[] {
  if (!usesGenerate(project)) return [];
  return statusOf(project).flatMap((finding) => {
    if (finding.kind === "current" || finding.kind === "hint") return [];
    const message = finding.kind === "problem" ? finding.message : MESSAGES[finding.kind];
    return { file: finding.file, message };
  });
}
