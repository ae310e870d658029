// What is known of a variable at one of its mentions: whether it has been initialised, and how it has been tested.
import { closureOf, memoize, memoizeWeakly } from "../../collections.js";
import { importsOf, ts } from "../../compiler.js";
import { contains, descendants, isMethodCall, isWritten } from "../syntax/expressions.js";
import { flowOwnerOf } from "../syntax/functions.js";
import { isMarked } from "../syntax/members.js";
import { Guards } from "./guards.js";
import { type Binding, blockScopeOf, isScopeReference } from "./references.js";
import type { Types } from "./types.js";
import { commonOutcome, testOf } from "./value-tests.js";

export function isBinding(node: ts.Node): node is Binding {
  return ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node);
}

/** The variable of a `catch`, or the parameter of a promise's rejection handler. */
export function isCaughtValue(types: Types, node: ts.Expression): boolean {
  const declaration = types.declarationOf(node);
  if (!declaration?.parent || ts.isCatchClause(declaration.parent)) return declaration?.parent !== undefined;
  const call = declaration.parent.parent;
  return (
    ts.isParameter(declaration) &&
    isMethodCall(call, /^(then|catch)$/) &&
    call.arguments[call.expression.name.text === "catch" ? 0 : 1] === declaration.parent
  );
}

const namesakesOf = memoizeWeakly((binding: Binding): ts.Identifier[] => {
  const { name } = binding;
  const scope =
    ts.getCombinedNodeFlags(binding) & ts.NodeFlags.BlockScoped ? blockScopeOf(binding) : flowOwnerOf(binding);
  if (!ts.isIdentifier(name) || binding.getSourceFile().isDeclarationFile) return [];
  return descendants(scope)
    .filter(ts.isIdentifier)
    .filter((node) => node.text === name.text && isScopeReference(node));
});

/** Like `localReferences`, for a caller that has no index of names. */
export function mentionsOf(types: Types, binding: Binding): ts.Identifier[] {
  return namesakesOf(binding).filter((name) => types.declarationOf(name) === binding);
}

/** `const user = users[id]; if (!user) return null; return user`: a test vouches for what the index cannot. */
export function testedAt(types: Types, binding: Binding, at: ts.Identifier): "truthy" | "present" | undefined {
  const mentions = mentionsOf(types, binding);
  const writes = mentions.filter(isWritten);
  const newGuards = (): Guards<true> => new Guards(types, [binding, ...writes], writes.length === 0);
  const [truthy, present] = [newGuards(), newGuards()];
  for (const test of mentions.flatMap((mention) => testOf(types, mention) ?? [])) {
    const whenAbsent = commonOutcome(test, ["null", "undefined"]);
    if (whenAbsent === undefined) continue;
    present.add(test.node, !whenAbsent, true);
    if (test.asks === "truthy") truthy.add(test.node, !whenAbsent, true);
  }
  return truthy.proves(true, at) ? "truthy" : present.proves(true, at) ? "present" : undefined;
}

/** Whether reading the name here cannot meet the temporal dead zone, or a global that is only declared. */
export function isInitialisedAt(types: Types, declared: ts.Declaration, at: ts.Node): boolean {
  const declaration = ts.isBindingElement(declared) ? ts.walkUpBindingElementsAndPatterns(declared) : declared;
  const file = at.getSourceFile();
  const isAmbient = ts.findAncestor(declaration, (node) => isMarked(node as ts.Declaration, "Ambient"));
  if (isAmbient || declaration.getSourceFile() !== file) return false;
  if (ts.isFunctionDeclaration(declaration)) return true;
  if (declaration.end > at.pos) return false;
  if (ts.isParameter(declaration) || ts.isCatchClause(declaration.parent)) return true;

  const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  if (ts.isIterationStatement(statement, false)) return contains(statement.statement, at);
  // A jump to a later `case` passes the declaration by.
  const scope = statement.parent;
  if (!contains(scope, at)) return false;
  const holder = ts.findAncestor(at, ({ parent }) => parent === scope);
  if (!holder || !ts.isFunctionDeclaration(holder)) return true;
  // A function declaration can be called before the statements above it have run.
  return !callsHoistedEarly(types, scope, declaration) && !(scope === file && isInImportCycle(types)(file));
}

function callsHoistedEarly(types: Types, scope: ts.Node, declaration: ts.Node): boolean {
  const { statements } = scope as ts.Block;
  const hoisted = new Map(statements.filter(ts.isFunctionDeclaration).map((fn) => [fn.name?.text, fn]));
  return statements
    .filter((statement) => statement.pos < declaration.end && !ts.isFunctionDeclaration(statement))
    .flatMap((statement) => descendants(statement))
    .filter(ts.isIdentifier)
    .some(
      (name) =>
        hoisted.has(name.text) && types.symbolOf(name)?.declarations?.some((one) => one === hoisted.get(name.text)),
    );
}

/** Whether a module that the file loads can call back into it before its own statements have run. */
export const isInImportCycle = memoizeWeakly(({ checker }: Types) => {
  const loadedBy = memoize((file: ts.SourceFile): ts.SourceFile[] =>
    importsOf(file)
      .filter(({ parent }) => parent && !(ts.isImportDeclaration(parent) && parent.importClause?.isTypeOnly))
      .flatMap((specifier) => checker.getSymbolAtLocation(specifier)?.declarations ?? [])
      .filter(ts.isSourceFile)
      .filter(({ isDeclarationFile }) => !isDeclarationFile),
  );
  return memoize((file: ts.SourceFile): boolean => closureOf(loadedBy(file), loadedBy).has(file));
});
