// Calls that get at an object's members: reflection, mocks, and functions from outside the project.
import { ts } from "../../compiler.js";
import { isOwnCode } from "../../workspace/workspace.js";
import type { Analysis } from "../semantics/analysis.js";
import { isUnresolvedImport } from "../semantics/unresolved.js";
import { dottedName, rootOf, withWrappers, withoutWrappers } from "../syntax/expressions.js";
import { isOnPrototype } from "../syntax/members.js";
import type { IndirectUses } from "./indirect-uses.js";
import { blockImported, blockMocked } from "./whole-modules.js";

type Call = ts.CallExpression | ts.NewExpression;

const READS_OWN_MEMBERS = /^Object\.(values|entries|getOwnPropertyDescriptors?)$/;
const READS_EVERY_MEMBER = /^(Reflect\.(get|set|ownKeys)|Object\.(getOwnPropertyNames|getPrototypeOf))$/;
const REPLACES_MEMBERS = /^Object\.(assign|defineProperties)$/;
const TAKES_ONLY_DATA =
  /^(Object|JSON|Math|Array|Promise|String|Number|Boolean|Date|Map|Set|Buffer|console|\w*Error|\w+\d+Array)\b/;
const MOCKS_MODULE =
  /^(vi|vitest|jest|mock|t\.mock)\.(mock|doMock|unstable_mockModule|setMock|module|importMock|createMockFromModule)$/;
const MOCKS_OBJECT = /^(vi\.mockObject|sinon\.(stub|mock|createStubInstance)|mock|mockDeep|createMock)$/;

export function reflectiveCalls(indirect: IndirectUses): void {
  for (const call of indirect.analysis.index.calls) blockByCall(indirect, call);
}

function blockByCall(indirect: IndirectUses, call: Call): void {
  const [first, ...rest] = call.arguments ?? [];
  if (!first) return;
  const callee = dottedName(call.expression) ?? "";
  const subject = (): ts.Type => indirect.realTypeOf(first);
  if (call.expression.kind === ts.SyntaxKind.ImportKeyword || callee === "require")
    return blockImported(indirect, call, first);
  if (MOCKS_MODULE.test(callee)) return blockMocked(indirect, first);
  if (MOCKS_OBJECT.test(callee) && rest.length === 0) return indirect.blockAll(subject(), "mocked", call);
  if (callee === "Proxy") return blockProxy(indirect, call, first, rest[0]);
  if (READS_EVERY_MEMBER.test(callee)) return indirect.blockAll(subject(), "dynamic-access", call);
  if (READS_OWN_MEMBERS.test(callee)) {
    const enumerable = indirect.ownMembersOf(subject()).filter((member) => !isOnPrototype(member));
    return indirect.block(enumerable, "dynamic-access", call);
  }
  if (REPLACES_MEMBERS.test(callee)) {
    const replaced = rest.flatMap((source) => indirect.realTypeOf(source).getProperties()).map(({ name }) => name);
    return indirect.blockNamed(subject(), replaced, "reassigned", call);
  }
  blockArguments(indirect, call, callee);
}

/** The handler answers for every member of whatever the proxy is used as. */
function blockProxy(
  indirect: IndirectUses,
  call: Call,
  target: ts.Expression,
  handler: ts.Expression | undefined,
): void {
  const { types, checker } = indirect.analysis;
  const outer = withWrappers(call);
  for (const type of [indirect.realTypeOf(target), types.of(outer), checker.getContextualType(outer)]) {
    if (type) indirect.blockAll(type, "dynamic-access", call);
  }
  if (handler) indirect.blockAll(indirect.realTypeOf(handler), "external-contract", call);
}

function blockArguments(indirect: IndirectUses, call: Call, callee: string): void {
  const { analysis } = indirect;
  const instances = call.arguments?.filter(mayBeInstance) ?? [];
  const origin = instances.length > 0 ? originOf(analysis, call.expression) : "own";
  if (origin === "own" || (origin === "library" && !mayCallMembers(analysis, call, callee))) return;
  for (const argument of instances) {
    const type = indirect.realTypeOf(argument);
    if (indirect.ownMembersOf(type).length === 0) continue;
    if (origin === "unresolved") indirect.blockAll(type, "unresolved-import", argument);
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
  return declaration && !isOwnCode(declaration.getSourceFile()) ? "library" : "own";
}

/** Whether some parameter's type names a member at all. That is cheaper to learn than the arguments' types. */
function mayCallMembers({ types, checker }: Analysis, call: Call, callee: string): boolean {
  if (callee === "" || TAKES_ONLY_DATA.test(callee)) return false;
  const type = types.of(call.expression);
  return (ts.isNewExpression(call) ? type.getConstructSignatures() : type.getCallSignatures())
    .flatMap((signature) => signature.parameters)
    .flatMap((parameter) => types.bounds(checker.getTypeOfSymbol(parameter)))
    .some((member) => member.flags & ts.TypeFlags.StructuredType && member.getProperties().length > 0);
}
