import path from "node:path";
import type { InfoReport, MigratorInfo, ModelInfo } from "./info.js";

function placeOf({ file, line, async }: MigratorInfo): string {
  return `${path.relative(".", file)}:${line}${async ? " (async)" : ""}`;
}

export function infoAsText({ migrators }: InfoReport): string {
  return migrators
    .map((migrator) => [placeOf(migrator), ...migrator.models.flatMap(modelAsText)].join("\n"))
    .join("\n\n");
}

function modelAsText({ name, versions, steps, outdated = [] }: ModelInfo): string[] {
  return [
    `  ${name}`,
    ...versions.map(({ version, nests }) => {
      const nested = nests.map((each) => `${each.model} ${each.version} (${each.path})`);
      return `    ${version}${nested.length > 0 ? `  nests ${nested.join(", ")}` : ""}`;
    }),
    ...steps.map(
      ({ from, to, kind, unfused }) =>
        `    ${from} -> ${to}  ${kind}${unfused ? `, not fused: ${unfused}` : ""}`,
    ),
    ...outdated.map(
      ({ model, version, path, latest }) =>
        `    outdated: ${path} is ${model} ${version}, and the latest is ${latest}`,
    ),
  ];
}

/** A flowchart with a box for each model. Steps are solid arrows, and nesting is dotted. */
export function infoAsMermaid({ migrators }: InfoReport): string {
  const charts = migrators.flatMap((migrator, index) => {
    if (migrators.length === 1) return chart(migrator, "m");
    return subgraph(`g${index}`, placeOf(migrator), chart(migrator, `g${index}m`));
  });
  return ["flowchart LR", ...indent(charts)].join("\n");
}

/** Nodes are named by position, so that users' names appear only as quoted labels. */
function chart({ models }: MigratorInfo, prefix: string): string[] {
  const node = (model: string, version: string): string =>
    `${prefix}${models.findIndex(({ name }) => name === model)}v${version.replaceAll(".", "_")}`;
  const boxes = models.flatMap(({ name, versions, steps }, index) =>
    subgraph(`${prefix}${index}`, name, [
      ...versions.map(({ version }) => `${node(name, version)}[${label(version)}]`),
      ...steps.map(({ from, to }) => `${node(name, from)} --> ${node(name, to)}`),
    ]),
  );
  const nesting = models.flatMap(({ name, versions }) =>
    versions.flatMap(({ version, nests }) =>
      nests.map(
        (each) =>
          `${node(name, version)} -.->|${label(each.path)}| ${node(each.model, each.version)}`,
      ),
    ),
  );
  return [...boxes, ...nesting];
}

function subgraph(id: string, title: string, lines: string[]): string[] {
  return [`subgraph ${id}[${label(title)}]`, ...indent(lines), "end"];
}

function indent(lines: string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

function label(text: string): string {
  return `"${text.replace(/["#%&*<>\\`\r\n]/g, (char) => `#${char.charCodeAt(0)};`) || " "}"`;
}
