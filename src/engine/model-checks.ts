import type { Issue } from "../types/error.js";
import { failure, formatPath, invalid } from "./failures.js";
import { pathOf, report, type Pass, type Place, type Schema } from "./pass.js";
import { read, type Fields } from "./values.js";

type Rule = (value: unknown) => unknown;

/** The option `checks`: by model, then by version. */
export type Rules = Readonly<
  Record<string, Readonly<Record<string, Rule | undefined>> | undefined>
>;

export function ruleFor(rules: Rules, model: string, version: string): Rule | undefined {
  return (read(rules, model) as Fields | undefined)?.[version] as Rule | undefined;
}

/** A rule sees only values that have its type, so it runs after all else that concerns them. */
export function modelChecker(rules: Rules): Schema["checkModel"] {
  return (pass, place, copy) => {
    const rule = place.layout.model && ruleFor(rules, ...place.layout.model);
    if (!rule) return;
    const { faults } = pass;
    const { length } = pass.upgrades;
    const value = pass.purpose === "store" ? place.value : copy;

    pass.todo.push(() => {
      if (pass.faults > faults) return;
      if (pass.upgrades.length > length) {
        // It holds older children, and has its type only once their steps have run.
        pass.upgrades.push(() => {
          const issue = apply(pass, place, rule, value);
          if (issue) throw invalid("invalid_input", pass.run, [issue]);
        });
        return;
      }
      const issue = apply(pass, place, rule, value);
      if (!issue) return;
      const index = pass.issues.length;
      report(pass, place, issue.expected);
      if (pass.issues.length > index) pass.issues[index] = issue;
    });
  };
}

function apply(pass: Pass, { at, layout }: Place, rule: Rule, value: unknown): Issue | undefined {
  let verdict: unknown;
  try {
    verdict = rule(value);
  } catch (cause) {
    const path = pathOf(at);
    const code = pass.purpose === "output" ? "invalid_output" : "invalid_input";
    const problem = `a check threw at ${formatPath(path)}; see the cause`;
    throw failure(code, pass.run, problem, { path, cause });
  }
  if (verdict === true) return undefined;
  const issue = {
    path: pathOf(at),
    expected: layout.expected,
    received: "one that fails its check",
  };
  return typeof verdict === "string" && verdict !== "" ? { ...issue, message: verdict } : issue;
}
