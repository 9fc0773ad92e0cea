/**
 * All that we ask of typia. It writes the check of every primitive and every tag. The containers
 * around them are ours, because they need what typia's lack: a depth guard, own-property reads,
 * and one function per type that all parents share.
 */
import { compileFunction } from "node:vm";
import * as core from "@typia/core";
import type { IMetadataTypeTag } from "@typia/interface";
import ts from "typescript";
import { isUnique } from "../../src/runtime/checks.js";
import * as helpers from "../../src/runtime/tags.js";
import type { PrimitiveShape, Tag } from "../ir/shapes.js";
import { correctedScript, isTypiaScript } from "./corrections.js";

export type TagTarget = IMetadataTypeTag["target"];

/** Exported by typia, but left out of its declarations. */
interface Internals {
  MetadataSchema: { initialize(): core.MetadataSchema };
  MetadataAtomic: { create(props: object): core.MetadataAtomic };
  MetadataCommentTagFactory: {
    get(props: { kind: string; type: TagTarget; value: string }): IMetadataTypeTag[];
  };
}
const internals = core as unknown as Internals;

/** What a comment such as `@minimum 3` means for one kind of value: nothing, if it is no tag. */
export function commentTags(kind: string, value: string, type: TagTarget): Tag[] {
  try {
    return internals.MetadataCommentTagFactory.get({ kind, type, value }).map((tag) => ({
      name: tag.name,
      kind: tag.kind,
      value: tag.value as unknown,
      validate: tag.kind === "format" ? formatCheck(tag.value as string) : tag.validate,
      schema: tag.schema as Tag["schema"],
    }));
  } catch {
    return [];
  }
}

/** As `tags.Format` has it. typia's checks for the comment form differ, and some are broken. */
function formatCheck(format: string): string {
  const name = format.replace(/(?:^|-)(\w)/g, (_, letter: string) => letter.toUpperCase());
  return `$importInternal("isFormat${name}")($input)`;
}

/** Names the local that holds one of typia's helpers, such as `isFormatEmail`. */
export type HelperName = (name: string) => string;

function importerOf(helper: HelperName): core.ImportProgrammer {
  return Object.assign(new core.ImportProgrammer(), {
    internal: (name: string) => ts.factory.createIdentifier(helper(name.replace(/^_/, ""))),
  });
}

/** An expression that is true if the variable `input` holds that primitive. */
export function checkPrimitive(shape: PrimitiveShape, input: string, helper: HelperName): string {
  const metadata = internals.MetadataSchema.initialize();
  metadata.atomics.push(internals.MetadataAtomic.create({ type: shape.kind, tags: [] }));
  const context = { options: { finite: true }, importer: importerOf(helper) } as core.ITypiaContext;
  const check = core.IsProgrammer.decode({
    // Undeclared, but read: without it `finite` has no effect.
    ...{ options: { numeric: true } },
    context,
    functor: new core.FunctionProgrammer("instar"),
    metadata,
    input: ts.factory.createIdentifier(input),
    explore: { tracable: false, source: "top", from: "top", postfix: "" },
  });
  const tags = shape.tags.filter((tag) => tag.validate);
  return [print(check), ...tags.map((tag) => checkTag(tag, shape.kind, input, helper))].join(
    " && ",
  );
}

/** An expression that is true if the variable `input`, which is a `target`, satisfies a tag. */
export function checkTag(tag: Tag, target: string, input: string, helper: HelperName): string {
  const script = correctedScript(tag, target);
  const expression = core.ExpressionFactory.transpile({ script, importer: importerOf(helper) });
  const over = (name: string): string => print(expression(ts.factory.createIdentifier(name)));
  if (isTypiaScript(tag)) return `(${over(input)})`;

  // A user's script may have a variable with our input's name, and type annotations.
  const compilerOptions = { target: ts.ScriptTarget.ESNext, removeComments: true };
  const call = ts.transpile(`(($input) => (${over("$input")}))(${input})`, compilerOptions);
  return call
    .replace(/^"use strict";/, "")
    .trim()
    .replace(/;$/, "");
}

/** Runs a tag's check now, on a value that is written in the source. */
export function satisfiesTag(tag: Tag, target: string, value: unknown): boolean {
  if (!tag.validate) return true;
  if (tag.kind === "uniqueItems") return isUnique(value as unknown[]);
  const check = checkTag(tag, target, "value", (name) => `helpers.${name}`);
  try {
    const run = compileFunction(`return ${check};`, ["value", "helpers"]);
    return Boolean((run as (...parameters: unknown[]) => unknown)(value, helpers));
  } catch {
    return false;
  }
}

function print(expression: ts.Expression): string {
  const file = ts.createSourceFile("", "", ts.ScriptTarget.Latest);
  return ts.createPrinter().printNode(ts.EmitHint.Expression, expression, file);
}
