import type { DiffReport, FieldChange } from "./diff.js";
import { count } from "../shared/text.js";

const SIGNS: Record<FieldChange["kind"], string> = { added: "+", removed: "-", changed: "~" };

export function diffAsText(report: DiffReport): string {
  const lines = report.changes.map(
    ({ kind, path, message, breaking }) =>
      `  ${SIGNS[kind]} ${path || "(root)"}: ${message}${breaking ? "  [breaking]" : ""}`,
  );
  return [`${report.model} ${report.from} -> ${report.to}`, ...lines, summarise(report)].join("\n");
}

export function diffAsMarkdown(report: DiffReport): string {
  const rows = report.changes.map(
    ({ path, message, breaking }) =>
      `| ${path ? code(path) : "(root)"} | ${escape(message)} | ${breaking ? "**yes**" : "no"} |`,
  );
  const table = ["| Field | Change | Breaking |", "| --- | --- | --- |", ...rows, ""];
  const title = `## ${escape(report.model)} ${report.from} → ${report.to}`;
  return [title, "", ...(rows.length > 0 ? table : []), summarise(report)].join("\n");
}

function summarise({ changes, bump }: DiffReport): string {
  const breaking = changes.filter((each) => each.breaking).length;
  return `${count(changes.length, "change")}, ${breaking} breaking: a ${bump} bump.`;
}

function escape(text: string): string {
  return text.replace(/[\\`*_[\]<>|~$]|&(?=\S)/g, "\\$&").replace(/[\r\n]+/g, " ");
}

function code(text: string): string {
  let fence = "`";
  while (text.includes(fence)) fence += "`";
  return fence + text.replaceAll("|", "\\|") + fence;
}
