/** Variables, patterns and assignments. */
import ts from "typescript";
import { isChanged, isConstant } from "../../syntax/constants.js";
import { declarationOf, unwrap } from "../../syntax/nodes.js";
import { elementsOf, restOf, sublistOf } from "./build.js";
import { claim } from "./claims.js";
import { primitive, readKeyed, write } from "./heap.js";
import { Unfollowable, newSlot, type Frame, type Machine } from "./machine.js";
import { computedAt } from "./typed.js";
import {
  EMPTY,
  join,
  keysIn,
  mayBeUndefined,
  withoutUndefined,
  objectValue,
  reachableFrom,
  slotsOf,
  spreadSources,
  type Value,
} from "./values.js";

/** The frame, among those that the current code can see, that a declaration belongs to. */
export function frameOf(m: Machine, declaration: ts.Node): Frame | undefined {
  const owner = ts.findAncestor(declaration.parent, ts.isFunctionLike);
  for (let frame: Frame | undefined = m.frame; frame; frame = frame.outer) {
    if (frame.variables.has(declaration) || (owner && frame.declaration === owner)) return frame;
  }
  return undefined;
}

export function readVariable(m: Machine, declaration: ts.Node, use: ts.Expression): Value {
  const frame = frameOf(m, declaration);
  const slot = frame?.variables.get(declaration);
  if (slot) return m.load(slot);
  const isVariable = ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration);
  if (frame && isVariable) return EMPTY;

  const root = ts.isBindingElement(declaration)
    ? ts.walkUpBindingElementsAndPatterns(declaration)
    : declaration;
  if (ts.isVariableDeclaration(root) && isConstant(root) && !isChanged(m.checker, root, use)) {
    atModuleLevel(m, root);
    const found = m.module.variables.get(declaration);
    if (found && mayBeFilledElsewhere(found.value)) found.value = byType(m, declaration, use);
    if (found) return found.value;
  }
  if (ts.isExportAssignment(declaration)) return m.evaluate(declaration.expression);
  return byType(m, declaration, use);
}

/** One value for all uses of a variable, so that what the step puts in it comes out again. */
function byType(m: Machine, declaration: ts.Node, use: ts.Expression): Value {
  const type = m.checker.getTypeAtLocation(use);
  const value = m.module.memo(declaration, type, () => computedAt(m, use));
  return claim(m, value, type, use);
}

/** Evaluates a constant from outside the step, once. */
function atModuleLevel(m: Machine, declaration: ts.VariableDeclaration): void {
  const { frame, condition, exits, region } = m;
  const state = m.module.memo(declaration, "state", () => ({ started: false }));
  if (state.started) return;
  state.started = true;
  [m.frame, m.condition] = [m.module, EMPTY];
  // In a region of its own, since other calls may have written to it.
  m.branch(() => declare(m, declaration, m.evaluate(declaration.initializer!)));
  Object.assign(m, { frame, condition, exits, region });
}

/** An empty collection at module level is a cache or a registry: only its type says what it holds. */
function mayBeFilledElsewhere(value: Value): boolean {
  return [...reachableFrom(value.objects)].some(
    (object) =>
      (value.objects.includes(object) || object.kind === "map" || object.kind === "set") &&
      object.source === "built" &&
      slotsOf(object).every((slot) => slot.value === EMPTY),
  );
}

type Declaration = ts.VariableDeclaration | ts.ParameterDeclaration | ts.BindingElement;

/** Gives a variable, a parameter or a pattern its value. */
export function declare(m: Machine, declaration: Declaration, given: Value): void {
  const { name } = declaration;
  const hasDefault = !ts.isVariableDeclaration(declaration) && declaration.initializer;
  const value = annotated(m, declaration, hasDefault ? orDefault(m, given, hasDefault) : given);

  if (ts.isIdentifier(name)) {
    const { variables } = m.frame;
    const slot = variables.get(declaration) ?? newSlot();
    variables.set(declaration, Object.assign(slot, { region: m.region }));
    // A `var` in a loop or a branch keeps its value from before.
    const isHoisted =
      ts.isVariableDeclaration(declaration) &&
      !(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.BlockScoped);
    return m.store(slot, value, !isHoisted);
  }
  const parts = name.elements.map((element) =>
    ts.isOmittedExpression(element)
      ? undefined
      : {
          node: element,
          key: element.propertyName ?? element.name,
          isRest: element.dotDotDotToken !== undefined,
          receive: (part: Value) => declare(m, element, part),
        },
  );
  destructure(m, value, parts, ts.isArrayBindingPattern(name));
}

