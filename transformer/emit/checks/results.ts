import type { MemberCheck, ResultCheck } from "../../ir/plan.js";
import type { ObjectShape } from "../../ir/shapes.js";
import { and, code, type Code } from "../code/code.js";
import type { Output } from "../code/output.js";
import type { Checks } from "./checks.js";

const VALUE = code`value`;

/** An expression that is true if the parts of `value` that `check` lists are valid. */
export function resultCheck(out: Output, checks: Checks, check: ResultCheck, value: Code): Code {
  const { shape, members, discriminant } = check;
  if (!members) return checks.expression(shape, value);

  function body({ shape, fields, absent, elements }: MemberCheck): Code {
    const items = shape.kind === "list" ? VALUE : code`Object.values(value)`;
    const conditions = [
      ...absent.map((key) => code`${out.access(VALUE, key)} === undefined`),
      ...fields.map(({ key, check }) => resultCheck(out, checks, check, out.access(VALUE, key))),
    ];
    return code`${[
      elements &&
        code`for (const item of ${items}) if (!(${resultCheck(out, checks, elements, code`item`)})) return false;`,
      code`return ${and(conditions)};`,
    ]}`;
  }

  const name = out.declare("holds", check, (name) => {
    const cases = members.map((member) =>
      discriminant === undefined
        ? code`if (${checks.exactKindTest(member.shape, VALUE)}) {\n${body(member)}\n}`
        : code`${checks.caseLabels(member.shape as ObjectShape, discriminant)} ${body(member)}`,
    );
    const dispatch =
      discriminant === undefined
        ? cases
        : code`switch (${out.access(code`Object(value)`, discriminant)}) {\n${cases}\n}`;
    return code`function ${name}(value, depth) {\n${dispatch}\nreturn true;\n}`;
  });
  return code`${name}(${value}, depth)`;
}
