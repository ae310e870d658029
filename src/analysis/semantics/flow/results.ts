// Where a call gets its result from.
import { memoizeWeakly } from "../../../collections.js";
import { ts } from "../../../compiler.js";
import { descendants, withoutWrappers } from "../../syntax/expressions.js";
import {
  type Implementation,
  isImplementation,
  isInlineFunction,
  nameOf,
  ownNodes,
  returnedExpressions,
} from "../../syntax/functions.js";
import type { Analysis } from "../analysis.js";
import { type Call, builtinOf } from "../builtins.js";
import { valuesGivenTo } from "../value-origins.js";
import { handedTo, implementationsCalledBy, isOfTheLanguage } from "./arguments.js";
import { settledWith } from "./executors.js";
import { type Path, type Source, ANY_KEY, INSTANCE, LOST, lead } from "./leads.js";

const TAKES_ONE_ELEMENT = /^(get|at|find|findLast|pop|shift|deref|reduce|reduceRight)$/;
const KEEPS_ELEMENTS = /^(filter|slice|concat|sort|toSorted|reverse|toReversed|values|finally)$/;
const RETURNS_ITS_ARGUMENT =
  /^Object\.(assign|freeze|seal|create|getPrototypeOf|setPrototypeOf|defineProperty|values)$/;

export function sourcesOfCall(analysis: Analysis, call: Call, path: Path): Source[] {
  const builtin = builtinOf(analysis, call) ?? "";
  const [first] = call.arguments ?? [];
  if (builtin === "structuredClone" || (builtin === "JSON.parse" && call.arguments?.length === 1)) return ["data"];
  if (first && builtin.startsWith("Proxy")) return ["proxy", lead(first, path)];
  if (first && builtin === "Reflect.get") return [lead(first, [ANY_KEY, ...path])];
  if (first && builtin === "Object.entries") return path.length > 1 ? [lead(first, path.slice(1))] : [];
  if (RETURNS_ITS_ARGUMENT.test(builtin)) return handedTo(call, path);

  const resolved = settledWith(analysis, call, "resolve");
  if (resolved) return [...resolved.map((value) => lead(value, path)), "lost"];
  if (ts.isNewExpression(call) && path.length === 0) return [lead(call.expression, [INSTANCE]), "lost"];

  const declaration = analysis.types.calledBy(call);
  const implementations = implementationsCalledBy(analysis, call);
  const isGeneric = declaration?.typeParameters !== undefined;
  if (implementations.length > 0 && ts.isCallExpression(call) && !(isGeneric && isInferredFromArguments(declaration))) {
    const results = implementations.filter(isImplementation).flatMap((fn) => resultsOf(fn, path));
    return declaration && ts.isTypeElement(declaration) ? [...results, "lost"] : results;
  }
  const thunks = valuesGivenTo(analysis, withoutWrappers(call.expression))
    .map(withoutWrappers)
    .filter(isInlineFunction);
  if (thunks.length > 0) return [...thunks.flatMap((thunk) => resultsOf(thunk, path)), "lost"];
  const isPlatforms = declaration && analysis.program.isSourceFileDefaultLibrary(declaration.getSourceFile());
  if (isPlatforms && declaration && nameOf(declaration) === "json") return ["data"];
  if (!isOfTheLanguage(analysis, call)) return isGeneric ? [...handedTo(call, path), "lost"] : ["lost"];
  const { expression: callee } = call;
  if (builtin || !ts.isPropertyAccessExpression(callee) || /^(call|apply|bind)$/.test(callee.name.text))
    return [...handedTo(call, path), "lost"];
  const method = callee.name.text;
  const unread = hasOnlyInlineArguments(call) ? [] : LOST;
  if (method === "map") return path.length === 0 ? [] : [...handedTo(call, path.slice(1)), ...unread];
  if (method === "then") return [...handedTo(call, path), ...unread];
  return [
    lead(callee.expression, TAKES_ONE_ELEMENT.test(method) ? [ANY_KEY, ...path] : path),
    ...(isGeneric || method === "concat" ? handedTo(call, path) : []),
    ...(TAKES_ONE_ELEMENT.test(method) || KEEPS_ELEMENTS.test(method) ? [] : LOST),
  ];
}

function resultsOf(fn: Implementation, path: Path): Source[] {
  if (!fn.asteriskToken) return returnedExpressions(fn).map((value) => lead(value, path));
  const yielded = ownNodes(fn.body)
    .filter(ts.isYieldExpression)
    .flatMap(({ expression, asteriskToken }) =>
      expression ? lead(expression, asteriskToken ? path : path.slice(1)) : [],
    );
  return [...yielded, "lost"];
}

function hasOnlyInlineArguments(call: Call): boolean {
  return call.arguments?.every((argument) => isInlineFunction(withoutWrappers(argument))) ?? true;
}

/** Whether a call's result may lack the members of its type. */
export function isClaimed(analysis: Analysis, node: ts.Node): boolean {
  return isConjuring(analysis, node) || builtinOf(analysis, node) === "structuredClone";
}

/** `connect<T>(url): T` makes a value of whatever type it is asked for. */
export function isConjuring({ types }: Analysis, node: ts.Node): node is ts.CallExpression {
  const declaration = ts.isCallExpression(node) ? types.calledBy(node) : undefined;
  return declaration?.typeParameters !== undefined && !isInferredFromArguments(declaration);
}

export const isInferredFromArguments: (signature: ts.SignatureDeclaration | ts.JSDocSignature) => boolean =
  memoizeWeakly((signature) => {
    const names = [...(signature.typeParameters ?? [])]
      .filter(ts.isTypeParameterDeclaration)
      .map(({ name }) => name.text);
    return [...signature.parameters].some((parameter) =>
      descendants(parameter).some((node) => ts.isIdentifier(node) && names.includes(node.text)),
    );
  });
