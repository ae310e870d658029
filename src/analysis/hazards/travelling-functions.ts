// page.evaluate(() => { ... }), `(${setUp})()`: the function's source runs elsewhere, where no import of this file exists
// and no other function has been converted.
import { memoizeWeakly } from "../../collections.js";
import { importsOf, ts } from "../../compiler.js";
import { type Blocker, blocked } from "../../vocabulary/blocker.js";
import { isOwnCode } from "../../workspace/workspace.js";
import type { Analysis } from "../semantics/analysis.js";
import { type Types, isUntyped } from "../semantics/types.js";
import { specifierOf } from "../semantics/unresolved.js";
import { valuesGivenTo } from "../semantics/value-origins.js";
import { isWrapper, methodCallOn, rootOf } from "../syntax/expressions.js";
import { flowOwnerOf, holderOf, isInlineFunction, nameOf } from "../syntax/functions.js";

/** Browser drivers, worker pools and databases that send a callback's source. */
const SENDS_SOURCE =
  /^(evaluate(Handle|All|OnNewDocument|Function)?|\$\$?eval|addInitScript|waitForFunction|execute(Async)?Script(InFrame)?|executeJavaScript|ClientFunction|mapReduce|use(Web)?Worker(Fn)?|greenlet|workerize|serialize(Javascript|Function))$/;
/** The same, under names that a project's own code has for other things. */
const SENDS_SOURCE_IF_FOREIGN = /^(execute(Async)?|exec|eval|origin|spawn|serialize|Selector)$/;
/** A Babel plug-in turns the callbacks that these packages take into worklets. */
const WORKLET_PACKAGES = /^react-native-(reanimated|gesture-handler|worklets|vision-camera)/;

export const travellingAround: (analysis: Analysis) => (node: ts.Node) => Blocker | undefined = memoizeWeakly(
  (analysis) => {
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
  const functionNames = new Set(
    index.functions.flatMap((fn) => (!ts.isAccessor(fn) && holderOf(fn)) || []).map(nameOf),
  );
  const sent = [
    ...index.concatenated,
    ...receiversOfToString(analysis),
    ...index.calls.flatMap((call) => sentBy(analysis, call)),
  ];
  const reached = new Map<ts.Node, ts.Node>(sent.map((value) => [value, value]));
  for (const [node, taker] of reached) {
    // What is read from a getter is its value.
    if (ts.isAccessor(node)) continue;
    if (ts.isFunctionLike(node) || ts.isClassLike(node)) found.set(node, taker);
    else
      for (const source of sourcesOf(analysis, node, functionNames))
        if (!reached.has(source)) reached.set(source, taker);
  }
  for (const { parent } of index.stringsOf("worklet")) {
    if (ts.isExpressionStatement(parent)) found.set(flowOwnerOf(parent), parent);
  }
  return found;
}

function receiversOfToString({ index }: Analysis): ts.Expression[] {
  return index.named("toString").flatMap(({ parent }) => {
    if (!ts.isPropertyAccessExpression(parent)) return [];
    return methodCallOn(parent, /^(call|apply)$/)?.arguments[0] ?? parent.expression;
  });
}

function sentBy(analysis: Analysis, call: ts.CallExpression | ts.NewExpression): readonly ts.Node[] {
  const { expression: callee, arguments: args = [] } = call;
  const name = ts.isPropertyAccessExpression(callee) ? callee.name : callee;
  if (args.length === 0 || !ts.isIdentifier(name)) return [];
  const isSent =
    /^(String|Blob)$/.test(name.text) ||
    SENDS_SOURCE.test(name.text) ||
    (SENDS_SOURCE_IF_FOREIGN.test(name.text) && args.some(isInlineFunction) && !isOwnFunction(analysis, name)) ||
    (usesWorklets(call.getSourceFile()) && isFromWorkletPackage(analysis, callee));
  return isSent ? args.flatMap(withContents) : [];
}

/** `{ func: setUp }` and `[setUp]` send what they hold. */
function withContents(value: ts.Expression): ts.Node[] {
  if (ts.isArrayLiteralExpression(value)) return value.elements.flatMap(withContents);
  if (!ts.isObjectLiteralExpression(value)) return [value];
  return value.properties.flatMap((property): ts.Node | ts.Node[] => {
    if (ts.isPropertyAssignment(property)) return withContents(property.initializer);
    return ts.isShorthandPropertyAssignment(property) ? property.name : ts.isSpreadAssignment(property) ? [] : property;
  });
}

function isOwnFunction({ types }: Analysis, name: ts.Identifier): boolean {
  const symbol = types.symbolOf(name);
  return (
    (symbol && types.original(symbol).declarations?.some((declaration) => isOwnCode(declaration.getSourceFile()))) ??
    false
  );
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

/** One step back from a value towards the function that it may be. */
function sourcesOf(
  analysis: Analysis,
  node: ts.Node,
  functionNames: ReadonlySet<string | undefined>,
): readonly ts.Node[] {
  const { types } = analysis;
  if (isWrapper(node)) return [node.expression];
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isArrayLiteralExpression(node)) return node.elements;
  if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || ts.isPropertyAssignment(node))
    return node.initializer ? [node.initializer] : [];
  if (ts.isShorthandPropertyAssignment(node)) return [node.name];
  if (ts.isExportAssignment(node)) return [node.expression];
  if (ts.isPropertyAccessExpression(node))
    return functionNames.has(node.name.text) ? types.declarationsOf(types.of(node.expression), node.name.text) : [];
  const symbol = ts.isIdentifier(node) ? types.symbolOf(node) : undefined;
  const declarations = symbol ? (types.original(symbol).declarations ?? []) : [];
  const parameter = declarations.find(ts.isParameter);
  if (!parameter || !ts.isIdentifier(node)) return declarations;
  return mayBeFunction(types, parameter) ? valuesGivenTo(analysis, node) : [];
}

function mayBeFunction(types: Types, { type }: ts.ParameterDeclaration): boolean {
  const isCallable = (member: ts.Type): boolean =>
    isUntyped(member) || member.getCallSignatures().length > 0 || member.getSymbol()?.name === "Function";
  return type === undefined || types.bounds(types.of(type)).some(isCallable);
}
