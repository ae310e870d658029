// The steps that every transform of a signature takes: find candidates, take each one's family whole, or skip it.
import type { Family } from "../analysis/families/families.js";
import type { Stub } from "../analysis/families/stubs/settings.js";
import type { Use } from "../analysis/families/uses.js";
import { type Implementation, holderOf, nameOf } from "../analysis/syntax/functions.js";
import { isMember } from "../analysis/syntax/members.js";
import { append, remember } from "../collections.js";
import type { ts } from "../compiler.js";
import { type Blocker, blocked, isBlocker } from "../vocabulary/blocker.js";
import type { Change, Skip } from "../vocabulary/change.js";
import type { FilePlan } from "./file-plan.js";
import type { Survey } from "./transform.js";

export interface Converted<Shape> extends Change {
  readonly family: Family;
  /** What the transform has learned of the family's result. */
  readonly shape: Shape;
}

export interface SignatureRules<Shape> {
  readonly transform: string;
  isCandidate(fn: Implementation): boolean;
  /** Whether a signature with no body makes sites of its implementations, where none is a candidate itself. */
  isCandidateContract?(signature: ts.SignatureDeclaration): boolean;
  /** Undefined means that the family is no site at all, and is not reported. */
  shapeOf(family: Family, sites: readonly Implementation[]): Shape | Blocker | undefined;
  /** Whether it rewrites what tests answer in a family's place. Otherwise a stub blocks the family. */
  readonly followsStubs?: boolean;
  /** Whether a family that is blocked is still worth reporting. */
  isWanted?(family: Family): boolean;
}

/** The accepted families' parts within one file. */
export interface Share<Shape> {
  readonly change: Converted<Shape>;
  readonly signatures: ts.SignatureDeclaration[];
  readonly uses: Use[];
  readonly stubs: Stub[];
}

export class SignatureChanges<Shape extends object> {
  readonly changes: Converted<Shape>[] = [];
  readonly skips: Skip[] = [];
  private readonly shares = new Map<ts.SourceFile, Share<Shape>[]>();

  constructor(survey: Survey, rules: SignatureRules<Shape>) {
    for (const [family, sites] of sitesByFamily(survey, rules)) {
      const [stub] = rules.followsStubs ? [] : family.stubs;
      const blocker = family.blocker ?? (stub && blocked("mocked", stub.node));
      const outcome = rules.isWanted?.(family) === false ? undefined : (blocker ?? rules.shapeOf(family, sites));
      const holder = sites[0] && holderOf(sites[0]);
      if (isBlocker(outcome)) this.skips.push(...sites.map((site) => ({ site, blocker: outcome })));
      else if (outcome) this.add(rules.transform, (holder && nameOf(holder)) ?? "default", family, sites, outcome);
    }
  }

  acceptedIn(plan: FilePlan): Share<Shape>[] {
    return (this.shares.get(plan.file) ?? []).filter(({ change }) => plan.accepts(change));
  }

  private add(transform: string, name: string, family: Family, sites: readonly ts.Node[], shape: Shape): void {
    const files = new Set<ts.SourceFile>();
    const change: Converted<Shape> = { transform, name, sites, files, isLocal: false, family, shape };
    const shares = new Map<ts.SourceFile, Share<Shape>>();
    const shareAt = (node: ts.Node): Share<Shape> =>
      remember(shares, node.getSourceFile(), () => ({ change, signatures: [], uses: [], stubs: [] }));
    for (const signature of family.signatures) shareAt(signature).signatures.push(signature);
    for (const use of family.uses) shareAt(use.node).uses.push(use);
    for (const stub of family.stubs) shareAt(stub.node).stubs.push(stub);
    for (const [file, share] of shares) {
      files.add(file);
      append(this.shares, file, share);
    }
    this.changes.push(change);
  }
}

function sitesByFamily<Shape>(survey: Survey, rules: SignatureRules<Shape>): Map<Family, Implementation[]> {
  const named = survey.index.functions.flatMap((fn) => {
    const holder = holderOf(fn);
    return holder && survey.isSubject(fn) ? [{ fn, holder }] : [];
  });
  const candidates = named.filter(({ fn }) => rules.isCandidate(fn));
  const implemented = new Set(named.flatMap(({ holder }) => (isMember(holder) ? nameOf(holder) : [])));
  const contracts = survey.index.contracts.filter(
    ({ holder, signature }) => implemented.has(nameOf(holder)) && rules.isCandidateContract?.(signature),
  );
  const families = survey.families.of(
    [...candidates, ...contracts].map(({ holder }) => holder),
    rules.isWanted !== undefined,
  );
  const sites = new Map<Family, Implementation[]>();
  for (const [at, family] of families.entries()) {
    const fn = candidates[at]?.fn;
    if (family && fn) append(sites, family, fn);
    else if (family && !sites.has(family)) sites.set(family, family.implementations.filter(survey.isSubject));
  }
  return new Map([...sites].filter(([, found]) => found.length > 0));
}
