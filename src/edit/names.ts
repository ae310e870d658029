// Names for new variables and parameters: taken from the code, and never shadowing anything.
import type { Analysis } from "../analysis/semantics/analysis.js";
import { blockScopeOf, isScopeReference } from "../analysis/semantics/references.js";
import { presentMembers } from "../analysis/semantics/types.js";
import { contains, lastNameOf, withoutWrappers } from "../analysis/syntax/expressions.js";
import { append } from "../collections.js";
import { ts } from "../compiler.js";
import { isVariableName } from "../workspace/components/markup.js";

const FETCHING_VERB =
  /^(?:get|find|fetch|load|read|lookUp|lookup|resolve|select|pick|try|maybe|create|make|build|compute|to)(?=[A-Z])/;

/** What a call's outcome is called, where the verb does not simply take `-ed`. */
const OUTCOMES: Readonly<Record<string, string>> = {
  assert: "checked",
  ensure: "checked",
  verify: "verified",
  find: "found",
  get: "fetched",
  send: "sent",
  build: "built",
  write: "written",
  divide: "division",
  div: "division",
  stringify: "serialized",
};
const REGULAR_VERBS =
  /^(parse|decode|encode|decrypt|encrypt|load|fetch|save|store|create|delete|update|upload|download|validate|resolve|convert|import|export|connect|open|close|remove|insert|sign|check|process|compile|render|request)$/;

/** Names that `Result` would add nothing to. */
const SAYS_NOTHING = /^(value|data|res|outcome|.*[rR]esults?)$/;

export class Names {
  private readonly analysis: Analysis;
  private readonly given = new Map<string, ts.Node[]>();
  private readonly nextNumber = new Map<ts.Node, Map<string, number>>();

  constructor(analysis: Analysis) {
    this.analysis = analysis;
  }

  /** A name for a variable that is declared where `at` stands. */
  variable(at: ts.Node, wishes: readonly string[]): string {
    const scope = blockScopeOf(at);
    const isFree = (name: string): boolean =>
      this.isFreeIn(scope, at, name) &&
      !this.given.get(name)?.some((other) => contains(other, scope) || contains(scope, other));
    const name = wishes.find(isFree) ?? this.numbered(scope, wishes[0] ?? "result", isFree);
    append(this.given, name, scope);
    return name;
  }

  /** A name for the parameter of a callback whose body is made of `body`. */
  parameter(body: ts.Node, wishes: readonly string[]): string {
    const isFree = (name: string): boolean =>
      this.isFreeIn(body, body, name) && !this.given.get(name)?.some((scope) => contains(scope, body));
    return [...wishes, "value", "found", "present"].find(isFree) ?? this.numbered(body, "value", isFree);
  }

  /** Names for what an expression yields: `user` for `findUser(id)`, or after its type. */
  forValue(expression: ts.Expression): string[] {
    const { types } = this.analysis;
    const [type, ...others] = presentMembers(types.promisedBy(types.of(expression)) ?? types.of(expression));
    const typeName =
      others.length === 0 && type && !(type.flags & ts.TypeFlags.TypeParameter)
        ? (type.aliasSymbol ?? type.getSymbol())?.name
        : undefined;
    const callee = calleeName(expression);
    const noun =
      FETCHING_VERB.test(callee) || !ts.isCallExpression(withoutWrappers(expression))
        ? callee.replace(FETCHING_VERB, "").replace(/(By|For|From|With|Of|In|Or|If)[A-Z].*/, "")
        : "";
    const fromType = /^(__|Array$|ReadonlyArray$|Record$|Partial$|Map$|Set$|\w+\d+Array$)/.test(typeName ?? "")
      ? ""
      : (typeName ?? "").replace(/^I(?=[A-Z][a-z])/, "");
    return [noun, fromType].map(lowerFirst).filter((name) => name.length > 1 && name.length <= 20);
  }

  private numbered(scope: ts.Node, stem: string, isFree: (name: string) => boolean): string {
    const counters = this.nextNumber.get(scope) ?? new Map<string, number>();
    let count = counters.get(stem) ?? 2;
    while (!isFree(stem + count)) count++;
    this.nextNumber.set(scope, counters.set(stem, count));
    return stem + count;
  }

  private isFreeIn(scope: ts.Node, at: ts.Node, name: string): boolean {
    const { index, checker } = this.analysis;
    if (!isVariableName(name) || /^(async|undefined|ok|err)$/.test(name)) return false;
    const isVariable = (node: ts.Identifier | ts.PrivateIdentifier): boolean =>
      isScopeReference(node) ||
      ts.isVariableDeclaration(node.parent) ||
      ts.isParameter(node.parent) ||
      ts.isBindingElement(node.parent) ||
      ts.isFunctionDeclaration(node.parent);
    return (
      !index.namedWithin(scope, name).some(isVariable) &&
      !checker.resolveName(name, at, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, true)
    );
  }
}

function calleeName(expression: ts.Expression): string {
  const node = withoutWrappers(expression);
  if (ts.isAwaitExpression(node) || ts.isCallExpression(node) || ts.isNewExpression(node))
    return calleeName(node.expression);
  return lastNameOf(node).replace(/^[#_]+/, "");
}

/** The `text` of `await parse(text)`. */
function firstArgumentName(expression: ts.Expression): string {
  const node = withoutWrappers(expression);
  if (ts.isAwaitExpression(node)) return firstArgumentName(node.expression);
  const [first] = ts.isCallExpression(node) ? node.arguments : [];
  return first && ts.isIdentifier(first) && first.text.length > 2 ? first.text : "";
}

/** Names for the Result of a call: `parsed`, then `parsedText` for `JSON.parse(text)`; `pingResult` for `ping()`. */
export function outcomeNames(expression: ts.Expression | undefined, valueName = ""): string[] {
  const callee = expression ? calleeName(expression) : "";
  const verb = /^[a-z]+/.exec(callee)?.[0] ?? "";
  const regular = REGULAR_VERBS.test(verb) ? `${verb.replace(/e$/, "")}ed` : undefined;
  const participle = Object.hasOwn(OUTCOMES, verb) ? OUTCOMES[verb] : regular;
  const argument = expression ? firstArgumentName(expression) : "";
  return [
    participle ?? "",
    /^.{0,2}$/.test(valueName) || SAYS_NOTHING.test(valueName) ? "" : `${valueName}Result`,
    participle && argument && argument.length <= 10 ? participle + upperFirst(argument) : "",
    "result",
    callee.length > 1 && callee.length <= 24 && !SAYS_NOTHING.test(callee) ? `${lowerFirst(callee)}Result` : "",
    "outcome",
    "attempt",
  ].filter(Boolean);
}

function lowerFirst(name: string): string {
  return name.replace(/^[A-Z]+(?=[A-Z][a-z]|$)|^[A-Z]/, (capitals) => capitals.toLowerCase());
}

export function upperFirst(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}
