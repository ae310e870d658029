// serve(new Store()): a library calls the members that its parameter's type names, and an unknown one may call any.
import { ts } from "../../compiler.js";
import { isOwnCode } from "../../workspace/file-kinds.js";
import type { Analysis } from "../semantics/analysis.js";
import { type Call, isPlatformName } from "../semantics/builtins.js";
import { isUnresolvedImport } from "../semantics/unresolved.js";
import { dottedName, rootOf, withoutWrappers } from "../syntax/expressions.js";
import type { IndirectUses } from "./indirect-uses.js";

const TAKES_ONLY_DATA =
  /^(Object|JSON|Math|Array|Promise|Proxy|Reflect|String|Number|Boolean|Date|Map|Set|Buffer|console|\w*Error|\w+\d+Array)$/;

export function libraryCalls(indirect: IndirectUses): void {
  for (const call of indirect.analysis.index.calls) blockArguments(indirect, call);
}

function blockArguments(indirect: IndirectUses, call: Call): void {
  const { analysis } = indirect;
  const instances = call.arguments?.filter(mayBeInstance) ?? [];
  const origin = instances.length > 0 ? originOf(analysis, call.expression) : "own";
  if (origin === "own" || (origin === "library" && !mayCallMembers(analysis, call))) return;
  for (const argument of instances) {
    const type = indirect.realTypeOf(argument);
    if (indirect.ownMembersOf(type).length === 0) continue;
    if (origin === "unresolved") indirect.blockAll([type], "unresolved-import", argument);
    else indirect.link(type, analysis.checker.getContextualType(argument) ?? type);
  }
}

function mayBeInstance(argument: ts.Expression): boolean {
  const node = withoutWrappers(argument);
  return dottedName(node) !== undefined || ts.isCallOrNewExpression(node) || ts.isAwaitExpression(node);
}

function originOf(analysis: Analysis, callee: ts.Expression): "own" | "library" | "unresolved" {
  const root = rootOf(callee);
  const symbol = ts.isIdentifier(root) ? analysis.types.symbolOf(root) : undefined;
  if (!symbol) return "own";
  if (isUnresolvedImport(analysis, symbol)) return "unresolved";
  const declaration = analysis.types.original(symbol).declarations?.[0];
  return declaration && !isOwnCode(declaration) ? "library" : "own";
}

/** Whether any parameter is typed as an object with members. If none is, the arguments' types need not be computed. */
function mayCallMembers(analysis: Analysis, call: Call): boolean {
  const { types, checker } = analysis;
  const root = rootOf(call.expression);
  const takesOnlyData = ts.isIdentifier(root) && TAKES_ONLY_DATA.test(root.text) && isPlatformName(analysis, root);
  if (takesOnlyData || dottedName(call.expression) === undefined) return false;
  const type = types.of(call.expression);
  return (ts.isNewExpression(call) ? type.getConstructSignatures() : type.getCallSignatures())
    .flatMap((signature) => signature.parameters)
    .flatMap((parameter) => types.bounds(checker.getTypeOfSymbol(parameter)))
    .some((member) => member.flags & ts.TypeFlags.StructuredType && member.getProperties().length > 0);
}
