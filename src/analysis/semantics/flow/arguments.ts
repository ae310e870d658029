// Where a function gets its arguments from.
import { memoize, memoizeWeakly, remember } from "../../../collections.js";
import { boundSymbol, ts } from "../../../compiler.js";
import { isOwnCode } from "../../../workspace/file-kinds.js";
import {
  callOf,
  descendants,
  isAccess,
  isMethodCall,
  keyOf,
  methodCallOn,
  withWrappers,
  withoutWrappers,
} from "../../syntax/expressions.js";
import {
  holderOf,
  isImplementation,
  isInlineFunction,
  nameOf,
  positionOf,
  returnedExpressions,
  returnerOf,
} from "../../syntax/functions.js";
import { isMember } from "../../syntax/members.js";
import type { Analysis } from "../analysis.js";
import { type Call, builtinOf } from "../builtins.js";
import { expressionOf, isDestructuredKey, referencesOf } from "../references.js";
import { subtypesOf } from "../subtypes.js";
import { type Path, type Source, ANY_KEY, itemLead, lead } from "./leads.js";
import { sourcesOfCaught } from "./thrown.js";

const ITERATES = /^(forEach|map|flatMap|filter|find\w*|some|every|reduce|reduceRight|sort|toSorted)$/;
/** A function that is stored or passed on in more places than this is lost. `curry(f)` would lead to every curried function. */
const MOST_DETOURS = 200;

/** The expressions whose value may be this function. */
export const mentionsOfFunction: (analysis: Analysis) => (fn: ts.SignatureDeclaration) => ts.Expression[] =
  memoizeWeakly((analysis) =>
    memoize((fn) => {
      if (ts.isConstructorDeclaration(fn)) return mentionsOfClass(analysis, fn.parent);
      const holder = holderOf(fn);
      if (!holder) return isInlineFunction(fn) ? [fn] : [];
      if (!isMember(holder)) return referencesOf(analysis, holder);
      const name = nameOf(holder) ?? "";
      const mayMeanIt = (declaration: ts.Declaration): boolean =>
        declaration === holder ||
        (ts.isTypeElement(declaration) && isOwnCode(declaration.getSourceFile())) ||
        overridesOf(analysis)(declaration).has(holder);
      const mayBeOn = (object: ts.Node): boolean => {
        const declarations = analysis.types.declarationsOf(analysis.types.of(object), name);
        return declarations.length === 0 || declarations.some(mayMeanIt);
      };
      return [...analysis.index.named(name), ...analysis.index.stringsOf(name)].flatMap((key): ts.Expression[] => {
        if (isDestructuredKey(key)) return mayBeOn(key.parent.parent) ? referencesOf(analysis, key.parent) : [];
        const { parent } = key;
        return isAccess(parent) && parent.expression !== key && keyOf(parent) === name && mayBeOn(parent.expression)
          ? [parent]
          : [];
      });
    }),
  );

function mentionsOfClass(analysis: Analysis, owner: ts.ClassLikeDeclaration): ts.Expression[] {
  return referencesOf(analysis, owner).flatMap((mention) => {
    const { parent } = mention;
    const heir = ts.isExpressionWithTypeArguments(parent) ? parent.parent.parent : undefined;
    if (!heir || !ts.isClassLike(heir)) return ts.isTypeNode(parent) || isAccess(parent) ? [] : mention;
    const own = heir.members.filter(ts.isConstructorDeclaration).find(isImplementation);
    if (!own) return heir === owner ? [] : mentionsOfClass(analysis, heir);
    return descendants(own).flatMap((node) =>
      ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.SuperKeyword ? node.expression : [],
    );
  });
}

const overridesOf = memoizeWeakly((analysis: Analysis) =>
  memoize((member: ts.Declaration): ReadonlySet<ts.Declaration> => {
    const { parent } = member;
    const isInheritable = ts.isClassLike(parent) || ts.isInterfaceDeclaration(parent);
    const subtypes = isInheritable ? subtypesOf(analysis, analysis.types.of(parent)) : [];
    return new Set(subtypes.flatMap((type) => analysis.types.declarationsOf(type, nameOf(member) ?? "")));
  }),
);

/** The arguments, if the function is called right where it is mentioned. */
export function argumentsAt(mention: ts.Expression): readonly ts.Expression[] | undefined {
  const value = withWrappers(mention);
  const { parent } = value;
  if (ts.isCallOrNewExpression(parent) && parent.expression === value) return parent.arguments ?? [];
  if (ts.isTaggedTemplateExpression(parent) && parent.tag === value) {
    const { template } = parent;
    return [template, ...(ts.isTemplateExpression(template) ? template.templateSpans.map((it) => it.expression) : [])];
  }
  return methodCallOn(value, /^call$/)?.arguments.slice(1);
}

