// vi.mock("./store"), mock<Store>(), createStubInstance(Store): every member is replaced, and most answer undefined.
import path from "node:path";
import { append } from "../../collections.js";
import { ts } from "../../compiler.js";
import { withoutExtension } from "../../files/source-kinds.js";
import { known } from "../../frameworks/index.js";
import { AUTOMOCKS, MOCKS_FOLDER } from "../../frameworks/jest.js";
import { LOOKS_UP_PROVIDER } from "../../frameworks/nest.js";
import type { Call } from "../semantics/builtins.js";
import { isInferredFromArguments } from "../semantics/flow/results.js";
import { dottedName, withoutWrappers } from "../syntax/expressions.js";
import { isInlineFunction } from "../syntax/functions.js";
import type { IndirectUses } from "./indirect-uses.js";
import { blockFile, fileNamed } from "./whole-modules.js";

export function mocks(indirect: IndirectUses): void {
  const { index, workspace } = indirect.analysis;
  const hasTests = index.files.some(({ fileName }) => workspace.isTest(fileName));
  for (const call of index.calls) {
    const [first, ...rest] = call.arguments ?? [];
    const callee = dottedName(call.expression) ?? "";
    if (first && known("mocksModule").test(callee)) blockMockedModule(indirect, first, leavesAllUnset(callee, rest));
    else if (first && known("mocksObject").test(callee) && rest.length === 0)
      indirect.blockAll(withInstances([indirect.realTypeOf(first)]), "mocked", call);
    else if (hasTests && ts.isCallExpression(call) && workspace.isTest(call.getSourceFile().fileName))
      indirect.blockAll(typesMadeBy(indirect, call, callee), "mocked", call);
  }
  // With `automock` on, a file in `__mocks__` replaces its module although no test asks for it.
  for (const file of index.files.filter(({ fileName }) => path.basename(path.dirname(fileName)) === MOCKS_FOLDER)) {
    const real = `../${path.basename(withoutExtension(file.fileName))}`;
    blockFile(indirect, fileNamed(indirect.analysis, real, file.fileName), "mocked", file);
  }
}

function blockMockedModule(indirect: IndirectUses, argument: ts.Expression, isFollowed: boolean): void {
  const specifier = ts.isCallExpression(argument) ? argument.arguments[0] : argument;
  if (!specifier || !ts.isStringLiteralLike(specifier)) return;
  const file = fileNamed(indirect.analysis, specifier.text, specifier.getSourceFile().fileName);
  blockFile(indirect, file, "mocked", specifier, (declaration) => {
    const value = ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
    const isFunction = ts.isFunctionDeclaration(declaration) || (value !== undefined && isInlineFunction(value));
    if (isFollowed && isFunction) append(indirect.automocks, declaration, specifier);
    return isFollowed && isFunction;
  });
}

/** `vi.mock(name)`, or the same with a factory such as `() => ({ find: vi.fn() })`. The tests then give every answer. */
function leavesAllUnset(callee: string, [factory]: readonly ts.Expression[]): boolean {
  const made =
    factory && ts.isArrowFunction(factory) && ts.isExpression(factory.body) ? withoutWrappers(factory.body) : undefined;
  const isBare = (property: ts.Node): boolean =>
    ts.isPropertyAssignment(property) &&
    ts.isCallExpression(property.initializer) &&
    property.initializer.arguments.length === 0 &&
    known("makesMock").test(dottedName(property.initializer.expression) ?? "");
  return (
    AUTOMOCKS.test(callee) &&
    (!factory || (made !== undefined && ts.isObjectLiteralExpression(made) && made.properties.every(isBare)))
  );
}

function withInstances(types: readonly ts.Type[]): ts.Type[] {
  return types.flatMap((type) => [type, ...type.getConstructSignatures().map((made) => made.getReturnType())]);
}

/** The types that a generic function makes a value of, from nothing but the type or its class. */
function typesMadeBy(indirect: IndirectUses, call: Call, callee: string): ts.Type[] {
  const { types, checker } = indirect.analysis;
  const classes = (call.arguments ?? []).map(withoutWrappers).flatMap((argument) => {
    const symbol = ts.isIdentifier(argument) ? types.symbolOf(argument) : undefined;
    const original = symbol && types.original(symbol);
    return original && original.flags & ts.SymbolFlags.Class ? checker.getDeclaredTypeOfSymbol(original) : [];
  });
  const isBare = !call.arguments?.length && ts.isIdentifier(call.expression);
  if (classes.length === 0 && !call.typeArguments && !isBare) return [];
  const declaration = types.calledBy(call);
  const isMockByName = /mock(?!ed$|[A-Z]\w*(Value|Implementation))|stub|spy(?!On)|fake|substitute/i.test(callee);
  const result = types.promisedBy(types.of(call)) ?? types.of(call);
  if (classes.length > 0) {
    const isLookedUp = LOOKS_UP_PROVIDER.test(callee) && classes.some(({ symbol }) => symbol === result.getSymbol());
    const hasTheirMembers = (made: ts.Type): boolean =>
      made.getProperties().some(({ name }) => types.propertyOf(result, name)?.declarations?.some(isMemberOf(made)));
    return isLookedUp ? [] : classes.filter((made) => isMockByName || hasTheirMembers(made));
  }
  const given = (call.typeArguments ?? []).map(types.of);
  if (isMockByName) return [result, ...given];
  return declaration?.typeParameters && !isInferredFromArguments(declaration) ? [result] : [];
}

function isMemberOf(type: ts.Type): (declaration: ts.Declaration) => boolean {
  return (declaration) => type.getProperties().some(({ declarations }) => declarations?.includes(declaration));
}
