import { createHash } from "node:crypto";
import type { Analysis } from "../analysis/semantics/analysis.js";
import { returnsNullable } from "../analysis/semantics/nullability.js";
import { looksLikePair } from "../analysis/semantics/pair-types.js";
import { statedAbsences } from "../analysis/semantics/types.js";
import {
  branchesOf,
  isAbsentTypeNode,
  isImplementation,
  isOverload,
  promisedTypeNode,
  qualifiedName,
  returnedExpressions,
  unionMembers,
} from "../analysis/syntax/functions.js";
import type { RuleName } from "../choices.js";
import { ts } from "../compiler.js";
import { placeAt } from "../vocabulary/blocker.js";
import { ignoredAncestor } from "../workspace/file-kinds.js";
import { isWrittenHere, ownerOf } from "./contracts.js";
import { isAvoidableNull, isBridge } from "./null-literals.js";
import type { Finding } from "./outcome.js";

/** A place that breaks a rule. `content` is the code that its hash is made of. */
interface Hit {
  readonly rule: RuleName;
  readonly node: ts.Node;
  readonly shown: ts.Node;
  readonly content: readonly ts.Node[];
  readonly message: string;
  readonly isMigratable: boolean;
}

/** With `typedOnly`, just the findings that a change to another file can bring about. */
export function findingsIn(
  analysis: Analysis,
  file: ts.SourceFile,
  rules: readonly RuleName[],
  typedOnly = false,
): Finding[] {
  const hits: Hit[] = [];
  const has = (rule: RuleName): boolean => rules.includes(rule);
  const visit = (node: ts.Node): void => {
    if (node.kind === ts.SyntaxKind.Identifier) return;
    if (ts.isFunctionLike(node) && !(typedOnly && isSpelledNullable(node)))
      hits.push(...signatureHits(analysis, node, has));
    else if (!typedOnly)
      hits.push(
        ...(node.kind === ts.SyntaxKind.NullKeyword || ts.isTryStatement(node)
          ? statementHits(analysis, node, has)
          : []),
      );
    ts.forEachChild(node, visit);
  };
  visit(file);

  const counts = new Map<string, number>();
  return hits
    .filter(({ node }) => !ignoredAncestor(node))
    .map((hit) => {
      const scope = qualifiedName(hit.node);
      const ordinal = (counts.get(hit.rule + scope) ?? 0) + 1;
      counts.set(hit.rule + scope, ordinal);
      return {
        ...located(file, hit.shown),
        rule: hit.rule,
        scope,
        hash: hashOf(hit.content),
        ordinal,
        message: hit.message,
        isMigratable: hit.isMigratable,
      };
    });
}

function isSpelledNullable({ type }: ts.SignatureDeclaration): boolean {
  return type !== undefined && unionMembers(promisedTypeNode(type) ?? type).some(isAbsentTypeNode);
}

function signatureHits(
  analysis: Analysis,
  signature: ts.SignatureDeclaration,
  has: (rule: RuleName) => boolean,
): Hit[] {
  const { types } = analysis;
  const owner = ownerOf(signature);
  if (!owner) return [];
  const hit = (rule: RuleName, what: string): Hit => ({
    rule,
    node: signature,
    shown: owner.name ?? signature.getFirstToken() ?? signature,
    content: [...signature.parameters, ...(signature.type ? [signature.type] : [])],
    message: `${qualifiedName(signature) || "This function"} ${what}.`,
    isMigratable:
      !ts.isTypeAliasDeclaration(owner) &&
      !isOverload(signature) &&
      !(ts.isGetAccessor(owner) && ts.isObjectLiteralExpression(owner.parent)),
  });

  const isNullable = (candidate: ts.SignatureDeclaration): boolean => returnsNullable(types, candidate);
  if (
    has("nullable-return") &&
    isNullable(signature) &&
    !onlyBridges(analysis, signature) &&
    isWrittenHere(analysis, signature, isNullable)
  ) {
    return [hit("nullable-return", `can return ${statedAbsences(types.resultOf(signature)).join(" or ")}`)];
  }
  const isPair = (candidate: ts.SignatureDeclaration): boolean => looksLikePair(types, types.resultOf(candidate));
  return has("tuple-return") && isPair(signature) && isWrittenHere(analysis, signature, isPair)
    ? [hit("tuple-return", "returns its error in a pair")]
    : [];
}

/** An adapter that hands an Option to code that needs a nullable. */
function onlyBridges(analysis: Analysis, signature: ts.SignatureDeclaration): boolean {
  const values = isImplementation(signature) ? returnedExpressions(signature).flatMap(branchesOf) : [];
  return values.length > 0 && values.every((value) => isBridge(analysis, value));
}

function statementHits(analysis: Analysis, node: ts.Node, has: (rule: RuleName) => boolean): Hit[] {
  if (ts.isTryStatement(node)) {
    const shown = node.getFirstToken() ?? node;
    return has("try-catch") && node.catchClause
      ? [
          {
            rule: "try-catch",
            node,
            shown,
            content: [node.tryBlock],
            message: "try/catch hides a failure from the types.",
            isMigratable: true,
          },
        ]
      : [];
  }
  if (!has("null-literal") || !ts.isExpression(node) || !isAvoidableNull(analysis, node, has("nullable-return")))
    return [];
  const context = ts.findAncestor(node.parent, (at) => !ts.isParenthesizedExpression(at)) ?? node;
  return [
    { rule: "null-literal", node, shown: node, content: [context], message: "A null literal.", isMigratable: false },
  ];
}

/** Names and values only, so that quotes, semicolons, parentheses, commas and comments make no difference. */
function hashOf(nodes: readonly ts.Node[]): string {
  const words: string[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isMemberName(node) || ts.isLiteralExpression(node)) words.push(node.text);
    else if (ts.isToken(node)) words.push(ts.tokenToString(node.kind) ?? "");
    ts.forEachChild(node, visit);
  };
  nodes.forEach(visit);
  return createHash("sha256").update(words.join(" ")).digest("hex").slice(0, 8);
}

function located(
  file: ts.SourceFile,
  node: ts.Node,
): Pick<Finding, "file" | "line" | "column" | "endLine" | "endColumn" | "frame"> {
  const [start, end] = [placeAt(file, node.getStart()), placeAt(file, node.end)];
  const starts = file.getLineStarts();
  const firstLine = Math.max(1, start.line - 1);
  const lines = file.text
    .slice(starts[firstLine - 1], starts[start.line + 1])
    .replace(/\r?\n$/, "")
    .split(/\r\n|[\r\n\u2028\u2029]/);
  return {
    ...start,
    endLine: end.line,
    endColumn: end.column,
    frame: { firstLine, lines: lines.map((line) => line.slice(0, 300)) },
  };
}
