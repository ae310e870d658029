// Who calls whom: the code that a call, a `new`, a getter's read or a loop's iterator can run. Computed on demand.
import { memoize, memoizeWeakly, unique } from "../../collections.js";
import { ts } from "../../compiler.js";
import { isOwnCode } from "../../workspace/file-kinds.js";
import type { Analysis } from "../semantics/analysis.js";
import { isDestructuredKey, localReferences } from "../semantics/references.js";
import { isUntyped } from "../semantics/types.js";
import {
  absenceOf,
  hasModifier,
  isAccess,
  isBinary,
  isConst,
  isMethodCall,
  isShortCircuit,
  isWritten,
  keyOf,
  withoutWrappers,
  withWrappers,
} from "../syntax/expressions.js";
import { type Implementation, isImplementation, isInlineFunction, ownNodes } from "../syntax/functions.js";
import { baseClassOf, isMember, valueOfProperty } from "../syntax/members.js";
import { Implementers } from "./implementers.js";
import { implicitCallOf } from "./implicit-calls.js";

/** Code of the project that runs as a unit: a function, or the initialiser of a field. */
export type Routine = Implementation | ts.PropertyDeclaration;

export interface Callees {
  /** Overrides and the implementations of interfaces included. */
  readonly routines: readonly Routine[];
  /** The declarations of what runs in the platform or a dependency. */
  readonly library: readonly ts.Node[];
  /** The project's bodiless members on the way. One may have implementations besides those that were found. */
  readonly contracts: readonly ts.Node[];
  /** The parameters that are called. What they hold is among the callbacks of their function's calls. */
  readonly parameters: readonly ts.ParameterDeclaration[];
  /** Whether it may also run something that cannot be named, such as an `any` or the result of a call. */
  readonly isUnknown: boolean;
}

/** Whether `routines` is all that can run. */
export function isClosed({ library, contracts, parameters, isUnknown }: Callees): boolean {
  return !isUnknown && library.length + contracts.length + parameters.length === 0;
}

/** What runs when the routine does, in source order: default values, then the body. */
export function partsOf(routine: Routine): ts.Node[] {
  if (ts.isPropertyDeclaration(routine)) return routine.initializer ? [routine.initializer] : [];
  return [...routine.parameters, routine.body];
}

export function stepsOf(routine: Routine): ts.Node[] {
  return partsOf(routine).flatMap(ownNodes);
}

/** A declaration or a function that a callee leads to, or "unknown" where the trail ends. */
type Callee = ts.Node | "unknown";

export const callGraphOf: (analysis: Analysis) => CallGraph = memoizeWeakly((analysis) => new CallGraph(analysis));

export class CallGraph {
  readonly implementers: Implementers;
  private readonly accessors: Implementers;
  /** The declarations that are being followed, since `const a = b, b = a` compiles in two files. */
  private readonly open = new Set<ts.Node>();

  constructor(private readonly analysis: Analysis) {
    this.implementers = new Implementers(analysis);
    this.accessors = new Implementers(analysis, ts.isAccessor);
  }

  /** What this very node runs, its operands aside. For most nodes that is nothing. */
  readonly calleesOf: (node: ts.Node) => Callees = memoize((node) => sorted(this.runBy(node)));

  /** The functions among a call's arguments, also inside an object or an array that is written there. */
  readonly callbacksOf: (node: ts.Node) => Callees = memoize((node) =>
    sorted(ts.isCallOrNewExpression(node) ? (node.arguments ?? []).flatMap((value) => this.handedOver(value)) : []),
  );

  /** What calling this value would run. */
  functionsBehind(value: ts.Expression): Callees {
    return sorted(this.behind(value));
  }

  /**
   * Every routine that running the nodes can lead to, at any depth, with the callbacks that are handed over on the way.
   * `isComplete` says that nothing else can run but a library's code.
   */
  reachableFrom(...nodes: ts.Node[]): { routines: ReadonlySet<Routine>; isComplete: boolean } {
    const routines = new Set<Routine>();
    let isComplete = true;
    const visit = (step: ts.Node): void => {
      for (const callees of [this.calleesOf(step), this.callbacksOf(step)]) {
        for (const routine of callees.routines) routines.add(routine);
        if (callees.isUnknown || callees.contracts.length > 0) isComplete = false;
        if (callees.parameters.some(({ parent }) => !routines.has(parent as Routine))) isComplete = false;
      }
    };
    nodes.flatMap(ownNodes).forEach(visit);
    for (const routine of routines) stepsOf(routine).forEach(visit);
    return { routines, isComplete };
  }

