// Which error classes a piece of code can throw or reject with. A `catch` on the way is taken to stop nothing.
import { memoize } from "../../collections.js";
import { ts } from "../../compiler.js";
import { isDependency } from "../../files/paths.js";
import { wrappersDeclaredIn } from "../../libraries/index.js";
import { type CallGraph, type Callees, type Routine, callGraphOf, stepsOf } from "../effects/call-graph.js";
import { fixedPoint } from "../effects/fixed-point.js";
import { implicitCallOf } from "../effects/implicit-calls.js";
import { isMadeHere, mayBePromise } from "../effects/promises.js";
import type { Analysis } from "../semantics/analysis.js";
import { isGlobal, isGlobalMember, isMethodCall, withoutWrappers } from "../syntax/expressions.js";
import { branchesOf, nameOf, returnerOf } from "../syntax/functions.js";
import { type ErrorClass, errorClassesOf } from "./error-classes.js";
import { classesMadeBy } from "./made-errors.js";
import { callbacksKeptBy, packageDeclaring } from "./stored-callbacks.js";

/** An instance of exactly this class, an error of a dependency's or the platform's own, or something unknown. */
export type Throwable = ErrorClass | "dependency" | "platform" | "anything";
export type Throwables = ReadonlySet<Throwable>;

/** A step that can fail by itself, or through the code that it runs. */
export interface FailingStep {
  readonly step: ts.Node;
  readonly own: readonly Throwable[];
  readonly callees: readonly Routine[];
  /** The functions that it hands over, and those that a dependency has kept. */
  readonly callbacks: readonly Routine[];
}

/** Gives what stands for a step's own errors and its callees', where the caller knows better. */
export type KnownErrors = (step: ts.Node) => Iterable<Throwable> | undefined;

/** For sets that only grow, or else collapse into "anything". */
export function areSame(a: Throwables, b: Throwables): boolean {
  return a.size === b.size && a.has("anything") === b.has("anything");
}

/** The platform's ways to run, or to hand on the failure of, code that was given to it elsewhere. */
const RUNS_STORED_CODE = /Generator|Itera(tor|ble)|Function|Reflect|Stream|Disposable|^Body$|^fetch$/;

export class Thrown {
  private readonly graph: CallGraph;
  private readonly originAt = memoize((step: ts.Node) => this.originOf(step));

  readonly byRoutine: (routine: Routine) => Throwables = fixedPoint<Routine, Throwables>(
    new Set(),
    (routine) => this.bySteps(stepsOf(routine)),
    areSame,
  );

  constructor(
    private readonly analysis: Analysis,
    private readonly hasKnownImplementations: (contract: ts.Node) => boolean,
  ) {
    this.graph = callGraphOf(analysis);
  }

  bySteps(steps: readonly ts.Node[], replacement?: KnownErrors): Throwables {
    const found = new Set<Throwable>();
    const add = (throwables: Iterable<Throwable>): void => {
      for (const one of throwables) found.add(one);
    };
    for (const step of steps) {
      const origin = this.originAt(step);
      if (!origin) continue;
      const replaced = replacement?.(step);
      add(replaced ?? origin.own);
      for (const routine of replaced ? origin.callbacks : [...origin.callees, ...origin.callbacks])
        add(this.byRoutine(routine));
      // Nothing can be added to that, so no more code needs to be read.
      if (found.has("anything")) return ANYTHING;
    }
    return found;
  }

  private originOf(step: ts.Node): FailingStep | undefined {
    const callees = this.graph.calleesOf(step);
    const callbacks = this.graph.callbacksOf(step);
    const library = this.libraryRunBy(step, callees);
    const dependencies = library.filter((declaration) => !this.isPlatform(declaration));
    const own: Throwable[] = [
      ...(ts.isThrowStatement(step) ? this.thrownAs(step.expression) : []),
      ...(ts.isCallExpression(step) && isGlobalMember(step.expression, "Promise.reject")
        ? step.arguments.flatMap((value) => this.thrownAs(value))
        : []),
      ...(dependencies.length > 0 ? (["dependency"] as const) : []),
      ...(library.length > dependencies.length ? (["platform"] as const) : []),
      ...(this.isOpaque(step, callees, library) || !this.isInSight(callbacks) ? (["anything"] as const) : []),
    ];
    const kept = dependencies.flatMap(
      (declaration) => callbacksKeptBy(this.analysis).get(packageDeclaring(declaration)) ?? [],
    );
    const origin = { step, own, callees: callees.routines, callbacks: [...callbacks.routines, ...kept] };
    return own.length + origin.callees.length + origin.callbacks.length > 0 ? origin : undefined;
  }

  /** A rethrow adds nothing: what its try block throws is counted already. */
  private thrownAs(value: ts.Expression): readonly Throwable[] {
    const node = withoutWrappers(value);
    const declaration = this.analysis.types.declarationOf(node);
    const isRethrow = declaration?.parent && ts.isCatchClause(declaration.parent) && ts.isThrowStatement(value.parent);
    const isInPlace =
      isRethrow && ts.findAncestor(node, (at) => (ts.isFunctionLike(at) ? "quit" : at === declaration.parent));
    return isInPlace ? [] : (classesMadeBy(this.analysis, value) ?? ["anything"]);
  }

