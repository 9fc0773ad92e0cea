import type ts from "typescript";
import type { Brand, Shape } from "../../../transformer/ir/shapes.js";
import type { Outlines } from "../plan/outlines.js";
import type { Edits } from "../source/edits.js";
import type { Names } from "../source/names.js";
import type { Reference, Sources, TypeDeclaration } from "../../shared/sources.js";
import type { PrintContext } from "./print.js";

export interface Workspace {
  readonly sources: Sources;
  readonly outlines: Outlines;
  readonly edits: Edits;
  readonly names: Names;
}

/** What type names mean in the text that is being written: the released types, or the new ones. */
export interface Scope {
  /** Whether a node, copied with its references retargeted, still has the shape that it has now. */
  canCopy(node: ts.TypeNode): boolean;
  /** What a base type such as `Fields<UserV1>` will declare once its references are retargeted. */
  shapeOfBase(node: ts.TypeNode): Shape;
  /** Nodes that are written differently in every copy, such as a version number. */
  readonly replacements: ReadonlyMap<ts.Node, string>;
  /** The text for a reference's name, if it must refer to another declaration. */
  retarget(reference: Reference, at: ts.Node): string | undefined;
  /** The number to write for a brand, if it is not its own. */
  versionOf(brand: Brand): string | undefined;
  nameOfVersion(brand: Brand, at: ts.Node): string;
  /** The name of a declaration with this shape, modelled on `like` where there is one. */
  declare(shape: Shape, like: TypeDeclaration | undefined, at: ts.Node): string | undefined;
  /** Existing declarations, one of which may be the type of a field that was removed. */
  readonly reusable: readonly TypeDeclaration[];
  /** The keys that a released field with this key was renamed to. */
  renamedTo(key: string): readonly string[];
}

/** What the parts of `TypeWriter` in other files need from it. */
export interface Writer extends PrintContext {
  readonly workspace: Workspace;
  readonly scope: Scope;
  /** A node's text from `start` on, with its references retargeted. */
  copy(node: ts.Node, start?: number): string;
  type(shape: Shape, hint?: ts.TypeNode): string;
}