export function sourcesOfParameter(analysis: Analysis, parameter: ts.ParameterDeclaration, path: Path): Source[] {
  const position = positionOf(parameter);
  const proxied = proxiedBy(analysis, parameter.parent);
  if (proxied && position === 0) return [lead(proxied, path)];
  // Each mention has the position of the argument that matters there: `f.bind(null, a)` shifts it by one.
  const mentions = new Map(mentionsOfFunction(analysis)(parameter.parent).map((mention) => [mention, position]));
  const sources: Source[] = mentions.size === 0 ? ["lost"] : [];
  const goOnAt = (further: readonly ts.Expression[], at: number): void => {
    const isTooWide = further.filter((mention) => !argumentsAt(mention)).length > MOST_DETOURS;
    if (isTooWide) sources.push("lost");
    for (const mention of isTooWide ? further.filter(argumentsAt) : further) remember(mentions, mention, () => at);
  };
  for (const [mention, at] of mentions) {
    const given = argumentsAt(mention);
    const value = withWrappers(mention);
    const { parent } = value;
    if (given) {
      const reaches = (item: ts.Expression, place: number): boolean =>
        place === at || (place < at ? ts.isSpreadElement(item) : parameter.dotDotDotToken !== undefined);
      const inner = parameter.dotDotDotToken ? path.slice(1) : path;
      if (!parameter.dotDotDotToken || path.length > 0)
        sources.push(...given.filter(reaches).map((item) => itemLead(item, inner)));
    } else if (ts.isCallOrNewExpression(parent)) {
      const receiver = receivingParameter(analysis, parent, value);
      if (receiver) goOnAt(referencesOf(analysis, receiver), at);
      else sources.push(...givenToCallback(analysis, parent, value, path));
    } else if (!ts.isTypeNode(parent)) {
      sources.push("lost", ...givenIndirectly(value, path));
      const bound = methodCallOn(value, /^bind$/);
      if (bound) goOnAt([bound], at - bound.arguments.slice(1).length);
      else goOnAt(aliasesOf(analysis, value), at);
    }
  }
  return sources;
}

/** The target of `new Proxy(target, { get() {} })`, which is the first argument of each trap. */
function proxiedBy(analysis: Analysis, trap: ts.SignatureDeclaration): ts.Expression | undefined {
  const owner = holderOf(trap)?.parent;
  const call = owner?.parent;
  if (!call || !ts.isNewExpression(call) || builtinOf(analysis, call) !== "Proxy") return undefined;
  const [target, handler] = call.arguments ?? [];
  return handler === owner ? target : undefined;
}

/** What `apply` or `bind` hands to one parameter or another. */
function givenIndirectly(fn: ts.Expression, path: Path): Source[] {
  const list = methodCallOn(fn, /^apply$/)?.arguments[1];
  if (list) return [lead(list, [ANY_KEY, ...path])];
  return (methodCallOn(fn, /^bind$/)?.arguments.slice(1) ?? []).map((item) => itemLead(item, path));
}

/** Where a function turns up again once it is stored, exported or returned. */
function aliasesOf(analysis: Analysis, value: ts.Expression): ts.Expression[] {
  const { parent } = value;
  if (ts.isVariableDeclaration(parent) || ts.isExportAssignment(parent)) return referencesOf(analysis, parent);
  if (isMember(parent))
    return analysis.index
      .named(nameOf(parent) ?? "")
      .map(expressionOf)
      .filter(isAccess);
  const factory = returnerOf(value);
  return factory ? mentionsOfFunction(analysis)(factory).flatMap((mention) => callOf(mention) ?? []) : [];
}

/** What `this` is in a function that is no method: the first argument of `call`, or the object that holds it. */
export function sourcesOfThis(analysis: Analysis, fn: ts.SignatureDeclaration, path: Path): Source[] {
  const mentions = mentionsOfFunction(analysis)(fn).flatMap((it) => [it, ...aliasesOf(analysis, withWrappers(it))]);
  const objects = mentions.flatMap(
    (it) => methodCallOn(it, /^(call|apply|bind)$/)?.arguments[0] ?? (isAccess(it) ? it.expression : []),
  );
  return [...objects.map((object) => lead(object, path)), "lost"];
}

/** The parameter of a function of the project's own that takes this argument. */
export function receivingParameter(
  analysis: Analysis,
  call: Call,
  argument: ts.Expression,
): ts.ParameterDeclaration | undefined {
  const [fn, ...others] = implementationsCalledBy(analysis, call);
  const at = call.arguments?.indexOf(argument);
  const parameter = fn?.parameters.find((candidate) => positionOf(candidate) === at);
  return parameter && others.length === 0 && ts.isIdentifier(parameter.name) && !parameter.dotDotDotToken
    ? parameter
    : undefined;
}

export function implementationsCalledBy(analysis: Analysis, call: Call): ts.SignatureDeclaration[] {
  const declaration = analysis.types.calledBy(call);
  if (!declaration || !isOwnCode(declaration.getSourceFile())) return [];
  const overloads = boundSymbol(declaration)?.declarations ?? [declaration];
  return [...overloads, ...overridesOf(analysis)(declaration)].filter(isImplementation);
}

export function isOfTheLanguage({ types }: Analysis, call: Call): boolean {
  const file = types.calledBy(call)?.getSourceFile().fileName;
  return file !== undefined && /\/lib\.es[^/]*\.d\.ts$/.test(file);
}

/** What a library function may hand back: its arguments, and what its callbacks return. */
export function handedTo(call: Call, path: Path): Source[] {
  return (call.arguments ?? []).flatMap((argument) => {
    const value = withoutWrappers(argument);
    return isInlineFunction(value) ? returnedExpressions(value).map((it) => lead(it, path)) : itemLead(argument, path);
  });
}

function givenToCallback(analysis: Analysis, call: Call, callback: ts.Expression, path: Path): Source[] {
  const { expression: callee } = call;
  if (!ts.isPropertyAccessExpression(callee)) return ["lost"];
  if (isMethodCall(call, /^catch$/)) return sourcesOfCaught(analysis, path);
  if (isMethodCall(call, /^then$/))
    return [lead(callee.expression, path), ...(call.arguments[1] === callback ? sourcesOfCaught(analysis, path) : [])];
  // On a receiver with no type, the method is most likely one of an array's.
  const elements = [
    lead(callee.expression, [ANY_KEY, ...path]),
    ...(isMethodCall(call, /^reduce/) ? handedTo(call, path) : []),
  ];
  return isMethodCall(call, ITERATES) && isOfTheLanguage(analysis, call) ? elements : [...elements, "lost"];
}
