import ts from "typescript";
import { sameBrand } from "../../../transformer/ir/shapes.js";
import type { PlannedCall } from "../../../transformer/project/compile.js";
import type { Bump } from "../plan/bumps.js";
import { LayoutError } from "../source/errors.js";
import { addProperties, literalOf } from "../source/step-tables.js";
import { printKey, printLiteral, reindent } from "../source/style.js";
import { draftStep, type StepContext } from "../steps/draft.js";
import { enumsOf } from "../steps/enums.js";
import type { Renames } from "../steps/renames.js";
import type { Workspace } from "../types/scope.js";

/** Adds each bump's step to every migrator that lists the bumped version. */
export function addSteps(
  workspace: Workspace,
  migrators: readonly PlannedCall[],
  bumps: readonly Bump[],
  renames: Renames,
  frozenName: (bump: Bump, at: ts.Node) => string,
): void {
  const {
    sources: { checker },
    edits,
  } = workspace;
  const added = new Map<ts.ObjectLiteralExpression, Map<Bump, string>>();

  for (const { node, plan } of migrators) {
    const argument = node.arguments[0]!;
    const outer = literalOf(checker, argument);
    const models = checker.getTypeAtLocation(outer ?? argument).getProperties();
    const tableOf = (symbol: ts.Symbol): ts.ObjectLiteralExpression | undefined =>
      literalOf(checker, symbol.valueDeclaration);

    for (const bump of bumps) {
      const { model, version } = bump.old;
      if (!plan.definition.types.some(({ brand }) => sameBrand(brand, bump.old))) continue;
      const entry = models.find(({ name }) => name === model);
      const table = entry ? tableOf(entry) : outer;
      if (!table || models.some((each) => each !== entry && tableOf(each) === table)) {
        throw new LayoutError(`The steps of ${model} are not in an object literal of their own.`);
      }
      const context = contextFor(workspace, table, renames);
      const { style } = context;
      const annotation = checker.getContextualType(table) ? undefined : frozenName(bump, table);
      const step = `${printLiteral(`${version} -> ${bump.to}`, style)}: ${draftStep(bump, { ...context, annotation }).code}`;
      const text = entry
        ? step
        : `${printKey(model, style)}: {${reindent(`\n${step},`, "", style.indent)}\n}`;
      added.set(table, (added.get(table) ?? new Map<Bump, string>()).set(bump, text));
    }
  }
  for (const [table, texts] of added) addProperties(edits.of(table), table, [...texts.values()]);
}

function contextFor(
  { sources, outlines, edits, names }: Workspace,
  at: ts.Node,
  renames: Renames,
): StepContext {
  return {
    outlines,
    renames,
    style: edits.of(at).style,
    todo: () => names.ofInstar("todo", at, false),
    isKeyRequired: (owner, key) =>
      !(
        (sources.propertyOf(owner, key)?.flags ?? ts.SymbolFlags.Optional) & ts.SymbolFlags.Optional
      ),
    // As a value, so that a blank can be filled with one of its members.
    enumsOf: (owner, key) =>
      enumsOf(sources, owner, key, (each) => names.ofDeclaration(each, at, isAmbient(each))),
  };
}

function isAmbient(declaration: ts.Declaration): boolean {
  return (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient) !== 0;
}
