// Object.values(store), new Proxy(store, ...), Object.assign(store, ...): the language gets at members without a name.
import { once, unique } from "../../collections.js";
import { ts } from "../../compiler.js";
import { builtinCalls, type Call } from "../semantics/builtins.js";
import { originsOf, possibleTypesOf } from "../semantics/flow/origins.js";
import { isEquality, withoutWrappers, withWrappers } from "../syntax/expressions.js";
import { isOnPrototype } from "../syntax/members.js";
import { blockByKey, holdsOnlyData } from "./computed-keys.js";
import type { IndirectUses } from "./indirect-uses.js";

const READS_OWN_MEMBERS = /^Object\.(values|entries|getOwnPropertyDescriptors)$/;
const USES_A_KEY = /^(Reflect\.(get|set)|(Object|Reflect)\.(getOwnPropertyDescriptor|defineProperty))$/;
const READS_EVERY_MEMBER = /^(Reflect\.ownKeys|Object\.getOwnPropertyNames|(Object|Reflect)\.[gs]etPrototypeOf)$/;
const REPLACES_MEMBERS = /^Object\.(assign|defineProperties)$/;

export function reflection(indirect: IndirectUses): void {
  for (const [call, name] of builtinCalls(indirect.analysis)) {
    const [subject, ...rest] = call.arguments ?? [];
    if (!subject) continue;
    if (/^Proxy(\.revocable)?$/.test(name)) blockProxy(indirect, call, subject, rest[0]);
    else if (USES_A_KEY.test(name) && rest[0]) blockByKey(indirect, subject, rest[0]);
    else if (READS_EVERY_MEMBER.test(name) && !onlyRestoresOrCompares(call))
      indirect.blockAll(indirect.objectsAt(subject), "dynamic-access", call);
    else if (READS_OWN_MEMBERS.test(name) && !holdsOnlyData(indirect.analysis, subject))
      indirect.blockSome(indirect.objectsAt(subject), (it) => !isOnPrototype(it), "dynamic-access", call);
    else if (REPLACES_MEMBERS.test(name)) blockReplaced(indirect, call, subject, rest);
  }
}

/** `Object.setPrototypeOf(this, Failure.prototype)`, `Object.getPrototypeOf(x) === Object.prototype`. */
function onlyRestoresOrCompares(call: Call): boolean {
  if (isEquality(withWrappers(call).parent)) return true;
  const [subject, prototype] = call.arguments ?? [];
  return subject?.kind === ts.SyntaxKind.ThisKeyword && prototype !== undefined;
}

/** The handler answers for every member of whatever the proxy is used as. */
function blockProxy(indirect: IndirectUses, call: Call, target: ts.Expression, handler?: ts.Expression): void {
  const { types, checker } = indirect.analysis;
  const outer = withWrappers(call);
  const usedAs = [types.of(outer), checker.getContextualType(outer) ?? []].flat();
  indirect.blockAll([...indirect.objectsAt(target), ...usedAs], "dynamic-access", call);
  if (handler) indirect.blockAll([indirect.realTypeOf(handler)], "external-contract", call);
}

function blockReplaced(indirect: IndirectUses, call: Call, subject: ts.Expression, sources: ts.Expression[]): void {
  const { types } = indirect.analysis;
  const objects = indirect.objectsAt(subject);
  const replaced = once(() =>
    namesGivenBy(indirect, sources)?.flatMap((name) => objects.flatMap((type) => types.declarationsOf(type, name))),
  );
  indirect.blockSome(objects, (member) => replaced()?.includes(member) ?? true, "reassigned", call);
}

/** The names of the members that `Object.assign` copies from these sources, or undefined if any name is possible. */
function namesGivenBy(indirect: IndirectUses, sources: readonly ts.Expression[]): string[] | undefined {
  const { analysis } = indirect;
  const origins = sources.flatMap((source) => originsOf(analysis, withoutWrappers(source)));
  const mayHoldAnything = origins.some(
    ({ type, ending }) =>
      (ending === "lost" && analysis.types.isLoose(type)) || (ending !== "data" && type.getStringIndexType()),
  );
  if (mayHoldAnything) return undefined;
  const given = [...possibleTypesOf(analysis, origins), ...sources.map((source) => indirect.realTypeOf(source))];
  return unique(given.flatMap((type) => type.getProperties()).map(({ name }) => name));
}
