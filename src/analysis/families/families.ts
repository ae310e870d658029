// A family is a function, every declaration that it shares a contract with, and all their uses. It changes as one.
import { firstOf } from "../../collections.js";
import { ts } from "../../compiler.js";
import { blocked, type Blocker, isBlocker } from "../../vocabulary/blocker.js";
import { isOwnCode } from "../../workspace/file-kinds.js";
import { editBlocker, type Policy } from "../hazards/policy.js";
import type { Analysis } from "../semantics/analysis.js";
import { callSignaturesOf } from "../semantics/types.js";
import { type Implementation, isImplementation, isInlineFunction } from "../syntax/functions.js";
import { isMember } from "../syntax/members.js";
import { Connections } from "./connections.js";
import { missingCaller } from "./known-callers.js";
import { stubsOf } from "./stubs/index.js";
import type { Mock } from "./stubs/mocks.js";
import type { FailingStub, Stub } from "./stubs/settings.js";
import type { Use } from "./uses.js";

export interface Family {
  readonly declarations: ReadonlySet<ts.NamedDeclaration>;
  /** Everything that states or infers the return type, with or without a body. */
  readonly signatures: readonly ts.SignatureDeclaration[];
  readonly implementations: readonly Implementation[];
  readonly uses: readonly Use[];
  /** What tests answer in its place. A stub with a body is among the signatures too. */
  readonly stubs: readonly Stub[];
  readonly failingStubs: readonly FailingStub[];
  readonly blocker: Blocker | undefined;
}

/** A blocked family is not gathered beyond this size. A name such as `onError` can tie a thousand declarations. */
const LARGEST_BLOCKED = 64;

export class Families {
  private readonly connections: Connections;
  private readonly known = new Map<ts.Node, Family>();
  /** Families that were found blocked before all of them was gathered. */
  private readonly unfinished = new Map<ts.Node, Family>();

  constructor(
    private readonly analysis: Analysis,
    private readonly policy: Policy,
  ) {
    this.connections = new Connections(analysis, policy);
  }

  /** The families of these declarations. Unless `needsWhole`, one that is blocked may lack members and uses. */
  of(holders: readonly ts.NamedDeclaration[], needsWhole: boolean): (Family | undefined)[] {
    const found = (holder: ts.Node): Family | undefined =>
      this.known.get(holder) ?? (needsWhole ? undefined : this.unfinished.get(holder));
    for (const holder of holders) if (!found(holder)) this.gather(holder, needsWhole);
    return holders.map(found);
  }

  private gather(holder: ts.NamedDeclaration, needsWhole: boolean): void {
    const declarations = new Set([holder]);
    const signatures: ts.SignatureDeclaration[] = [];
    const uses = new Map<ts.Node, Use>();
    const mocks = new Map<ts.Node, Mock>();
    const blockers: Blocker[] = [];
    const absorbed = new Set<Family>();
    let ruledOut: Blocker | undefined;
    let isFinished = true;
    // A blocked interface member is still followed to its implementations, since the skips are reported there.
    const isHopeless = (): boolean =>
      declarations.size > LARGEST_BLOCKED
        ? (ruledOut ?? blockers[0]) !== undefined
        : declarations.size === 1 &&
          ruledOut !== undefined &&
          (isImplementation(holder) || ts.isVariableDeclaration(holder));
    for (const declaration of declarations) {
      if (!isOwnCode(declaration)) {
        ruledOut ??= blocked("external-contract", declaration);
        continue;
      }
      ruledOut ??= this.policy.blockerOf(declaration);
      isFinished = needsWhole || !isHopeless() || [...declarations].some((one) => this.isUnblocked(one));
      if (!isFinished) break;
      // `a` may lead to `b` where `b` does not lead to `a`, so a family that was gathered earlier is merged into this one.
      const earlier = this.known.get(declaration) ?? this.unfinished.get(declaration);
      if (earlier && !absorbed.has(earlier)) {
        absorbed.add(earlier);
        for (const relative of earlier.declarations) declarations.add(relative);
      }
      for (const finding of this.connections.of(declaration, signatures)) {
        if (isBlocker(finding)) blockers.push(finding);
        else if (finding?.kind === "alias") declarations.add(finding.declaration);
        else if (finding?.kind === "mock") mocks.set(finding.node, finding);
        else if (finding) uses.set(finding.node, finding);
      }
    }

    const answers = stubsOf(this.analysis, [...mocks.values()], declarations);
    const { stubs = [], failingStubs = [] } = isBlocker(answers) ? {} : answers;
    if (isBlocker(answers)) blockers.push(answers);
    for (const { kind, node } of stubs) if (kind === "implementation" && isInlineFunction(node)) signatures.push(node);

    const signed = new Set<ts.Node>(signatures);
    const blocker =
      ruledOut ??
      accessorMismatch([...declarations]) ??
      blockers[0] ??
      this.looseLookalike(declarations) ??
      firstOf(uses.values(), ({ node }) => editBlocker(this.analysis, node) ?? this.retypedCall(node, signed)) ??
      missingCaller(this.connections, [...declarations], signed, [...uses.keys()]);
    const family = {
      declarations,
      signatures,
      implementations: signatures.filter(isImplementation),
      uses: [...uses.values()],
      stubs,
      failingStubs,
      blocker,
    };
    for (const declaration of declarations) (isFinished ? this.known : this.unfinished).set(declaration, family);
  }

  private isUnblocked(declaration: ts.Node): boolean {
    const family = this.known.get(declaration);
    return family !== undefined && !family.blocker;
  }

  private looseLookalike(declarations: ReadonlySet<ts.NamedDeclaration>): Blocker | undefined {
    const lookalikes = [...declarations]
      .filter(isMember)
      .flatMap((member) => this.connections.looseLookalikesOf(member));
    const outsider = lookalikes.find((lookalike) => !declarations.has(lookalike));
    return outsider && blocked("structural-twin", outsider);
  }

  /** A mapped type can keep a member's declaration and still give it another signature. */
  private retypedCall(node: ts.Expression, signatures: ReadonlySet<ts.Node>): Blocker | undefined {
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return undefined;
    const { types, checker } = this.analysis;
    const { expression: object, name } = node.expression;
    const symbol = types.propertyOf(checker.getNonNullableType(types.of(object)), name.text);
    if (!symbol || !(symbol.flags & ts.SymbolFlags.Transient) || /^(call|apply)$/.test(symbol.name)) return undefined;
    const called = callSignaturesOf(checker.getTypeOfSymbol(symbol));
    return called.some(({ declaration }) => declaration && signatures.has(declaration))
      ? undefined
      : blocked("type-query", node.expression);
  }
}

function accessorMismatch(declarations: readonly ts.Node[]): Blocker | undefined {
  if (!declarations.some(ts.isGetAccessor)) return undefined;
  const other = declarations.find(
    (declaration) => !ts.isGetAccessor(declaration) || ts.isObjectLiteralExpression(declaration.parent),
  );
  return other && blocked("property-contract", other);
}
