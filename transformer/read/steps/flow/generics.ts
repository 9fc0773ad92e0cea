/**
 * A generic function cannot make a `T`: it can only pass on one that it was given. So the signature
 * `sortBy<T>(list: T[], key: (item: T) => unknown): T[]` shows where each element comes from.
 */
import ts from "typescript";
import { alternativesOf } from "../../types/classify.js";
import { Draft, create, elementsOf, forEachVariant, listOf, tupleOf } from "./build.js";
import { primitive, readField, readKeyed, valuesOf } from "./heap.js";
import { newSlot, type Machine } from "./machine.js";
import { NULLISH, PRIMITIVE } from "./signatures.js";
import { fromType } from "./typed.js";
import {
  EMPTY,
  argumentAt,
  argumentsFrom,
  choiceBy,
  join,
  keysIn,
  noteMayBeCloned,
  objectValue,
  type Call,
  type Slot,
  type Value,
} from "./values.js";

/** The signature does not show where some object goes. */
class Unclear extends Error {}

/** The result of a call, if its signature accounts for every object that goes in or comes out. */
export function followGeneric(
  m: Machine,
  declaration: ts.SignatureDeclaration,
  returned: ts.Type,
  call: Call,
): Value | undefined {
  const signature =
    declaration.typeParameters && m.checker.getSignatureFromDeclaration(declaration);
  if (
    !signature ||
    call.receiver.objects.some(({ type, madeFrom }) => !type || madeFrom.size > 0)
  ) {
    return undefined;
  }
  try {
    return new GenericCall(m, signature, call).result(returned);
  } catch (error) {
    if (error instanceof Unclear) return undefined;
    throw error;
  }
}

class GenericCall {
  private readonly bindings = new Map<ts.Type, Slot>();
  private readonly callbacks: [ts.Signature, Value][] = [];
  /** The type parameters that stand for a whole argument, and the types of the other arguments. */
  private readonly dataTypes = new Set<ts.Type>();
  /** All that the primitives in the result may have been computed from. */
  private sources: Value = EMPTY;

  constructor(
    private readonly m: Machine,
    private readonly signature: ts.Signature,
    private readonly call: Call,
  ) {
    for (const type of signature.typeParameters!)
      this.bindings.set(type, m.frame.memo(call.node, type, newSlot));
    signature.parameters.forEach((parameter, index) => {
      const type = m.checker.getTypeOfSymbol(parameter);
      const isRest = (parameter.valueDeclaration as ts.ParameterDeclaration).dotDotDotToken;
      if (index >= call.given.length && !call.spread) return;
      const value = isRest ? argumentsFrom(call, index) : argumentAt(call, index);
      const each = (isRest && type.getNumberIndexType()) || type;
      const [only = each, another] = alternativesOf(each).filter(({ flags }) => !(flags & NULLISH));
      if (value.functions.length === 0) this.dataTypes.add(another ? each : only);
      this.bind(each, value);
    });
  }

  result(instantiated: ts.Type): Value {
    const { m, call } = this;
    const declared = this.signature.getReturnType();
    const results = m.repeat(() => this.runCallbacks());
    const sources = (this.sources = join(argumentsFrom(call, 0), results));
    if (alternativesOf(instantiated).every(({ flags }) => flags & PRIMITIVE)) {
      return fromType(m, instantiated, call.node, sources);
    }
    const value = this.pick(declared, instantiated) ?? this.build(declared, "result", true);
    for (const slot of this.bindings.values()) noteMayBeCloned(slot.value);
    return value;
  }