  private runBy(node: ts.Node): Callee[] {
    if (ts.isTaggedTemplateExpression(node)) return this.behind(node.tag);
    if (ts.isDecorator(node)) return this.behind(node.expression);
    if (ts.isJsxOpeningLikeElement(node)) return ["unknown"];
    if (isMethodCall(node, /^(call|apply)$/) && this.isCallable(node.expression.expression))
      return this.behind(node.expression.expression);
    if (ts.isCallOrNewExpression(node)) return this.behind(node.expression);
    const implicit = implicitCallOf(node);
    const methods = (implicit?.names ?? []).flatMap((name) =>
      implicit && this.implementers.hasMethod(name) ? this.implementers.of(implicit.receiver, name) : [],
    );
    return [...this.accessorsRunBy(node), ...methods.flatMap((method) => this.heldBy(method))];
  }

  private accessorsRunBy(node: ts.Node): ts.Node[] {
    const member = memberReadBy(node);
    if (!member || !this.implementers.hasAccessor(member.name)) return [];
    const outer = isAccess(node) ? withWrappers(node) : node;
    const isOnlySet = isBinary(outer.parent, ts.SyntaxKind.EqualsToken) && outer.parent.left === outer;
    const isSet = isAccess(node) && isWritten(node);
    return this.accessors
      .of(member.receiver, member.name)
      .filter((found) => (ts.isGetAccessor(found) ? !isOnlySet : ts.isSetAccessor(found) && isSet));
  }

  private handedOver(argument: ts.Expression): Callee[] {
    const value = withoutWrappers(argument);
    if (isInlineFunction(value)) return [value];
    if (ts.isSpreadElement(value)) return this.handedOver(value.expression);
    if (ts.isArrayLiteralExpression(value)) return value.elements.flatMap((element) => this.handedOver(element));
    if (!ts.isObjectLiteralExpression(value)) return this.isCallable(value) ? this.behind(value) : [];
    return value.properties.flatMap((member) => {
      const part = ts.isSpreadAssignment(member) ? member.expression : valueOfProperty(member);
      return part ? this.handedOver(part) : [member];
    });
  }

  private isCallable(value: ts.Expression): boolean {
    const { types } = this.analysis;
    return types
      .bounds(types.of(value))
      .some((type) => type.getCallSignatures().length > 0 || type.getSymbol()?.name === "Function");
  }

  private behind(expression: ts.Expression): Callee[] {
    const node = withoutWrappers(expression);
    if (isInlineFunction(node) || ts.isClassExpression(node)) return this.heldBy(node);
    if (absenceOf(node)) return [];
    if (ts.isConditionalExpression(node)) return [...this.behind(node.whenTrue), ...this.behind(node.whenFalse)];
    if (ts.isBinaryExpression(node) && isShortCircuit(node))
      return [...this.behind(node.left), ...this.behind(node.right)];
    if (isMethodCall(node, /^bind$/) && this.isCallable(node.expression.expression))
      return this.behind(node.expression.expression);
    if (node.kind === ts.SyntaxKind.SuperKeyword) return this.baseOf(ts.findAncestor(node, ts.isClassLike));
    const member = memberReadBy(node);
    return member
      ? this.behindMember(member)
      : this.heldByAll(this.analysis.types.originalOf(node)?.declarations ?? []);
  }

  private behindMember({ receiver, name }: MemberRead): Callee[] {
    const declarations = this.implementers.of(receiver, name);
    const assigned = this.implementers.assignedTo(declarations, name).flatMap((value) => this.followed(value));
    const found = [...this.heldByAll(declarations), ...assigned];
    return found.every((one) => one !== "unknown" && isContract(one)) ? [...found, "unknown"] : found;
  }

  private heldByAll(declarations: readonly ts.Node[]): Callee[] {
    const values = declarations.filter((one) => !ts.isInterfaceDeclaration(one) && !ts.isTypeAliasDeclaration(one));
    const isImplemented = (one: ts.Node): boolean =>
      values.some((other) => other.kind === one.kind && other.parent === one.parent && isImplementation(other));
    const withoutOverloads = values.filter((one) => isImplementation(one) || !isImplemented(one));
    return values.length > 0 ? withoutOverloads.flatMap((one) => this.heldBy(one)) : ["unknown"];
  }

