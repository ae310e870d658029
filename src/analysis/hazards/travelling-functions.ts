// page.evaluate(() => { ... }), `(${setUp})()`: the function's source runs elsewhere, where no import of this file exists
// and no other function has been converted.
import { memoizeWeakly } from "../../collections.js";
import { importsOf, ts } from "../../compiler.js";
import { known } from "../../frameworks/index.js";
import { WORKLET_DIRECTIVE, WORKLET_PACKAGES } from "../../frameworks/react-native.js";
import { blocked, type Blocker } from "../../vocabulary/blocker.js";
import { isOwnCode } from "../../workspace/file-kinds.js";
import type { Analysis } from "../semantics/analysis.js";
import type { Call } from "../semantics/builtins.js";
import { functionsAt, isDeclaredAsFunction, mayBeFunction } from "../semantics/flow/function-values.js";
import { ANY_KEY, lead } from "../semantics/flow/leads.js";
import { specifierOf } from "../semantics/unresolved.js";
import { callOf, isLiteral, isMethodCall, methodCallOn, rootOf, withoutWrappers } from "../syntax/expressions.js";
import { flowOwnerOf, isInlineFunction } from "../syntax/functions.js";

export const travellingAround: (analysis: Analysis) => (node: ts.Node) => Blocker | undefined = memoizeWeakly(
  (analysis) => {
    if (analysis.isRough) return () => undefined;
    const travelling = travellingFunctions(analysis);
    return (node) => {
      const fn = travelling.size > 0 ? ts.findAncestor(node, (at) => travelling.has(at)) : undefined;
      return fn && blocked("travels-as-text", travelling.get(fn) ?? fn);
    };
  },
);

/** Each function or class whose source is taken, with the place that takes it. */
function travellingFunctions(analysis: Analysis): Map<ts.Node, ts.Node> {
  const { index } = analysis;
  const found = new Map<ts.Node, ts.Node>();
  const shown = [
    ...[
      ...receiversOfToString(analysis),
      ...index.callsTo(/^(String|Blob|join)$/).flatMap(joinedBy),
      ...index.concatenated.filter(standsInCode),
    ].filter((value) => !isLiteral(value) && mayBeFunction(analysis, withoutWrappers(value))),
    ...index.concatenated.filter((value) => isDeclaredAsFunction(analysis, value)),
  ];
  const taken = [
    ...shown.map((value) => lead(value, [])),
    ...index
      .callsTo(/^map$/)
      .flatMap(listShownBy)
      .map((list) => lead(list, [ANY_KEY])),
    // `{ func: setUp }` and `[setUp]` send what they hold.
    ...(index.files.some(usesWorklets) ? index.calls : index.callsTo(known("sendsSource"), known("maySendSource")))
      .flatMap((call) => sentBy(analysis, call))
      .flatMap((value) => [lead(value, []), lead(value, [ANY_KEY])]),
  ];
  const seen = new Map<ts.Node, Set<string>>();
  for (const start of taken)
    for (const fn of functionsAt(analysis, start, seen)) if (!found.has(fn)) found.set(fn, start.node);
  for (const { parent } of index.stringsOf(WORKLET_DIRECTIVE)) {
    if (ts.isExpressionStatement(parent)) found.set(flowOwnerOf(parent), parent);
  }
  return found;
}

/** Whether the text around a value calls or returns it, as `(${value})()` and `return ${value}` do. */
function standsInCode(value: ts.Expression): boolean {
  const { text } = value.getSourceFile();
  const [before, after] = [text.slice(Math.max(0, value.pos - 24), value.pos), text.slice(value.end, value.end + 24)];
  return (
    /^\s*(\}|\+\s*["'`])\)\s*(\(|\.call|\.apply)/.test(after) ||
    /\b(return|const \w+ =|default) \(?(\$\{|["'`]\s*\+)$/.test(before)
  );
}

function receiversOfToString({ index }: Analysis): ts.Expression[] {
  return index.named("toString").flatMap(({ parent }) => {
    // A function's `toString` takes no radix and no encoding.
    if (!ts.isPropertyAccessExpression(parent) || callOf(parent)?.arguments.length) return [];
    return methodCallOn(parent, /^(call|apply)$/)?.arguments[0] ?? parent.expression;
  });
}

/** `String(value)`, and the items of `[...].join()` and `new Blob([...])`. */
function joinedBy(call: Call): readonly ts.Expression[] {
  const [first] = call.arguments ?? [];
  const callee = ts.isIdentifier(call.expression) ? call.expression.text : "";
  if (callee === "String") return first ? [first] : [];
  const list = callee === "Blob" ? first : isMethodCall(call, /^join$/) ? call.expression.expression : undefined;
  return list && ts.isArrayLiteralExpression(list) ? list.elements : [];
}

/** The `list` of `list.map(String)`. */
function listShownBy(call: Call): ts.Expression[] {
  const [callback] = call.arguments ?? [];
  const isString = callback !== undefined && ts.isIdentifier(callback) && callback.text === "String";
  return isString && isMethodCall(call, /^map$/) ? [call.expression.expression] : [];
}

function sentBy(analysis: Analysis, call: Call): readonly ts.Expression[] {
  const { expression: callee, arguments: args = [] } = call;
  const name = ts.isPropertyAccessExpression(callee) ? callee.name : callee;
  if (args.length === 0 || !ts.isIdentifier(name)) return [];
  const isSent =
    known("sendsSource").test(name.text) ||
    (known("maySendSource").test(name.text) && args.some(isInlineFunction) && !isOwnFunction(analysis, name)) ||
    (usesWorklets(call.getSourceFile()) && isFromWorkletPackage(analysis, callee));
  return isSent ? args : [];
}

function isOwnFunction({ types }: Analysis, name: ts.Identifier): boolean {
  const symbol = types.symbolOf(name);
  return (symbol && types.original(symbol).declarations?.some(isOwnCode)) ?? false;
}

const usesWorklets = memoizeWeakly((file: ts.SourceFile) =>
  importsOf(file).some(({ text }) => WORKLET_PACKAGES.test(text)),
);

function isFromWorkletPackage({ types }: Analysis, callee: ts.Expression): boolean {
  const root = rootOf(callee);
  const declaration = ts.isIdentifier(root) ? types.symbolOf(root)?.declarations?.[0] : undefined;
  const specifier = declaration && specifierOf(declaration);
  return specifier !== undefined && ts.isStringLiteral(specifier) && WORKLET_PACKAGES.test(specifier.text);
}
