import MagicString from "magic-string";
import ts from "typescript";
import type { Emitted } from "../../emit/index.js";
import { callsOf, findCall, type Place } from "./calls.js";
import { isDirective } from "./directives.js";

export interface CompiledCall extends Place, Emitted {}

export interface Spliced {
  readonly code: string;
  /** A source map, as JSON. */
  readonly map: string;
}

export class CallNotFoundError extends Error {}

/**
 * Passes the generated code to each migrator as `options.compiled`. That code goes at the end, so
 * the user's lines keep their numbers even under a loader that drops source maps.
 */
export function splice(file: string, code: string, calls: readonly CompiledCall[]): Spliced {
  const source = ts.createSourceFile(file, code, ts.ScriptTarget.Latest);
  const text = new MagicString(code);
  let stem = "instar_compiled";
  while (code.includes(stem)) stem += "_";

  for (const [number, call] of calls.entries()) {
    const [steps, given] = findCall(source, call)?.arguments ?? [];
    if (!steps) {
      throw new CallNotFoundError(
        `Another plugin has changed the calls of ${call.names[0]} in ${file}. ` +
          "Put instar() first in the list of plugins.",
      );
    }
    const name = `${stem}${number}`;
    if (given) {
      text.appendRight(given.getStart(source), "{ ...(");
      text.appendLeft(given.end, `), compiled: ${name}() }`);
    } else text.appendLeft(steps.end, `, { compiled: ${name}() }`);
    text.append(`\n${declare(name, call.expression)}\n`);
  }

  const usesRequire = isCommonJs(source);
  const imports = calls
    .flatMap((call) => call.imports)
    .map(({ name, module }) =>
      usesRequire
        ? `const ${name} = require(${JSON.stringify(module)}); `
        : `import * as ${name} from ${JSON.stringify(module)}; `,
    );
  const first = source.statements.find((statement) => !isDirective(statement))!;
  text.appendLeft(first.getStart(source), [...new Set(imports)].join(""));
  const map = text.generateMap({ source: file, hires: "boundary", includeContent: true });
  return { code: text.toString(), map: map.toString() };
}

/**
 * JavaScript that also passes ts-loader, which checks the types of what it is given: the comment
 * covers one line, and `Object` gives its argument back as `any`.
 */
function declare(name: string, expression: string): string {
  const line = expression.replace(/"(?:[^"\\\n]|\\.)*"|`(?:[^`\\]|\\.)*`|\n/g, (token) =>
    token === "\n" ? " " : token,
  );
  return `// @ts-ignore\nfunction ${name}() { return globalThis.Object(${line}); }`;
}

/** Whether the file calls `require`, and imports nothing but types in any other way. */
function isCommonJs(file: ts.SourceFile): boolean {
  const importsValue = (node: ts.Statement): boolean =>
    ts.isImportEqualsDeclaration(node) ||
    (ts.isImportDeclaration(node) && !node.importClause?.isTypeOnly);
  return !file.statements.some(importsValue) && callsOf(file, ["require"]).length > 0;
}