function annotated(m: Machine, declaration: ts.Node, value: Value): Value {
  const { type } = declaration as Partial<ts.VariableDeclaration>;
  if (!type) return value;
  const by = ts.isParameter(declaration) ? "parameter" : "type";
  return claim(m, value, m.checker.getTypeFromTypeNode(type), type, by);
}

function orDefault(m: Machine, value: Value, fallback: ts.Expression): Value {
  if (!mayBeUndefined(value)) return value;
  const given = m.branch(() => m.evaluate(fallback));
  return { ...join(withoutUndefined(value), given), missing: false };
}

interface Part {
  readonly node: ts.Node;
  readonly key: ts.Node | undefined;
  readonly isRest: boolean;
  readonly receive: (value: Value) => void;
}

function destructure(m: Machine, value: Value, parts: (Part | undefined)[], isList: boolean): void {
  const taken: string[] = [];
  parts.forEach((part, index) => {
    if (!part) return;
    const { node, key, isRest, receive } = part;
    if (isList) {
      if (isRest) return receive(sublistOf(m, node, value, elementsOf(m, value, node)));
      const lists = value.objects.filter(({ kind }) => kind === "list");
      const others = { ...value, objects: value.objects.filter((each) => !lists.includes(each)) };
      const element = readKeyed(m, objectValue(...lists), m.literal(index), node);
      return receive(join(element, elementsOf(m, others, node)));
    }
    if (isRest) return receive(restOf(m, node, value, taken));
    const name = keyOf(m, key!);
    const [only, another] = keysIn(name) ?? [];
    if (only !== undefined && another === undefined) {
      taken.push(only);
      for (const object of value.objects) {
        for (const source of spreadSources(object)) source.removedKeys.add(only);
      }
    }
    receive(readKeyed(m, value, name, node));
  });
}

export function keyOf(m: Machine, name: ts.Node): Value {
  if (ts.isComputedPropertyName(name)) return m.evaluate(name.expression);
  const { text } = name as Partial<ts.Identifier>;
  return text === undefined ? primitive(m, "string") : m.literal(text);
}

/** `target = value` */
export function assign(m: Machine, wrapped: ts.Expression, value: Value): void {
  const target = unwrap(wrapped);
  if (ts.isIdentifier(target)) return assignVariable(m, target, value);
  if (ts.isPropertyAccessExpression(target)) {
    return write(m, m.evaluate(target.expression), m.literal(target.name.text), value, target);
  }
  if (ts.isElementAccessExpression(target)) {
    const holder = m.evaluate(target.expression);
    return write(m, holder, m.evaluate(target.argumentExpression), value, target);
  }
  if (ts.isBinaryExpression(target)) {
    return assign(m, target.left, orDefault(m, value, target.right));
  }
  const part = (node: ts.Node, key: ts.Node | undefined, inner: ts.Expression): Part => ({
    node,
    key,
    isRest: ts.isSpreadElement(node) || ts.isSpreadAssignment(node),
    receive: (each) => assign(m, inner, each),
  });
  if (ts.isArrayLiteralExpression(target)) {
    const parts = target.elements.map((each) => {
      if (ts.isOmittedExpression(each)) return undefined;
      return part(each, undefined, ts.isSpreadElement(each) ? each.expression : each);
    });
    return destructure(m, value, parts, true);
  }
  if (!ts.isObjectLiteralExpression(target)) throw new Unfollowable(target);
  const parts = target.properties.map((each) => {
    if (ts.isSpreadAssignment(each)) return part(each, undefined, each.expression);
    if (ts.isPropertyAssignment(each)) return part(each, each.name, each.initializer);
    if (!ts.isShorthandPropertyAssignment(each) || each.objectAssignmentInitializer) {
      throw new Unfollowable(each);
    }
    return part(each, each.name, each.name);
  });
  destructure(m, value, parts, false);
}

function assignVariable(m: Machine, name: ts.Identifier, given: Value): void {
  const declaration = declarationOf(m.checker, name);
  if (!declaration) throw new Unfollowable(name);
  const value = annotated(m, declaration, given);
  const frame = frameOf(m, declaration);
  // Outside the step, it holds what its type says and what the step has put in it.
  const earlier = frame ? EMPTY : readVariable(m, declaration, name);
  const { variables } = frame ?? m.module;
  const slot = variables.get(declaration) ?? newSlot();
  variables.set(declaration, slot);
  const certain = "region" in slot && slot.region === m.region;
  m.store(slot, join(earlier, value, value.leaves.length > 0 ? m.condition : EMPTY), certain);
}
