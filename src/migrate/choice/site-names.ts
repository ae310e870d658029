// Which sites a name selects, and which name selects a site alone.
import { holderOf } from "../../analysis/syntax/functions.js";
import { append, remember, unique } from "../../collections.js";
import { ts } from "../../compiler.js";
import type { Proposal, Survey } from "../../plan/transform.js";
import type { Place } from "../../vocabulary/blocker.js";
import { keyOf } from "../migration.js";
import { siteOf } from "../sites.js";
import { spellingsOf } from "./spellings.js";

/** Sites that are chosen together: a statement, or the functions of a family. */
export interface SiteGroup {
  readonly transform: string;
  readonly sites: ts.Node[];
}

export class SiteNames {
  private readonly byName = new Map<string, SiteGroup[]>();
  private readonly selectors = new Map<string, string>();

  constructor(survey: Survey, proposals: ReadonlyMap<string, Proposal>) {
    const { cwd } = survey.workspace;
    const subjects = [...proposals].flatMap(([transform, proposal]) => subjectsOf(survey, transform, proposal));
    const spelled = subjects.map(({ members, ...subject }) => {
      const names = unique(members.flatMap((node) => spellingsOf(node, subject.transform, cwd)));
      for (const name of names) append(this.byName, name, subject);
      return { ...subject, names };
    });
    // A name with no path may select more in another run. With `throws`, so may one with no transform, because
    // `--pick` lets failures travel through more functions.
    const tooGeneral = proposals.has("throws") ? 2 : 1;
    for (const { transform, sites, names } of spelled) {
      const selector = names.slice(tooGeneral).find((name) => this.named(name).length === 1);
      for (const site of sites) if (selector) this.selectors.set(`${transform} ${keyOf(siteOf(site))}`, selector);
    }
  }

  named(name: string): readonly SiteGroup[] {
    return this.byName.get(name) ?? [];
  }

  all(): Iterable<string> {
    return this.byName.keys();
  }

  selectorOf(transform: string, site: Place): string | undefined {
    return this.selectors.get(`${transform} ${keyOf(site)}`);
  }
}

/** `members` are the nodes that lend it their names: its sites, and such declarations as an interface's method. */
function subjectsOf(survey: Survey, transform: string, proposal: Proposal): (SiteGroup & { members: ts.Node[] })[] {
  const familyOf = (site: ts.Node): readonly ts.Node[] | undefined => {
    const holder = ts.isFunctionLike(site) ? holderOf(site) : undefined;
    return holder && survey.families.of([holder], false)[0]?.signatures;
  };
  const groups = new Map<object, { sites: ts.Node[]; relatives: ts.Node[] }>();
  const add = (key: object, site: ts.Node): void => {
    const isNamed = (node: ts.Node): boolean => ts.isFunctionLike(node) && holderOf(node) !== undefined;
    remember(groups, key, () => ({ sites: [], relatives: familyOf(site)?.filter(isNamed) ?? [] })).sites.push(site);
  };
  for (const change of proposal.changes) for (const site of change.sites) add(change, site);
  for (const { site } of proposal.skips) add(familyOf(site) ?? site, site);
  return [...groups.values()].map(({ sites, relatives }) => ({
    transform,
    sites,
    members: unique([...sites, ...relatives]),
  }));
}
