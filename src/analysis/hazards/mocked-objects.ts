// mock<Store>(), createStubInstance(Store): every member is replaced, and most answer undefined.
import { ts } from "../../compiler.js";
import { FRAMEWORKS, known } from "../../frameworks/index.js";
import { LOOKS_UP_PROVIDER } from "../../frameworks/nest.js";
import type { Call } from "../semantics/builtins.js";
import { isInferredFromArguments } from "../semantics/flow/results.js";
import { calleeOf, lastNameOf, withoutWrappers } from "../syntax/expressions.js";
import { type IndirectUses, withInstances } from "./indirect-uses.js";

export function mockedObjects(indirect: IndirectUses): void {
  const { index, workspace } = indirect.analysis;
  for (const call of index.calls) {
    const [first, second] = call.arguments ?? [];
    const callee = calleeOf(call);
    const isOfMember =
      second !== undefined && (known("spiesOnMember").test(callee) || known("stubsMember").test(callee));
    if (first && !second && known("mocksObject").test(callee))
      indirect.blockMocked(withInstances([indirect.realTypeOf(first)]), call);
    else if (ts.isCallExpression(call) && workspace.isInTest(call) && !isOfMember)
      indirect.blockMocked(typesMadeBy(indirect, call, callee), call);
  }
}

/** The types that a generic function makes a value of, from nothing but the type or its class. */
function typesMadeBy(indirect: IndirectUses, call: Call, callee: string): ts.Type[] {
  const { types, checker } = indirect.analysis;
  const classes = (call.arguments ?? []).map(withoutWrappers).flatMap((argument) => {
    const original = types.originalOf(argument);
    return original && original.flags & ts.SymbolFlags.Class ? checker.getDeclaredTypeOfSymbol(original) : [];
  });
  const isBare = !call.arguments?.length && ts.isIdentifier(call.expression);
  if (classes.length === 0 && !call.typeArguments && !isBare) return [];
  const declaration = types.calledBy(call);
  if (declaration && isPartialMaker(call, declaration)) return [];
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

/** `Mock.of<Store>({ load })` has the members that are written there and no others, as a cast would. */
function isPartialMaker(call: Call, declaration: ts.Node): boolean {
  const { fileName } = declaration.getSourceFile();
  return FRAMEWORKS.some(
    ({ dependency, makesPartial }) =>
      makesPartial?.test(lastNameOf(call.expression)) && fileName.includes(`/${dependency}/`),
  );
}

function isMemberOf(type: ts.Type): (declaration: ts.Declaration) => boolean {
  return (declaration) => type.getProperties().some(({ declarations }) => declarations?.includes(declaration));
}
