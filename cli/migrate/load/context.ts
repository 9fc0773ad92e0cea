import path from "node:path";
import ts from "typescript";
import { UsageError } from "../../shared/errors.js";
import { parseJson } from "../json/parse.js";
import { JsonError } from "../json/tree.js";

/** A TypeScript module whose default export is the context. */
export interface ContextSource {
  /** As the user wrote it. */
  readonly name: string;
  readonly file: string;
  readonly text: string;
}

export function readContext(name: string): ContextSource {
  const file = path.resolve(name).replaceAll(path.sep, "/");
  const text = ts.sys.readFile(file);
  if (text === undefined) throw new UsageError(`--context ${name}: there is no such file.`);
  if (/\.[cm]?ts$/.test(file)) return { name, file, text };
  if (!/\.json$/i.test(file)) throw new UsageError("--context takes a .json or a .ts file.");

  try {
    if (parseJson(text).inexact.length > 0) {
      throw new UsageError(`--context ${name}: it has a number that a double cannot hold.`);
    }
  } catch (error) {
    throw error instanceof JsonError
      ? new UsageError(`--context ${name}: ${error.message}`)
      : error;
  }
  // Wrapping the JSON in a module lets the checker compare it with the context type.
  const module = `type Mutable<T> = { -readonly [K in keyof T]: Mutable<T[K]> };
    const json = [${text}] as const;
    export default json[0] as Mutable<typeof json>[0];`;
  return { name, file: `${file}.mts`, text: module };
}

export function assertContextFits(
  program: ts.Program,
  call: ts.CallExpression,
  context: ContextSource | undefined,
): void {
  const checker = program.getTypeChecker();
  const written = call.typeArguments?.[1];
  const wanted = written ? checker.getTypeFromTypeNode(written) : checker.getUndefinedType();
  const name = checker.typeToString(wanted);
  if (!context) {
    if (checker.isTypeAssignableTo(checker.getUndefinedType(), wanted)) return;
    throw new UsageError(
      `The steps need a context of type ${name}. Pass --context with a JSON file, ` +
        "or with a TypeScript file that exports it as its default.",
    );
  }
  if (!written) throw new UsageError("The steps take no context. Leave out --context.");

  const module = checker.getSymbolAtLocation(program.getSourceFile(context.file)!);
  const exported = module && checker.tryGetMemberInModuleExports("default", module);
  if (!exported) throw new UsageError(`--context ${context.name}: it has no default export.`);
  if (checker.isTypeAssignableTo(checker.getTypeOfSymbol(exported), wanted)) return;
  throw new UsageError(`--context ${context.name}: it does not have the steps' type, ${name}.`);
}
