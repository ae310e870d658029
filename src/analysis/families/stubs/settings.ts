// Follows one mock through chains and variables, to everything that a test tells it.
import { ts } from "../../../compiler.js";
import type { Answer, Failure } from "../../../frameworks/framework.js";
import { answerOf, failureOf, known } from "../../../frameworks/index.js";
import { CALL_RECORDS, RESTORES_ONE } from "../../../frameworks/jest.js";
import { SEES_CALLS } from "../../../frameworks/sinon.js";
import { blocked, type Blocker, isBlocker } from "../../../vocabulary/blocker.js";
import type { Analysis } from "../../semantics/analysis.js";
import { localReferences } from "../../semantics/references.js";
import { isUntyped } from "../../semantics/types.js";
import {
  accessOn,
  callOf,
  isBinary,
  isUnused,
  isWritten,
  keyOf,
  withoutWrappers,
  withWrappers,
} from "../../syntax/expressions.js";
import { isInlineFunction } from "../../syntax/functions.js";
import { isMarked, memberReadFrom } from "../../syntax/members.js";
import { isOnlyWatched, type Mock, spyNamedBy, typedAsMock } from "./mocks.js";
import type { Reset } from "./resets.js";

/** An answer that a test gives in the function's place. */
export interface Stub {
  readonly kind: Exclude<Answer, "none">;
  readonly node: ts.Expression;
}

/** An error that a test has the mock throw or reject with. */
export interface FailingStub {
  readonly kind: Failure["kind"];
  readonly node: ts.Expression;
}

export interface MockSettings {
  readonly mock: Mock;
  readonly stubs: Stub[];
  readonly failingStubs: FailingStub[];
  /** The calls that give it an answer for every call to come. */
  readonly defaults: ts.CallExpression[];
  readonly resets: Reset[];
}

interface MockValue {
  readonly node: ts.Expression;
  readonly isForSomeCalls: boolean;
}

/** `isDeclared` is true for the family's own declarations, as in `{ find: mock }`. Their references are followed elsewhere. */
export function settingsOf(
  analysis: Analysis,
  mock: Mock,
  isDeclared: (holder: ts.Node) => boolean,
): MockSettings | Blocker {
  const settings: MockSettings = { mock, stubs: [], failingStubs: [], defaults: [], resets: [] };
  const add = (call: ts.CallExpression, kind: Answer, isDefault: boolean): boolean => {
    const [node, ...more] = call.arguments;
    if (isDefault) settings.defaults.push(call);
    if (kind === "none") return true;
    if (!node || more.length > 0 || ts.isSpreadElement(node) || (kind === "implementation" && !isInlineFunction(node)))
      return false;
    settings.stubs.push({ kind, node });
    return true;
  };

  /** The expressions that hold the mock next, or undefined if it is used in a way that is not understood. */
  const stepsFrom = ({ node: value, isForSomeCalls }: MockValue): MockValue[] | undefined => {
    const node = withWrappers(value);
    const goesOn = (nodes: readonly ts.Expression[], isPicked = isForSomeCalls): MockValue[] =>
      nodes.map((next) => ({ node: next, isForSomeCalls: isPicked }));
    const typed = typedAsMock(node);
    if (typed) return goesOn([typed]);
    if (isUnused(node) || isOnlyWatched(node) || isDeclared(node.parent)) return [];
    const access = accessOn(node);
    if (!access) {
      const references = referencesToHolderOf(analysis, node);
      return references && goesOn(references);
    }

    const method = keyOf(access) ?? "";
    if (method === "mock") return CALL_RECORDS.test(memberReadFrom(access)) ? [] : undefined;
    if (SEES_CALLS.test(method)) return [];
    const [call, answer] = [callOf(access), answerOf(method)];
    if (!call) return undefined;
    if (known("forgetsAnswers").test(method) && !(mock.start === "real" && method === RESTORES_ONE))
      settings.resets.push({ at: call, restores: method === RESTORES_ONE });
    const [failure, [error]] = [failureOf(method), call.arguments];
    if (failure && error) settings.failingStubs.push({ kind: failure.kind, node: error });
    const isKnown = answer
      ? add(call, answer, !isForSomeCalls && !method.endsWith("Once"))
      : [known("picksCalls"), known("keepsAnswers"), known("forgetsAnswers")].some((names) => names.test(method));
    return isKnown ? goesOn([call], isForSomeCalls || known("picksCalls").test(method)) : undefined;
  };

  // `vi.mock("./store")` gives no value to follow.
  if (ts.isStringLiteralLike(mock.node)) return settings;
  const isGivenBody = mock.start === "unset" && ts.isCallExpression(mock.node) && mock.node.arguments.length === 1;
  if (isGivenBody && !add(mock.node, "implementation", true)) return blocked("mocked", mock.node);
  const steps = new Map<ts.Node, MockValue>([[mock.node, { node: mock.node, isForSomeCalls: false }]]);
  for (const step of steps.values()) {
    const next = stepsFrom(step);
    if (!next) return blocked("mocked", step.node);
    for (const further of next) steps.set(further.node, further);
  }
  return settings;
}

/** The reads of the local variable that the value initialises or is assigned to. */
export function referencesToHolderOf(analysis: Analysis, value: ts.Expression): ts.Expression[] | undefined {
  const { parent } = value;
  const isAssigned = isBinary(parent, ts.SyntaxKind.EqualsToken) && parent.right === value && isUnused(parent);
  const holder =
    isAssigned && ts.isIdentifier(parent.left) ? analysis.types.symbolOf(parent.left)?.valueDeclaration : parent;
  if (!holder || !ts.isVariableDeclaration(holder) || !ts.isIdentifier(holder.name)) return undefined;
  const isLocal = holder.getSourceFile() === value.getSourceFile() && !isMarked(holder, "Export");
  return isLocal ? localReferences(analysis, holder).filter((reference) => !isWritten(reference)) : undefined;
}

/** `vi.spyOn(store, "load")`, from its string. `isOurs` says whether the type of `store` has the wanted member. */
export function classifySpy(
  analysis: Analysis,
  text: ts.StringLiteralLike,
  isOurs: (object: ts.Type) => boolean,
): Mock | Blocker | undefined {
  const spy = spyNamedBy(text);
  const type = spy && analysis.types.of(withoutWrappers(spy.object));
  if (!spy || !type) return undefined;
  if (!isUntyped(type)) return isOurs(type) ? spy : undefined;
  // On an untyped object, the spy may or may not be on this function. Its answers can be neither wrapped nor left.
  const settings = settingsOf(analysis, spy, () => false);
  return isBlocker(settings) || spy.start === "unset" || settings.stubs.length > 0
    ? blocked("mocked", spy.node)
    : undefined;
}
