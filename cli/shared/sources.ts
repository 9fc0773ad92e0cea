import ts from "typescript";
import type { Member, Shape } from "../../transformer/ir/shapes.js";
import { isInstarFile, resolveAlias } from "../../transformer/read/syntax/nodes.js";
import { TypeReader } from "../../transformer/read/types/reader.js";

export type TypeDeclaration =
  ts.InterfaceDeclaration | ts.TypeAliasDeclaration | ts.EnumDeclaration;

/** A place where a type is named. */
export interface Reference {
  readonly node: ts.NodeWithTypeArguments;
  /** `models.User` as a whole. */
  readonly name: ts.Node;
  readonly symbol: ts.Symbol | undefined;
  /** Set if it is declared once, in a file that may be edited. */
  readonly declaration: TypeDeclaration | undefined;
}

/** Remembers the type that each shape was read from. */
class TracingReader extends TypeReader {
  readonly types = new Map<Shape, ts.Type>();

  override read(type: ts.Type): Shape {
    const shape = super.read(type);
    if (!this.types.has(shape)) this.types.set(shape, type);
    return shape;
  }
}

/** Answers questions about a project's type declarations and the references between them. */
export class Sources {
  readonly checker: ts.TypeChecker;
  readonly reader: TracingReader;
  private readonly references = new Map<ts.Node, Reference[]>();

  constructor(
    readonly program: ts.Program,
    /** The files that may be edited. */
    readonly files: ReadonlySet<ts.SourceFile>,
  ) {
    this.checker = program.getTypeChecker();
    this.reader = new TracingReader(program);
  }

  shapeOf(node: ts.TypeNode | TypeDeclaration): Shape {
    return this.reader.read(
      ts.isTypeNode(node)
        ? this.checker.getTypeFromTypeNode(node)
        : this.checker.getTypeAtLocation(node.name),
    );
  }

  propertyOf(owner: Member | undefined, key: string): ts.Symbol | undefined {
    const type = owner && this.reader.types.get(owner);
    return type && this.checker.getPropertyOfType(type, key);
  }

  /** Where a field is written, if that is one place in a file that may be edited. */
  signatureOf(owner: Member | undefined, key: string): ts.PropertySignature | undefined {
    const [node, other] = this.propertyOf(owner, key)?.declarations ?? [];
    const isOwn = node && !other && this.files.has(node.getSourceFile());
    return isOwn && ts.isPropertySignature(node) ? node : undefined;
  }

  /** The references at or under a node, in source order. */
  referencesIn(root: ts.Node): Reference[] {
    const known = this.references.get(root);
    if (known) return known;
    const found: Reference[] = [];
    const visit = (node: ts.Node): void => {
      const reference = this.referenceAt(node);
      if (reference) found.push(reference);
      ts.forEachChild(node, visit);
    };
    visit(root);
    this.references.set(root, found);
    return found;
  }

  referenceAt(node: ts.Node): Reference | undefined {
    const name = nameIn(node);
    if (!name) return undefined;
    const local = this.checker.getSymbolAtLocation(name);
    const symbol = local && resolveAlias(this.checker, local);
    const [first, second] = symbol?.declarations?.filter(isTypeDeclaration) ?? [];
    const isOwn =
      first && !second && !ts.isTypeQueryNode(node) && this.files.has(first.getSourceFile());
    return {
      node: node as ts.NodeWithTypeArguments,
      name,
      symbol,
      declaration: isOwn ? first : undefined,
    };
  }

  /** Follows aliases that only rename, as in `type User = UserV2`. */
  resolve(declaration: TypeDeclaration): TypeDeclaration {
    const chain = new Set([declaration]);
    for (const each of chain) {
      const next = ts.isTypeAliasDeclaration(each) && this.referenceAt(each.type);
      if (next && next.declaration && !next.node.typeArguments) chain.add(next.declaration);
    }
    return [...chain].at(-1)!;
  }

  /** The declarations that a node uses, at any distance. Those that `isEnd` are not looked into. */
  usedBy(
    node: ts.Node,
    isEnd: (declaration: TypeDeclaration) => boolean = () => false,
  ): Set<TypeDeclaration> {
    const direct = (owner: ts.Node): TypeDeclaration[] =>
      this.referencesIn(owner).flatMap((each) =>
        this.isInModelList(each.node) ? [] : (each.declaration ?? []),
      );
    const used = new Set(direct(node));
    for (const each of used) if (!isEnd(each)) direct(each).forEach((next) => used.add(next));
    return used;
  }

  /** Whether a node is instar's `Latest<…>`, or an alias of one. */
  isLatest(node: ts.Node): boolean {
    const declaration = isTypeDeclaration(node) ? this.resolve(node) : undefined;
    const reference = this.referenceAt(
      declaration && ts.isTypeAliasDeclaration(declaration) ? declaration.type : node,
    );
    const [models] = reference?.node.typeArguments ?? [];
    return (
      reference?.symbol?.name === "Latest" && models !== undefined && this.isInModelList(models)
    );
  }

  /** Whether a node is in the `Models` argument of `createMigrator`, `Latest` or the like. */
  isInModelList(node: ts.Node): boolean {
    const { parent } = node;
    if (ts.isUnionTypeNode(parent) || ts.isParenthesizedTypeNode(parent))
      return this.isInModelList(parent);
    if ((parent as ts.NodeWithTypeArguments).typeArguments?.[0] !== node) return false;
    const owner = ts.isCallExpression(parent)
      ? this.checker.getTypeAtLocation(parent.expression).getSymbol()
      : this.referenceAt(parent)?.symbol;
    const file = owner?.declarations?.[0]?.getSourceFile();
    return file !== undefined && TAKES_MODELS.test(owner!.name) && isInstarFile(file.fileName);
  }
}

const TAKES_MODELS = /Migrator(?:Options)?$|^(?:Latest|At|StepsOf)$/;

export function isTypeDeclaration(node: ts.Node): node is TypeDeclaration {
  return (
    ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node) || ts.isEnumDeclaration(node)
  );
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return ts.findAncestor(inner, (each) => each === outer) !== undefined;
}

function nameIn(node: ts.Node): ts.Node | undefined {
  if (ts.isTypeReferenceNode(node)) return node.typeName;
  if (ts.isExpressionWithTypeArguments(node)) return node.expression;
  if (ts.isImportTypeNode(node)) return node.qualifier;
  return ts.isTypeQueryNode(node) ? node.exprName : undefined;
}
