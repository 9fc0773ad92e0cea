import ts from "typescript";
import type { DeclaredStep, ListedType, StepSignature } from "../../ir/definition.js";
import { diagnostic, stepName, type Diagnostic } from "../../ir/diagnostics.js";
import { sameBrand, unionOf, type Brand, type Shape } from "../../ir/shapes.js";
import { returnsOf, siteOf } from "../syntax/nodes.js";
import { alternativesOf } from "../types/classify.js";
import type { TypeReader } from "../types/reader.js";
import { followStep } from "./flow/index.js";
import { FragmentReader } from "./pure/fragments.js";
import { readPureStep } from "./pure/index.js";
import { findStepSource, mayUseThirdArgument } from "./step-source.js";

/** Lists the steps from the type of the argument, so it does not matter where each is written. */
export function readSteps(
  reader: TypeReader,
  call: ts.CallExpression,
  types: readonly ListedType[],
  async: boolean,
  report: (diagnostic: Diagnostic) => void,
): DeclaredStep[] {
  const { checker } = reader;
  const table = call.arguments[0]!;
  const contextNode = call.typeArguments?.[1];
  const context = contextNode && checker.getTypeFromTypeNode(contextNode);
  const found = checker.getPropertiesOfType(checker.getTypeAtLocation(table)).flatMap((model) =>
    checker.getPropertiesOfType(checker.getTypeOfSymbol(model)).map((symbol) => {
      const keys = [model.name, symbol.name];
      const [from = "", to = ""] = symbol.name.split(" -> ");
      const name =
        (symbol.valueDeclaration && ts.getNameOfDeclaration(symbol.valueDeclaration)) ?? table;
      const source = findStepSource(checker, table, keys);
      return { model: model.name, from, to, symbol, keys, name, source };
    }),
  );
  const shapeOf = (brand: Brand): Shape | undefined => {
    const parts = types.filter((type) => sameBrand(type.brand, brand));
    return parts.length > 0 ? unionOf(parts.map(({ shape }) => shape)) : undefined;
  };
  const fragments = new FragmentReader(reader.program);
  const stepsOf = (node: ts.Node): typeof found => found.filter(({ source }) => source === node);

  return found.map(({ model, from, symbol, ...code }) => {
    const step = { model, key: symbol.name, site: siteOf(code.name) };
    const signature = readSignature(reader, symbol, async, (code, problem) =>
      report(diagnostic(code, step.site, stepName(step), "", problem)),
    );
    const input = shapeOf({ model, version: from });
    const returns = signature?.returns ?? input!;
    return {
      ...step,
      signature,
      flow:
        signature &&
        input &&
        followStep({ reader, shapeOf, stepsOf }, { ...code, table, input, context, returns }),
      pure: readPureStep(fragments, code.source),
      mayUseModels: mayUseThirdArgument(code.source),
    };
  });
}

function readSignature(
  reader: TypeReader,
  step: ts.Symbol,
  async: boolean,
  report: (code: Diagnostic["code"], problem: string) => void,
): StepSignature | undefined {
  const { checker } = reader;
  const type = checker.getTypeOfSymbol(step);
  const [signature, overload] = type.getCallSignatures();
  if (!signature || overload) {
    const problem = `its type is ${checker.typeToString(type)}, not one function's.`;
    report("unreadable_step", `${problem} Write the step as (old) => ….`);
    return undefined;
  }

  const settled = (type: ts.Type): ts.Type => checker.getAwaitedType(type) ?? type;
  const returned = signature.getReturnType();
  const thenable = alternativesOf(returned).some((member) => {
    const then = checker.getPropertyOfType(member, "then");
    return then && checker.getTypeOfSymbol(then).getCallSignatures().length > 0;
  });
  if (thenable && !async) {
    report("promise_returned", "it returns a promise. Use createAsyncMigrator.");
    return undefined;
  }

  const [first] = signature.parameters;
  const parameter = first && checker.getTypeOfSymbol(first);
  if (signature.typeParameters) {
    if (settled(returned) === parameter || returned === parameter) {
      return { returns: undefined, written: [] };
    }
    report("open_type", "the step is generic. Call it from a plain one: (old) => generic(old).");
    return undefined;
  }

  const { declaration } = signature;
  const expressions = declaration ? returnsOf(declaration) : [];
  const written = expressions.map((expression) =>
    reader.read(
      settled(resultOfThen(checker, expression) ?? checker.getTypeAtLocation(expression)),
    ),
  );
  const isChained = !declaration?.type && expressions.some((each) => resultOfThen(checker, each));
  return {
    returns: isChained ? unionOf(written) : reader.read(settled(returned)),
    written,
  };
}

/**
 * What `promise.then(callback)` gives. Its own type will not do: with no second callback, the
 * checker adds whatever the step is allowed to return.
 */
function resultOfThen(checker: ts.TypeChecker, node: ts.Expression): ts.Type | undefined {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return;
  const [callback, other] = node.arguments;
  if (node.expression.name.text !== "then" || node.typeArguments || !callback || other) return;
  const [signature, overload] = checker.getTypeAtLocation(callback).getCallSignatures();
  return overload || signature?.typeParameters ? undefined : signature?.getReturnType();
}
