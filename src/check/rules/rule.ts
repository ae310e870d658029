import { isOverload, qualifiedName } from "../../analysis/syntax/functions.js";
import type { RuleName } from "../../choices.js";
import { ts } from "../../compiler.js";
import type { Facts } from "../facts.js";
import type { Mend } from "../mends/mend.js";
import type { Wrappers } from "../wrappers/wrappers.js";

export interface RuleContext extends Facts {
  /** The rules that are switched on. */
  readonly rules: readonly RuleName[];
  /** The error classes that count as expected failures, in place of the default. */
  readonly expectedErrors?: readonly string[] | undefined;
  readonly wrappers: Wrappers;
}

/** A place that breaks a rule. */
export interface Hit {
  readonly node: ts.Node;
  /** The part to underline. */
  readonly shown: ts.Node;
  /** The code from which its hash in the baseline is made. */
  readonly content: readonly ts.Node[];
  readonly message: string;
  readonly isMigratable: boolean;
  /** The suggestions, made only when ESLint asks. */
  mends?(): readonly Mend[];
}

export interface Rule {
  /** The nodes that it is asked about. */
  readonly kinds: readonly ts.SyntaxKind[];
  /** It finds bugs rather than a style, so it also reads tests, and the markup and JavaScript of components. */
  readonly readsTests: boolean;
  /** Whether a change to another file can bring about a finding here. */
  dependsOnOtherFiles(node: ts.Node): boolean;
  hitsAt(node: ts.Node, context: RuleContext): readonly Hit[];
}

const { SyntaxKind } = ts;

/** The nodes that the rules about a function's result are asked about. */
export const SIGNATURE_KINDS: readonly ts.SyntaxKind[] = [
  SyntaxKind.FunctionDeclaration,
  SyntaxKind.FunctionExpression,
  SyntaxKind.ArrowFunction,
  SyntaxKind.MethodDeclaration,
  SyntaxKind.MethodSignature,
  SyntaxKind.GetAccessor,
  SyntaxKind.FunctionType,
];

export function signatureHit(signature: ts.SignatureDeclaration, owner: ts.NamedDeclaration, what: string): Hit {
  return {
    node: signature,
    shown: owner.name ?? signature.getFirstToken() ?? signature,
    content: [...signature.parameters, ...(signature.type ? [signature.type] : [])],
    message: `${qualifiedName(signature) || "This function"} ${what}.`,
    isMigratable:
      !ts.isTypeAliasDeclaration(owner) &&
      !isOverload(signature) &&
      !(ts.isGetAccessor(owner) && ts.isObjectLiteralExpression(owner.parent)),
  };
}