  private heldBy(declaration: ts.Node): Callee[] {
    if (!isOwnCode(declaration) || isContract(declaration)) return [declaration];
    if (ts.isClassLike(declaration)) return this.constructionOf(declaration);
    if (ts.isAccessor(declaration)) return ["unknown"];
    if (isImplementation(declaration)) return [declaration];
    if (ts.isShorthandPropertyAssignment(declaration)) return this.followed(declaration.name);
    if (ts.isExportAssignment(declaration)) return this.followed(declaration.expression);
    if (ts.isModuleDeclaration(declaration)) return [];

    const { initializer } = declaration as Partial<ts.VariableDeclaration>;
    const initial = initializer ? this.followed(initializer) : [];
    if (ts.isParameter(declaration)) {
      const isFixed = !isMember(declaration) && !localReferences(this.analysis, declaration).some(isWritten);
      return [...initial, isFixed ? declaration : "unknown"];
    }
    if (ts.isBindingElement(declaration)) {
      const member = isConst(declaration) ? memberReadBy(declaration) : undefined;
      return [...initial, ...(member ? this.once(declaration, () => this.behindMember(member)) : ["unknown" as const])];
    }
    const isFixed = initializer && (isMember(declaration) || isConst(declaration));
    if (isFixed) return initial;
    const writes = ts.isVariableDeclaration(declaration) ? localReferences(this.analysis, declaration) : [];
    const assigned = writes
      .filter(isWritten)
      .flatMap(({ parent }) => (ts.isBinaryExpression(parent) ? this.followed(parent.right) : []));
    return [...initial, ...assigned, "unknown"];
  }

  private followed(value: ts.Expression): Callee[] {
    return this.once(value, () => this.behind(value));
  }

  private once(node: ts.Node, follow: () => Callee[]): Callee[] {
    if (this.open.has(node)) return [];
    this.open.add(node);
    const found = follow();
    this.open.delete(node);
    return found;
  }

  private constructionOf(owner: ts.ClassLikeDeclaration): Callee[] {
    const constructor = owner.members.filter(ts.isConstructorDeclaration).find(isImplementation);
    const fields = owner.members
      .filter(ts.isPropertyDeclaration)
      .filter((field) => field.initializer && !hasModifier(field, ts.SyntaxKind.StaticKeyword));
    const isDecorated = [owner, ...fields].some((node) => ts.getDecorators(node));
    const isReplaceable = isDecorated || hasModifier(owner, ts.SyntaxKind.DeclareKeyword);
    return [
      ...fields,
      ...(constructor ? [constructor] : this.baseOf(owner)),
      ...(isReplaceable ? ["unknown" as const] : []),
    ];
  }

  private baseOf(owner: ts.ClassLikeDeclaration | undefined): Callee[] {
    const base = owner && baseClassOf(owner);
    if (!base) return [];
    return isUntyped(this.analysis.types.of(base.expression)) ? ["unknown"] : this.followed(base.expression);
  }
}

interface MemberRead {
  readonly receiver: ts.Node;
  readonly name: string;
}

/** `receiver.name`, `receiver["name"]` or `const { name } = receiver`. */
function memberReadBy(node: ts.Node): MemberRead | undefined {
  if (isAccess(node)) {
    const name = keyOf(node);
    return name === undefined ? undefined : { receiver: node.expression, name };
  }
  const key = ts.isBindingElement(node) ? (node.propertyName ?? node.name) : undefined;
  return key && ts.isIdentifier(key) && isDestructuredKey(key) ? { receiver: node.parent, name: key.text } : undefined;
}

function isContract(node: ts.Node): boolean {
  const isAbstract = ts.isClassElement(node) && hasModifier(node, ts.SyntaxKind.AbstractKeyword);
  const isSignature = ts.isMethodSignature(node) || ts.isPropertySignature(node);
  return (isAbstract || isSignature) && isOwnCode(node);
}

function sorted(found: readonly Callee[]): Callees {
  if (found.length === 0) return NOTHING;
  const nodes = unique(found).filter((one) => one !== "unknown");
  const own = nodes.filter(isOwnCode);
  const isRoutine = (node: ts.Node): node is Routine =>
    isImplementation(node) || (ts.isPropertyDeclaration(node) && node.initializer !== undefined);
  return {
    routines: own.filter(isRoutine),
    library: nodes.filter((node) => !own.includes(node)),
    contracts: own.filter((node) => !isRoutine(node) && !ts.isParameter(node)),
    parameters: own.filter(ts.isParameter),
    isUnknown: found.includes("unknown"),
  };
}

const NOTHING: Callees = { routines: [], library: [], contracts: [], parameters: [], isUnknown: false };
