// The places where the compiler takes a value for another type without checking it:
//   cell as OwnCell          function isKeyed(v): v is Keyed          const user: User = JSON.parse(text)
import { append, memoize, unique } from "../../collections.js";
import { ts } from "../../compiler.js";
import { isOwnCode } from "../../workspace/file-kinds.js";
import type { Analysis } from "../semantics/analysis.js";
import { builtinCalls } from "../semantics/builtins.js";
import { ANY_KEY, keysMatch, type Path } from "../semantics/flow/leads.js";
import { isConjuring } from "../semantics/flow/results.js";
import { isCertain, typesAt } from "../semantics/flow/shapes.js";
import { referencesOf } from "../semantics/references.js";
import { isUntyped } from "../semantics/types.js";
import {
  accessOn,
  descendants,
  isBinary,
  isCast,
  keyOf,
  withoutWrappers,
  withWrappers,
} from "../syntax/expressions.js";
import { isInlineFunction, returnerOf } from "../syntax/functions.js";
import { declaresFunction } from "../syntax/members.js";

export interface Retyping {
  /** An expression or a parameter. */
  readonly value: ts.Node;
  /** The part of the value that is meant. */
  readonly path: Path;
  readonly target: ts.Type;
}

interface Claim extends Omit<Retyping, "path"> {
  /** Set where one member is all that is read: the `b` of `(a as T).b`. */
  readonly key?: string | undefined;
}

const { SyntaxKind } = ts;
const SUPPRESSION = /(?:\/\/|\/\*)[\s/*]*@ts-(ignore|expect-error|nocheck)/g;

/** Every retyping, listed under each member name of its target type. A dictionary type is listed under `ANY_KEY`. */
export function retypingsOf(analysis: Analysis): Map<string, Retyping[]> {
  const retypings = new Map<string, Retyping[]>();
  const partsOf = memoize((type: ts.Type) => targetsWithin(analysis, type));
  const finders = [casts, predicates, suppressedErrors, fromAny, fromTypeArguments, spreads];
  for (const site of finders.flatMap((find) => find(analysis))) {
    for (const { path, target, names } of partsOf(site.target)) {
      const retyping = { value: site.value, path, target };
      const isRead = (name: string): boolean => site.key === undefined || keysMatch(site.key, path[0] ?? name);
      for (const name of names.filter(isRead)) append(retypings, name, retyping);
    }
  }
  return retypings;
}

/** The type itself, and the types of its elements or, if it is no class, of its properties. */
function targetsWithin(analysis: Analysis, whole: ts.Type): { path: Path; target: ts.Type; names: string[] }[] {
  const { types, checker } = analysis;
  // `isArrayLikeType` is slow, and a type without `length` needs no asking.
  const isArrayLike = (type: ts.Type): boolean =>
    types.propertyOf(type, "length") !== undefined && checker.isArrayLikeType(type);
  const keys = typesAt(analysis, whole, []).flatMap((type) => {
    const declaration = type.getSymbol()?.declarations?.[0];
    if (!declaration || !isOwnCode(declaration) || type.getStringIndexType()) return ANY_KEY;
    return isCertain(type) ? [] : type.getProperties().map(({ name }) => name);
  });
  return [[], ...unique(keys).map((key) => [key])].flatMap((path) =>
    typesAt(analysis, whole, path)
      .filter((target) => target.flags & ts.TypeFlags.StructuredType && !isArrayLike(target))
      .map((target) => {
        const values = path.length === 0 ? target.getStringIndexType() : undefined;
        const names = target.getProperties().map(({ name }) => name);
        return { path, target, names: values && !types.isLoose(values) ? [...names, ANY_KEY] : names };
      }),
  );
}

/** Whether the value is passed, assigned or returned to something with a declared type. */
function isHandedOn(value: ts.Expression): boolean {
  const { parent } = value;
  if (ts.isCallOrNewExpression(parent)) return parent.expression !== value;
  if (ts.isAwaitExpression(parent) || isBinary(parent, SyntaxKind.QuestionQuestionToken, SyntaxKind.BarBarToken))
    return isHandedOn(withWrappers(parent));
  return (
    (isBinary(parent, SyntaxKind.EqualsToken) && parent.right === value) ||
    ((ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent)) && parent.type !== undefined) ||
    ts.isPropertyAssignment(parent) ||
    ts.isShorthandPropertyAssignment(parent) ||
    ts.isArrayLiteralExpression(parent) ||
    ts.isJsxExpression(parent) ||
    returnerOf(value)?.type !== undefined
  );
}

function asExpected({ checker }: Analysis, expression: ts.Expression): Claim[] {
  const outer = withWrappers(expression);
  const target = isHandedOn(outer) ? checker.getContextualType(outer) : undefined;
  return target ? [{ value: withoutWrappers(expression), target }] : [];
}