  private runCallbacks(): Value {
    const { m, call } = this;
    const results = this.callbacks.map(([signature, callback], index) => {
      const count = Math.max(...callback.functions.map(({ declaration }) => arityOf(declaration)));
      const given = signature.parameters.slice(0, count).map((parameter, position) => {
        return this.build(m.checker.getTypeOfSymbol(parameter), `${index} ${position}`, false);
      });
      const result = m.invoke(callback, call.node, ...given);
      const type = signature.getReturnType();
      if (!(type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | PRIMITIVE)))
        this.bind(type, result);
      return result;
    });
    return join(...results);
  }

  private bind(type: ts.Type, value: Value): void {
    const { m, call } = this;
    const options = alternativesOf(type).filter(({ flags }) => !(flags & PRIMITIVE));
    if (value.functions.length > 0) {
      const [signature] = options.flatMap((option) => option.getCallSignatures());
      if (!signature) throw new Unclear();
      this.callbacks.push([signature, value]);
      return;
    }
    const whole = options.map((option) => this.bindings.get(option)).find(Boolean);
    if (whole) m.store(whole, { ...value, objects: [] }, false);
    for (const object of value.objects) {
      const one = objectValue(object);
      const isList = object.kind === "list";
      const container = options.find((option) => this.elementOf(option, isList));
      const element = container && this.elementOf(container, isList)!;
      if (container && m.checker.isTupleType(container)) {
        const positions = m.checker.getTypeArguments(container as ts.TypeReference);
        positions.forEach((each, i) => this.bind(each, readField(m, one, `${i}`, call.node)));
      } else if (element)
        this.bind(element, isList ? elementsOf(m, one, call.node) : valuesOf(m, one));
      else if (whole && !object.type) m.store(whole, one, false);
      else throw new Unclear();
    }
  }

  /** The element type of something like an array, or the value type of something like a record. */
  private elementOf(type: ts.Type, isList: boolean): ts.Type | undefined {
    if (this.bindings.has(type) || !(type.flags & ts.TypeFlags.Object)) return undefined;
    const [argument] = this.m.checker.getTypeArguments(type as ts.TypeReference);
    if (isList && type.getSymbol()?.name === "Iterable") return argument;
    return isList
      ? type.getNumberIndexType()
      : (type.getStringIndexType() ?? mappedValueOf(this.m, type));
  }

  private build(type: ts.Type, name: string, isResult: boolean): Value {
    const { m } = this;
    const { node } = this.call;
    const inner = (each: ts.Type, key: string | number = ""): Value =>
      this.build(each, `${name} ${key}`, isResult);
    if (type.isUnion()) return join(...type.types.map((each, index) => inner(each, index)));
    if (type.flags & PRIMITIVE) return fromType(m, type, node, this.sources);
    if (type.flags & ts.TypeFlags.Index) return primitive(m, "string");

    const bound = this.bindings.get(type);
    if (bound) {
      // `set<T>(object: T, path, value): T` returns a `T`, but not the one that it was given.
      const returned = alternativesOf(this.signature.getReturnType());
      const isChoice = [...this.dataTypes].every((each) => returned.includes(each));
      const mayBeEdited =
        isResult && this.dataTypes.has(type) && this.dataTypes.size > 1 && !isChoice;
      if (bound.value === EMPTY || mayBeEdited) throw new Unclear();
      return join(bound.value, isResult ? choiceBy(this.sources) : EMPTY);
    }
    if (type.flags & ts.TypeFlags.IndexedAccess) {
      const { objectType, indexType } = type as ts.IndexedAccessType;
      const holder = this.build(objectType, name, false);
      if (indexType.flags & ts.TypeFlags.Index) return valuesOf(m, holder);
      const key = this.bindings.get(indexType)?.value;
      if (key && keysIn(key)) return readKeyed(m, holder, key, node);
    }
    if (m.checker.isTupleType(type)) {
      return tupleOf(
        m,
        node,
        m.checker.getTypeArguments(type as ts.TypeReference).map(inner),
        name,
      );
    }
    const entry = this.elementOf(type, false);
    if (entry) {
      const draft = new Draft("object").addComputed(m, this.sources, inner(entry));
      return objectValue(create(m, node, draft, name));
    }
    const element = this.elementOf(type, true);
    if (element) return listOf(m, node, inner(element), name);
    throw new Unclear();
  }

  /** `Pick<T, K>`, `Omit<T, K>` and `Partial<T>` keep some of the fields of a `T`. */
  private pick(declared: ts.Type, instantiated: ts.Type): Value | undefined {
    const { m, call } = this;
    const source = this.bindings.get(declared.aliasTypeArguments?.[0] ?? declared)?.value;
    const name = declared.aliasSymbol?.name ?? "";
    if (!source || !/^(?:Pick|Omit|Partial)$/.test(name)) return undefined;
    const kept = instantiated.getProperties().map((property) => property.name);
    return forEachVariant(m, call.node, source, (member) => {
      const whole = new Draft("object").spread(m, member);
      const others = [...whole.fields.keys()].filter((key) => !kept.includes(key));
      // `omit` names what it removes, as a pattern does. `pick` only fails to name it.
      if (name === "Omit") return new Draft("object").spread(m, member, others);
      for (const key of others) whole.fields.delete(key);
      return whole;
    });
  }
}

function arityOf(declaration: ts.SignatureDeclaration | undefined): number {
  const isOpen =
    !declaration || declaration.parameters.some(({ dotDotDotToken }) => dotDotDotToken);
  return isOpen ? Infinity : declaration.parameters.length;
}

/** The `V` of `{ [P in K]: V }` and `Record<K, V>`. */
function mappedValueOf(m: Machine, type: ts.Type): ts.Type | undefined {
  if (type.aliasSymbol)
    return type.aliasSymbol.name === "Record" ? type.aliasTypeArguments?.[1] : undefined;
  const declaration = type.getSymbol()?.declarations?.[0];
  const template = declaration && ts.isMappedTypeNode(declaration) && declaration.type;
  return template ? m.checker.getTypeFromTypeNode(template) : undefined;
}
