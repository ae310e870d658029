// `if (error)` takes a rejection with nothing for a success. Where the work is seen to fail so, that test has to stay.
import type { Analysis } from "../../../src/analysis/semantics/analysis.js";
import { type Types, statedAbsences } from "../../../src/analysis/semantics/types.js";
import { isCaughtValue } from "../../../src/analysis/semantics/variables.js";
import { descendants, dottedName, withoutWrappers } from "../../../src/analysis/syntax/expressions.js";
import { isImplementation } from "../../../src/analysis/syntax/functions.js";
import { memoize, memoizeWeakly } from "../../../src/collections.js";
import { ts } from "../../../src/compiler.js";
import { isOwnCode } from "../../../src/workspace/workspace.js";
import { certaintyOf } from "./certainty.js";

/** How many declarations are read for one call. */
const REACH = 100;

/** Whether the call, or what it is handed, can reach a `reject()` or a `throw 0` in the project's own code. */
export function reachesFalsyFailure(analysis: Analysis, call: ts.Expression): boolean {
  const pending = new Set<ts.Node>([call]);
  for (const node of pending) {
    const { failsFalsily, named } = summaries(analysis)(node);
    if (failsFalsily) return true;
    if (pending.size < REACH) for (const declaration of named) pending.add(declaration);
  }
  return false;
}

interface Summary {
  readonly failsFalsily: boolean;
  /** The project's functions and variables that it calls or hands on. */
  readonly named: readonly ts.Node[];
}

const summaries: (analysis: Analysis) => (root: ts.Node) => Summary = memoizeWeakly((analysis) =>
  memoize((root: ts.Node): Summary => {
    const nodes = descendants(root, ts.isTypeNode);
    const operands = nodes.flatMap((node) =>
      ts.isCallExpression(node)
        ? [node.expression, ...node.arguments]
        : ts.isAwaitExpression(node)
          ? node.expression
          : [],
    );
    return {
      failsFalsily: nodes.some((node) => isFalsyFailure(analysis, node)),
      named: operands.flatMap((operand) => declarationBehind(analysis, operand) ?? []),
    };
  }),
);

function declarationBehind({ checker, types }: Analysis, node: ts.Expression): ts.Node | undefined {
  const symbol = dottedName(node) === undefined ? undefined : checker.getSymbolAtLocation(withoutWrappers(node));
  const declaration = symbol && types.original(symbol).valueDeclaration;
  const isCode = declaration && (isImplementation(declaration) || "initializer" in declaration);
  return isCode && isOwnCode(declaration.getSourceFile()) ? declaration : undefined;
}

function isFalsyFailure(analysis: Analysis, node: ts.Node): boolean {
  const { types } = analysis;
  if (!ts.isThrowStatement(node) && !(ts.isCallExpression(node) && isRejecter(types, node.expression))) return false;
  const reason = ts.isThrowStatement(node) ? node.expression : node.arguments[0];
  if (!reason) return true;
  const type = types.of(reason);
  // What is only handed on, from a `catch` or an untyped callback, is no evidence.
  if (type.flags & ts.TypeFlags.Any || isCaughtValue(types, withoutWrappers(reason))) return false;
  return (statedAbsences(type).length > 0 || types.canBeFalsy(type)) && certaintyOf(analysis, reason) !== "truthy";
}

/** `Promise.reject`, or the second parameter of a promise's executor. */
function isRejecter(types: Types, callee: ts.Expression): boolean {
  if (/(^|\.)reject$/.test(dottedName(callee) ?? "")) return true;
  const parameter = ts.isIdentifier(callee) ? types.symbolOf(callee)?.valueDeclaration : undefined;
  return (
    parameter !== undefined &&
    ts.isParameter(parameter) &&
    parameter.parent.parameters[1] === parameter &&
    ts.isNewExpression(parameter.parent.parent)
  );
}