function casts(analysis: Analysis): Claim[] {
  return analysis.index.casts.filter(isCast).flatMap((cast) => {
    const { kind } = cast.type;
    if (kind === SyntaxKind.AnyKeyword || kind === SyntaxKind.NeverKeyword) return asExpected(analysis, cast);
    const access = accessOn(cast);
    const target = analysis.types.of(cast.type);
    // A method, such as `map`, may hand out any part of the value. A field is only itself.
    const member = access && analysis.types.propertyOf(target, keyOf(access) ?? "");
    const isOwn = member?.declarations?.every(
      (declaration) => isOwnCode(declaration) && !declaresFunction(declaration),
    );
    return { value: withoutWrappers(cast), target, key: isOwn ? member?.name : undefined };
  });
}

/** Type predicates, except those whose body tests with `instanceof` for a class of that very type. */
function predicates({ index, types, checker }: Analysis): Claim[] {
  return index.predicates.flatMap(({ parent: fn, parameterName, type }) => {
    const parameters = ts.isFunctionLike(fn) ? fn.parameters : [];
    const value = [...parameters].find(({ name }) => name.getText() === parameterName.getText());
    if (!value || !type) return [];
    const target = types.of(type);
    const classes = descendants(fn).flatMap((node) =>
      isBinary(node, SyntaxKind.InstanceOfKeyword) ? types.of(node.right) : [],
    );
    const isChecked = classes.some((tested) =>
      tested.getConstructSignatures().some((made) => checker.isTypeAssignableTo(made.getReturnType(), target)),
    );
    return isChecked ? [] : { value, target };
  });
}

function suppressedErrors(analysis: Analysis): Claim[] {
  return analysis.index.files.flatMap((file) => {
    const marks = file.text.includes("@ts-") ? [...file.text.matchAll(SUPPRESSION)] : [];
    if (marks.length === 0) return [];
    // Blank lines and other comments may stand between a mark and its line of code.
    const lines = marks.map(({ index, 0: mark, 1: kind }) => {
      const rest = kind === "nocheck" ? /^[^]*/ : /^.*(\s*\/\/.*)*\s*.*/;
      const after = index + mark.length;
      return { start: index, end: after + (rest.exec(file.text.slice(after))?.[0].length ?? 0) };
    });
    const isMarked = ({ pos, end }: ts.Node): boolean => lines.some((line) => pos < line.end && line.start < end);
    return descendants(file, (node) => !isMarked(node))
      .filter(ts.isExpression)
      .filter((node) => isMarked(node) && !ts.isLiteralExpression(node))
      .flatMap((node) => asExpected(analysis, node));
  });
}

function fromAny(analysis: Analysis): Claim[] {
  const { index, types } = analysis;
  const parsed = [...builtinCalls(analysis)].filter(([, name]) => /^(JSON\.parse|structuredClone)$/.test(name));
  const bodies = index.named("json").flatMap(({ parent }) => (ts.isCallExpression(parent.parent) ? parent.parent : []));
  const mentions = index.annotated
    .filter((declaration) => declaration.type?.kind === SyntaxKind.AnyKeyword && !ts.isPropertyDeclaration(declaration))
    .flatMap((declaration) => referencesOf(analysis, declaration));
  return [
    ...[...parsed.map(([call]) => call), ...bodies, ...mentions].flatMap((value) => asExpected(analysis, value)),
    // `const user: User = value`. Whether `value` is `any` is found out later, and only for members that matter.
    ...index.annotated.flatMap(({ type, initializer: value }) => {
      if (!type || !value || ts.isNewExpression(value) || ts.isObjectLiteralExpression(value)) return [];
      return ts.isTypeReferenceNode(type) ? { value, target: types.of(type) } : [];
    }),
    ...parsed.map(([value]) => ({ value, target: types.of(value) })).filter(({ target }) => !isUntyped(target)),
  ];
}

/** `connect<Store>(url)`: the result has whatever type the caller asks for. */
function fromTypeArguments(analysis: Analysis): Claim[] {
  const { index, types } = analysis;
  return index.calls
    .filter((call) => call.typeArguments?.some((node) => hasFunctions(types.of(node))) && isConjuring(analysis, call))
    .map((value) => ({ value, target: types.of(value) }));
}

/** `{ ...store }`: the compiler does not object to extra members that come from a spread. */
function spreads(analysis: Analysis): Claim[] {
  return analysis.index.spreads
    .filter(({ expression }) => hasFunctions(analysis.types.of(expression)))
    .flatMap(({ parent, expression }) =>
      asExpected(analysis, parent).map(({ target }) => ({ value: expression, target })),
    );
}

function hasFunctions(type: ts.Type): boolean {
  const isFunction = (member: ts.Node): boolean => {
    const { initializer } = member as Partial<ts.PropertyDeclaration>;
    return declaresFunction(member) || ts.isGetAccessor(member) || (!!initializer && isInlineFunction(initializer));
  };
  const members = type.getProperties().flatMap(({ declarations }) => declarations ?? []);
  return members.some((member) => isFunction(member) && isOwnCode(member));
}
