import ts from "typescript";
import { describeBrand } from "../../ir/describe.js";
import { findMigratorCalls } from "../../read/calls.js";
import { readModels } from "../../read/models.js";
import { TypeReader } from "../../read/types/reader.js";
import type { Brand } from "../../ir/shapes.js";

/** Cached per program: every migrator in it needs the same lists. */
const listings = new WeakMap<ts.Program, { own: Set<string>; siblings?: Set<string> }>();

/**
 * Whether any migrator that shares the lock file lists a version. A build may cover only some of
 * them, so what it lacks is looked for under every `tsconfig*.json` in the lock file's `folder`.
 */
export function isListed(program: ts.Program, folder: string, brand: Brand): boolean {
  if (!listings.has(program)) listings.set(program, { own: new Set(listedIn(program)) });
  const listing = listings.get(program)!;
  if (listing.own.has(describeBrand(brand))) return true;
  listing.siblings ??= new Set(siblingsOf(program, folder).flatMap(listedIn));
  return listing.siblings.has(describeBrand(brand));
}

function listedIn(program: ts.Program): string[] {
  const reader = new TypeReader(program);
  return program
    .getSourceFiles()
    .filter((file) => !program.isSourceFileFromExternalLibrary(file))
    .flatMap((file) => findMigratorCalls(program, file))
    .flatMap(({ node }) => node.typeArguments?.[0] ?? [])
    .flatMap((models) => readModels(reader, models, () => {}))
    .map(({ brand }) => describeBrand(brand));
}

/** For each configuration in the folder, a program of the files that `program` lacks. */
function siblingsOf(program: ts.Program, folder: string): ts.Program[] {
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
  const seen = new Set<string>();
  return ts.sys
    .readDirectory(folder, undefined, undefined, ["tsconfig*.json"], 1)
    .flatMap((name) => {
      const config = ts.getParsedCommandLineOfConfigFile(name, undefined, host);
      if (!config) return [];
      const { fileNames, options, projectReferences } = config;
      const rootNames = fileNames.filter((file) => !program.getSourceFile(file) && !seen.has(file));
      for (const file of rootNames) seen.add(file);
      return rootNames.length > 0
        ? ts.createProgram({ rootNames, options, projectReferences })
        : [];
    });
}