  /** Making an error runs nothing worth the name. `db("users")` runs a library's code, whatever variable holds `db`. */
  private libraryRunBy(step: ts.Node, { library }: Callees): readonly ts.Node[] {
    const { types } = this.analysis;
    if (ts.isNewExpression(step) && errorClassesOf(this.analysis, types.of(step))) return [];
    const callable = this.callableObjectAt(step);
    return callable ? [callable] : library;
  }

  private callableObjectAt(step: ts.Node): ts.Node | undefined {
    const called = ts.isCallExpression(step) ? this.analysis.types.calledBy(step) : undefined;
    const owner = called && ts.isCallSignatureDeclaration(called) ? called.parent : undefined;
    const hasMethods = owner && ts.isInterfaceDeclaration(owner) && owner.members.some(ts.isMethodSignature);
    return hasMethods && isDependency(owner.getSourceFile().fileName) && !this.isPlatform(owner) ? called : undefined;
  }

  private isOpaque(step: ts.Node, callees: Callees, library: readonly ts.Node[]): boolean {
    const { types } = this.analysis;
    if (ts.isYieldExpression(step) || (!this.isInSight(callees) && !this.callableObjectAt(step))) return true;
    const holdsFailures = (declaration: ts.Node): boolean =>
      ownerNameOf(declaration) === "AbortSignal" ||
      wrappersDeclaredIn(declaration.getSourceFile()).length > 0 ||
      (this.isPlatform(declaration) && RUNS_STORED_CODE.test(ownerNameOf(declaration)));
    const iterated = implicitCallOf(step);
    const iterator = iterated?.names.includes("next") ? types.of(iterated.receiver) : undefined;
    const isLazy = iterator && types.bounds(iterator).some((type) => !this.isCollection(type));
    return isLazy || library.some(holdsFailures) || this.promisesTakenBy(step).some((value) => this.isForeign(value));
  }

  private isCollection(type: ts.Type): boolean {
    const { checker } = this.analysis;
    const isBuiltIn = /^(Readonly)?(Map|Set)$|^(Array|Map|Set)Iterator$/.test(type.getSymbol()?.name ?? "");
    return isBuiltIn || checker.isArrayLikeType(type) || (type.flags & ts.TypeFlags.StringLike) !== 0;
  }

  /** `resolve`, the first parameter of a promise's executor, fails only with a promise that it is given. */
  private isInSight({ isUnknown, contracts, parameters }: Callees): boolean {
    return !isUnknown && parameters.every(isResolve) && contracts.every(this.hasKnownImplementations);
  }

  /** The values whose rejection becomes this step's. */
  private promisesTakenBy(step: ts.Node): readonly ts.Expression[] {
    const returned = ts.isExpression(step) && returnerOf(step) ? [step] : [];
    if (ts.isAwaitExpression(step)) return [step.expression];
    if (isMethodCall(step, /^(then|catch|finally)$/)) return [step.expression.expression];
    if (!ts.isCallExpression(step)) return returned;
    const isCombined = isMethodCall(step, /./) && isGlobal(step.expression.expression, "Promise");
    const takesPromises = isCombined || this.graph.calleesOf(step).parameters.some(isResolve);
    const [given] = takesPromises ? step.arguments.map(withoutWrappers) : [];
    return [...returned, ...(given && ts.isArrayLiteralExpression(given) ? given.elements : given ? [given] : [])];
  }

  /** Whether the value may be, or hold, a promise whose work was started somewhere else. */
  private isForeign(value: ts.Expression): boolean {
    const { types, checker } = this.analysis;
    return branchesOf(withoutWrappers(value)).some((node) => {
      if (ts.isCallOrNewExpression(node)) {
        const isPlatformCall = this.graph.calleesOf(node).library.some((declaration) => this.isPlatform(declaration));
        return isPlatformCall && !isMadeHere(this.analysis, node);
      }
      const element = checker.getIndexTypeOfType(types.of(node), ts.IndexKind.Number);
      return (
        ts.isSpreadElement(node) ||
        mayBePromise(this.analysis, node) ||
        (element !== undefined && types.isThenable(element))
      );
    });
  }

  private isPlatform(declaration: ts.Node): boolean {
    return this.analysis.program.isSourceFileDefaultLibrary(declaration.getSourceFile());
  }
}

const ANYTHING: Throwables = new Set(["anything"]);

/** The interface or namespace of a member, or the name of a global function. */
function ownerNameOf(declaration: ts.Node): string {
  const { parent } = declaration;
  const owner = ts.isSourceFile(parent) ? declaration : ts.isModuleBlock(parent) ? parent.parent : parent;
  return nameOf(owner as ts.NamedDeclaration) ?? "";
}

function isResolve(parameter: ts.ParameterDeclaration): boolean {
  const { parent: executor } = parameter;
  return (
    executor.parameters[0] === parameter &&
    ts.isNewExpression(executor.parent) &&
    isGlobal(executor.parent.expression, "Promise")
  );
}
