import path from "node:path";
import ts from "typescript";
import { createTransformer } from "../../../transformer/hosts/ts-patch.js";
import { Failure } from "../../shared/errors.js";
import { formatDiagnostics } from "../../shared/project.js";
import { DYNAMIC_IMPORT, type CompiledFile, type Modules } from "./types.js";

const { ModuleKind, ModuleResolutionKind, ScriptTarget } = ts;

/** Stands in for what `instar generate` writes, which may be stale or missing: we compile anew. */
const GENERATED = path.resolve("/generated.instar.js");

export function isGenerated(specifier: string, importer: string): boolean {
  return specifier.replace(/\.[cm]?[jt]s$/, "") === `./${path.parse(importer).name}.instar`;
}

/** Compiles `roots` and the user's files that they import at run time. Nothing goes to disk. */
export function emitModules(program: ts.Program, roots: readonly string[]): Modules {
  const files = new Map<string, CompiledFile>([
    [GENERATED, { format: "commonjs", code: "exports.compiled = {};", resolved: new Map() }],
  ]);
  const queue = new Set(roots);
  for (const file of queue) {
    const compiled = compileFile(program, file);
    files.set(file, compiled);
    for (const target of compiled.resolved.values()) {
      if (isSource(program, target)) queue.add(target);
    }
  }
  const { module = ModuleKind.ESNext, moduleResolution } = program.getCompilerOptions();
  const followsNode =
    (module >= ModuleKind.Node16 && module <= ModuleKind.NodeNext) ||
    moduleResolution === ModuleResolutionKind.Node16 ||
    moduleResolution === ModuleResolutionKind.NodeNext;
  return { files, bundled: !followsNode };
}

function isSource(program: ts.Program, file: string): boolean {
  return /\.[cm]?tsx?$/.test(file) || (/\.[cm]?jsx?$/.test(file) && isOwn(program, file));
}

function isOwn(program: ts.Program, file: string): boolean {
  const source = program.getSourceFile(file);
  return source !== undefined && !program.isSourceFileFromExternalLibrary(source);
}

function compileFile(program: ts.Program, file: string): CompiledFile {
  const script = ts.createSourceFile("script.js", toJavaScript(program, file), ScriptTarget.ESNext);
  const isModule = ts.isExternalModule(script);
  const { specifiers, importKeywords } = importsOf(script);

  const resolved = new Map<string, string>();
  for (const specifier of specifiers) {
    const target =
      isOwn(program, file) && isGenerated(specifier, file)
        ? GENERATED
        : resolve(program, specifier, file, isModule);
    if (target !== undefined) resolved.set(specifier, target);
  }
  if (isModule) {
    const compilerOptions = { module: ModuleKind.System, target: ScriptTarget.ES2022 };
    const { outputText } = ts.transpileModule(script.text, { compilerOptions, fileName: "m.js" });
    return { format: "system", code: outputText, resolved };
  }
  const code = importKeywords.reduceRight(
    (text, end) => text.slice(0, end - "import".length) + DYNAMIC_IMPORT + text.slice(end),
    script.text,
  );
  return { format: "commonjs", code, resolved };
}

function toJavaScript(program: ts.Program, file: string): string {
  const source = program.getSourceFile(file);
  const transformer = createTransformer(program, {}, (diagnostic) => {
    throw new Failure(formatDiagnostics([diagnostic]));
  });
  let output: string | undefined;
  if (source) {
    program.emit(source, (_, text) => (output = text), undefined, false, { before: [transformer] });
  }
  // A program does not emit the sources of other workspace packages.
  output ??= ts.transpileModule(source?.text ?? ts.sys.readFile(file) ?? "", {
    fileName: file,
    compilerOptions: {
      ...program.getCompilerOptions(),
      ...(source?.impliedNodeFormat === ModuleKind.ESNext && { module: ModuleKind.ESNext }),
    },
  }).outputText;
  return output.replace(/^\uFEFF?(#!.*)?/, "");
}

function importsOf(script: ts.SourceFile): { specifiers: Set<string>; importKeywords: number[] } {
  const specifiers = new Set<string>();
  const importKeywords: number[] = [];
  const add = (node: ts.Node | undefined): void => {
    if (node && ts.isStringLiteralLike(node)) specifiers.add(node.text);
  };
  const visit = (node: ts.Node): void => {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) add(node.moduleSpecifier);
    else if (ts.isCallExpression(node)) {
      const callee = node.expression;
      const isImport = callee.kind === ts.SyntaxKind.ImportKeyword;
      if (isImport) importKeywords.push(callee.end);
      if (isImport || (ts.isIdentifier(callee) && callee.text === "require")) {
        add(node.arguments[0]);
      }
    }
    ts.forEachChild(node, visit);
  };
  visit(script);
  return { specifiers, importKeywords };
}

/** Resolves a specifier as the compiler does. Returns `undefined` to leave a package to Node. */
function resolve(
  program: ts.Program,
  specifier: string,
  importer: string,
  isModule: boolean,
): string | undefined {
  const options = program.getCompilerOptions();
  const mode = isModule ? ModuleKind.ESNext : ModuleKind.CommonJS;
  const hasModes = options.moduleResolution !== ModuleResolutionKind.Node10;
  const find = (inMode?: ts.ResolutionMode): ts.ResolvedModuleFull | undefined =>
    ts.resolveModuleName(specifier, importer, options, ts.sys, undefined, undefined, inMode)
      .resolvedModule;
  const found = (hasModes ? find(mode) : undefined) ?? find();
  if (!found) return undefined;

  const file = found.resolvedFileName;
  const script = file.replace(/\.d\.([cm]?)ts$/, ".$1js");
  if (!found.isExternalLibraryImport) return ts.sys.fileExists(script) ? script : undefined;
  // A workspace package may have no JavaScript at all.
  const isWorkspaceSource = script === file && /\.[cm]?tsx?$/.test(file);
  return isWorkspaceSource && !file.includes("/node_modules/") ? file : undefined;
}
