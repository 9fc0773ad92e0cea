import ts from "typescript";
import type { DeclaredStep, StepSignature } from "../../ir/definition.js";
import { diagnostic, stepName, type Diagnostic } from "../../ir/diagnostics.js";
import { unionOf } from "../../ir/shapes.js";
import { readMerges } from "./merges.js";
import { readPureStep } from "./pure-step.js";
import { findStepSource } from "./step-source.js";
import { returnsOf, siteOf } from "../syntax/nodes.js";
import type { TypeReader } from "../types/reader.js";

/** Reads each step from the type of the argument, so it does not matter where it is written. */
export function readSteps(
  reader: TypeReader,
  argument: ts.Expression,
  async: boolean,
  report: (diagnostic: Diagnostic) => void,
): DeclaredStep[] {
  const { checker } = reader;
  const nameOf = ({ valueDeclaration }: ts.Symbol): ts.Node =>
    (valueDeclaration && ts.getNameOfDeclaration(valueDeclaration)) ?? argument;

  return checker.getPropertiesOfType(checker.getTypeAtLocation(argument)).flatMap((model) =>
    checker.getPropertiesOfType(checker.getTypeOfSymbol(model)).map((symbol) => {
      const step = { model: model.name, key: symbol.name, site: siteOf(nameOf(symbol)) };
      const signature = readSignature(reader, symbol, async, (code, problem) =>
        report(diagnostic(code, step.site, stepName(step), "", problem)),
      );
      const source = findStepSource(checker, argument, [model.name, symbol.name]);
      return { ...step, signature, pure: readPureStep(reader.program, source) };
    }),
  );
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
  const thenable = (returned.isUnion() ? returned.types : [returned]).some((member) => {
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
      return { parameter: undefined, returns: undefined, written: [], merges: [] };
    }
    report("open_type", "the step is generic. Call it from a plain one: (old) => generic(old).");
    return undefined;
  }

  const { declaration } = signature;
  const declared = first?.valueDeclaration;
  const isAnnotated = declared && ts.isParameter(declared) && declared.type;
  const expressions = declaration ? returnsOf(declaration) : [];
  const written = expressions.map((expression) =>
    reader.read(
      settled(resultOfThen(checker, expression) ?? checker.getTypeAtLocation(expression)),
    ),
  );
  const isChained = !declaration?.type && expressions.some((each) => resultOfThen(checker, each));
  return {
    parameter: isAnnotated && parameter ? reader.read(parameter) : undefined,
    returns: isChained ? unionOf(written) : reader.read(settled(returned)),
    written,
    merges: readMerges(reader, declaration, step.valueDeclaration),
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
