import { describe } from "../../ir/describe.js";
import type { Diagnostic } from "../../ir/diagnostics.js";
import {
  isContainer,
  membersOf,
  type Field,
  type FieldRepairs,
  type Member,
  type Replacement,
} from "../../ir/shapes.js";
import type { Comment } from "./comments.js";
import { decodeReplacement } from "./replacements.js";

export type ReportProblem = (
  code: Diagnostic["code"],
  problem: string,
  level?: Diagnostic["level"],
) => void;

interface Declared {
  readonly comment: Comment;
  /** The argument of a `tags.Default`. */
  readonly tagged: { readonly value: unknown } | undefined;
  readonly report: ReportProblem;
}

/** Gives fields their repairs. A value can be judged only once the shapes that it spans are whole. */
export class RepairReader {
  private readonly pending = new Map<Field, Declared>();

  add(field: Field, declared: Declared): void {
    const isRepair = ({ name }: { name: string }): boolean =>
      ["default", "fallback", "dropInvalid"].includes(name);
    if (declared.tagged || declared.comment.tags.some(isRepair)) this.pending.set(field, declared);
  }

  finish(): void {
    for (const field of this.pending.keys()) this.resolve(field);
  }

  private resolve(field: Field): FieldRepairs | undefined {
    const declared = this.pending.get(field);
    // Taken out first, so that a value which would have to hold itself is refused.
    if (!declared || !this.pending.delete(field)) return field.repairs;
    const { comment, tagged, report } = declared;
    const textOf = (name: string): string | undefined =>
      comment.tags.find((tag) => tag.name === name)?.text;
    const taggedText =
      tagged &&
      JSON.stringify(typeof tagged.value === "bigint" ? String(tagged.value) : tagged.value);

    // A program may use `@default` as prose, so a bad one is only a warning.
    const preset = field.optional
      ? undefined
      : this.replacement(field, "default", taggedText ?? textOf("default"), (code, problem) =>
          report(code, `${problem}, so it fills nothing in. Correct or remove it`, "warning"),
        );
    const fallback = this.replacement(field, "fallback", textOf("fallback"), (code, problem) =>
      report(code, `${problem}. Correct or remove it`),
    );
    const drops = textOf("dropInvalid") !== undefined;
    const containers = membersOf(field.shape).filter(isContainer);
    if (drops && (containers.length === 0 || !containers.every(hasElements))) {
      report(
        "bad_repair",
        `@dropInvalid needs an array or a record, and this is ${describe(field.shape)}. Remove it`,
      );
    }
    const repairs: FieldRepairs = {
      ...(preset && { default: preset }),
      ...(fallback && { fallback }),
      ...(drops && { dropInvalid: true }),
    };
    if (Object.keys(repairs).length > 0) Object.assign(field, { repairs });
    return field.repairs;
  }

  private replacement(
    field: Field,
    tag: string,
    written: string | undefined,
    report: ReportProblem,
  ): Replacement | undefined {
    if (written === undefined) return undefined;
    // Prose may follow on later lines.
    const lines = written.split("\n");
    const parsed = lines.map((_, i) => parseJson(lines.slice(0, i + 1).join("\n"))).find(Boolean);
    if (!parsed)
      return void report(
        "bad_repair",
        `@${tag} ${lines[0]} is not JSON (a string needs double quotes)`,
      );

    const text = JSON.stringify(parsed.json);
    const decoded = decodeReplacement(field.shape, parsed.json, (inner) => {
      const repairs = this.resolve(inner);
      return repairs?.default ?? repairs?.fallback;
    });
    if (decoded) return { text, value: decoded.value };
    return void report("bad_repair", `the ${tag} ${text} is not a valid ${describe(field.shape)}`);
  }
}

function parseJson(text: string): { json: unknown } | undefined {
  try {
    return { json: JSON.parse(text) };
  } catch {
    return undefined;
  }
}

function hasElements(member: Member): boolean {
  if (member.kind === "object") return member.indexes.length > 0;
  return (
    member.kind === "list" &&
    member.rest !== undefined &&
    member.head.length + member.tail.length === 0
  );
}
