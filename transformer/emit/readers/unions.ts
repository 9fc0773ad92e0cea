import { fieldOf, membersOf, type Container, type Literal, type Member } from "../../ir/shapes.js";
import { code, quote, type Code } from "../code/code.js";
import type { ReaderContext } from "./context.js";

/** Members of a union that one function reads: one plain container, or one version of a model. */
export interface Branch {
  /** The statement that reads `value` as this branch. */
  readonly exit: Code;
  /** What the branch may be stored as: its members, and those of the older versions that it takes. */
  readonly forms: readonly Member[];
}

/** Statements that take the one branch that `value` can be. A value with no sure branch gets past them. */
export function dispatch(context: ReaderContext, branches: readonly Branch[]): Code {
  if (branches.length === 1) return branches[0]!.exit;
  const kinds = new Set(branches.flatMap(({ forms }) => forms.map(({ kind }) => kind)));
  return code`${[...kinds].map((kind) => {
    const isKind = (form: Member): boolean => form.kind === kind;
    const rivals = branches
      .map(({ exit, forms }) => ({ exit, forms: forms.filter(isKind) }))
      .filter(({ forms }) => forms.length > 0);
    const test =
      kind === "object"
        ? code`${context.out.helper("isPlain")}(value)`
        : context.checks.kindTest(rivals[0]!.forms[0] as Container, code`value`);
    const body = rivals.length === 1 ? rivals[0]!.exit : byDiscriminant(context, rivals);
    return body && code`if (${test}) ${body}`;
  })}`;
}

function byDiscriminant({ out }: ReaderContext, branches: readonly Branch[]): Code | undefined {
  const first = branches[0]!.forms[0]!;
  for (const { key, alias } of first.kind === "object" ? first.fields : []) {
    const labels = branches.map(({ forms }) => labelsOf(forms, key, alias));
    const all = labels.flatMap((each) => each ?? []);
    if (labels.includes(undefined) || new Set(all).size < all.length) continue;

    const named = out.access(code`value`, key);
    const subject =
      alias === undefined
        ? named
        : code`${named} === undefined ? ${out.access(code`value`, alias)} : ${named}`;
    const cases = branches.map(
      ({ exit }, index) =>
        code`${labels[index]!.map((label) => code`case ${quote(label)}:`)} ${exit}`,
    );
    return code`switch (${subject}) {\n${cases}\n}`;
  }
  return undefined;
}

/** The values of a field, if every form requires it under these names and lists its values. */
function labelsOf(
  forms: readonly Member[],
  key: string,
  alias: string | undefined,
): Literal[] | undefined {
  const labels = new Set<Literal>();
  for (const form of forms) {
    const field = form.kind === "object" ? fieldOf(form, key) : undefined;
    if (!field || field.optional || field.alias !== alias) return undefined;
    for (const member of membersOf(field.shape)) {
      if (member.kind !== "literal") return undefined;
      labels.add(member.value);
    }
  }
  return [...labels];
}
