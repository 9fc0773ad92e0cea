import MagicString, { type SourceMap } from "magic-string";
import ts from "typescript";
import type { Emitted } from "../../emit/index.js";
import { unwrap } from "../../read/steps/step-source.js";
import { isDirective } from "./directives.js";
import { refuse } from "./problems.js";

/** Finds a call again in text that another plugin has changed, or stripped of its types. */
interface Place {
  readonly callee: string;
  /** Its position among the file's calls of that name, and their number. */
  readonly index: number;
  readonly count: number;
}

export interface CompiledCall extends Place, Emitted {}

export interface Spliced {
  readonly code: string;
  readonly map: SourceMap;
}

export function locate(call: ts.CallExpression): Place {
  const callee = calleeOf(call);
  const namesakes = callsOf(call.getSourceFile(), callee);
  return { callee, index: namesakes.indexOf(call), count: namesakes.length };
}

/**
 * Passes the generated code to each migrator as `options.compiled`. That code goes at the end, so
 * the user's lines keep their numbers even under a loader that drops source maps.
 */
export function splice(file: string, code: string, calls: readonly CompiledCall[]): Spliced {
  const source = ts.createSourceFile(file, code, ts.ScriptTarget.Latest);
  const text = new MagicString(code);
  let stem = "instar_compiled";
  while (code.includes(stem)) stem += "_";

  for (const [number, { callee, index, count, expression }] of calls.entries()) {
    const namesakes = callsOf(source, callee);
    const [steps, given] = (namesakes.length === count && namesakes[index]?.arguments) || [];
    if (!steps) {
      refuse(
        `Another plugin has changed the calls of ${callee} in ${file}. ` +
          "Put instar() first in the list of plugins.",
      );
    }
    const name = `${stem}${number}`;
    if (given) {
      text.appendRight(given.getStart(source), "{ ...(");
      text.appendLeft(given.end, `), compiled: ${name}() }`);
    } else text.appendLeft(steps.end, `, { compiled: ${name}() }`);
    text.append(`\n${declare(name, expression)}\n`);
  }

  const imports = calls
    .flatMap((call) => call.imports)
    .map(({ name, module }) => `import * as ${name} from ${JSON.stringify(module)}; `);
  const first = source.statements.find((statement) => !isDirective(statement))!;
  text.appendLeft(first.getStart(source), [...new Set(imports)].join(""));
  const map = text.generateMap({ source: file, hires: "boundary", includeContent: true });
  return { code: text.toString(), map };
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

function callsOf(file: ts.SourceFile, callee: string): ts.CallExpression[] {
  const calls: ts.CallExpression[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isCallExpression(node) && calleeOf(node) === callee) calls.push(node);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return calls;
}

function calleeOf({ expression }: ts.CallExpression): string {
  const callee = unwrap(expression);
  const name = ts.isPropertyAccessExpression(callee) ? callee.name : callee;
  return ts.isIdentifier(name) ? name.text : "an expression";
}
