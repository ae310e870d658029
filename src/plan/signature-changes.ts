// The steps that every transform of a signature takes: find candidates, take each one's family whole, or skip it.
import type { Family } from "../analysis/families.js";
import { type Implementation, holderOf, nameOf } from "../analysis/functions.js";
import type { Use } from "../analysis/uses.js";
import { append, groupBy, remember } from "../collections.js";
import type { ts } from "../compiler.js";
import { type Blocker, isBlocker } from "./blocker.js";
import type { FilePlan } from "./file-plan.js";
import type { Change, Skip, Survey } from "./transform.js";

export interface Converted<Facts> extends Change {
  readonly family: Family;
  readonly facts: Facts;
}

export interface SignatureRules<Facts> {
  readonly transform: string;
  isCandidate(fn: Implementation): boolean;
  /** Undefined means that the family is no site at all, and is not reported. */
  study(family: Family, sites: readonly Implementation[]): Facts | Blocker | undefined;
  /** Whether a family that is blocked is still worth reporting. */
  isWanted?(family: Family): boolean;
}

/** The accepted families' parts within one file. */
export interface Share<Facts> {
  readonly change: Converted<Facts>;
  readonly signatures: ts.SignatureDeclaration[];
  readonly uses: Use[];
}

export class SignatureChanges<Facts extends object> {
  readonly changes: Converted<Facts>[] = [];
  readonly skips: Skip[] = [];
  private readonly shares = new Map<ts.SourceFile, Share<Facts>[]>();

  constructor(survey: Survey, rules: SignatureRules<Facts>) {
    const candidates = survey.index.functions.flatMap((fn) => {
      const holder = holderOf(fn);
      return holder && survey.isSubject(fn) && rules.isCandidate(fn) ? [{ fn, holder }] : [];
    });
    const families = survey.families.of(candidates.map(({ holder }) => holder));
    for (const [family, members] of groupBy(
      candidates.map((candidate, at) => ({ ...candidate, family: families[at] })),
      (member) => member.family,
    )) {
      if (!family) continue;
      const sites = members.map(({ fn }) => fn);
      const outcome = rules.isWanted?.(family) === false ? undefined : (family.blocker ?? rules.study(family, sites));
      if (isBlocker(outcome)) this.skips.push(...sites.map((site) => ({ site, blocker: outcome })));
      else if (outcome)
        this.add(rules.transform, (members[0] && nameOf(members[0].holder)) ?? "default", family, sites, outcome);
    }
  }

  acceptedIn(plan: FilePlan): Share<Facts>[] {
    return (this.shares.get(plan.file) ?? []).filter(({ change }) => plan.accepts(change));
  }

  private add(transform: string, name: string, family: Family, sites: readonly ts.Node[], facts: Facts): void {
    const files = new Set<ts.SourceFile>();
    const change: Converted<Facts> = { transform, name, sites, files, isLocal: false, family, facts };
    const shares = new Map<ts.SourceFile, Share<Facts>>();
    const shareAt = (node: ts.Node): Share<Facts> =>
      remember(shares, node.getSourceFile(), () => ({ change, signatures: [], uses: [] }));
    for (const signature of family.signatures) shareAt(signature).signatures.push(signature);
    for (const use of family.uses) shareAt(use.node).uses.push(use);
    for (const [file, share] of shares) {
      files.add(file);
      append(this.shares, file, share);
    }
    this.changes.push(change);
  }
}
