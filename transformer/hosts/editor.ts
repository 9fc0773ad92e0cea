import type ts from "typescript";
import { isSupported, loadWithCompiler } from "../project/compiler.js";
import type * as Checker from "./language-service/diagnostics.js";
import { MIGRATOR_SIGN } from "./shared/files.js";

const signs = new WeakMap<ts.SourceFile, boolean>();

/** The language service plugin: `{ "name": "instar/editor" }`. */
function editor({ typescript }: { typescript: typeof ts }): ts.server.PluginModule {
  return {
    create({ languageService, project: { projectService } }) {
      const log = (text: string): void => projectService.logger.info(`instar: ${text}`);
      if (!isSupported(typescript.version)) {
        log(`needs TypeScript 5.7 to 6, and this is ${typescript.version}.`);
        return languageService;
      }
      const isOpen = (name: string): boolean =>
        projectService.getScriptInfo(name)?.isScriptOpen() ?? false;
      let checker: Checker.MigratorChecker | undefined;

      function check(name: string): ts.Diagnostic[] {
        const program = languageService.getProgram();
        const file = program?.getSourceFile(name);
        const candidates = program?.getSourceFiles().filter(mayHoldMigrator) ?? [];
        if (!program || !file || candidates.length === 0) return [];
        checker ??= new (load(typescript).MigratorChecker)(log);
        return checker.diagnosticsIn(program, file, candidates, isOpen);
      }

      return {
        ...languageService,
        getSemanticDiagnostics(name) {
          const theirs = languageService.getSemanticDiagnostics(name);
          try {
            return [...theirs, ...check(name)];
          } catch (error) {
            // A fault of ours must not hide the compiler's own errors.
            log((error as Error).stack ?? String(error));
            return theirs;
          }
        },
      };
    },
  };
}

function mayHoldMigrator(file: ts.SourceFile): boolean {
  if (!signs.has(file)) signs.set(file, !file.isDeclarationFile && MIGRATOR_SIGN.test(file.text));
  return signs.get(file)!;
}

function load(compiler: typeof ts): typeof Checker {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- must load after the swap
  const requireChecker = (): unknown => require("./language-service/diagnostics.js");
  return loadWithCompiler(compiler, requireChecker) as typeof Checker;
}

export = editor;
