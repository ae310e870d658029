// `--pick` and `--except`: which of the proposed changes the user wants.
import { memoize, once } from "../../collections.js";
import type { ts } from "../../compiler.js";
import { UserError, type Warn } from "../../errors.js";
import { nearest } from "../../nearest.js";
import type { Proposal, Survey } from "../../plan/transform.js";
import { blocked, type Blocker } from "../../vocabulary/blocker.js";
import type { Change } from "../../vocabulary/change.js";
import type { MigrateRequest } from "../request.js";
import { blockedAs } from "../sites.js";
import type { SiteNames } from "./site-names.js";
import { normalised, spellingsOf } from "./spellings.js";

export interface Choice {
  /** In these, a skipped site that is not wanted has the reason `not-chosen`. */
  readonly proposals: ReadonlyMap<string, Proposal>;
  /** Treated as if they had never been proposed. */
  readonly unpicked: ReadonlyMap<Change, Blocker>;
  /** Left out only after the gains are counted, so that the other changes are those of a whole run. */
  readonly excepted: ReadonlyMap<Change, Blocker>;
}

interface GivenName {
  readonly origin: "--pick" | "--except" | '"except" in the config';
  readonly text: string;
  readonly name: string;
}

function givenNames({ cwd, pick = [], except = [], configuredExcept = [], ignoreBase }: MigrateRequest): GivenName[] {
  const from = (origin: GivenName["origin"], texts: readonly string[], folder: string): GivenName[] =>
    texts.map((text) => ({ origin, text, name: normalised(text, folder, cwd) }));
  return [
    ...from("--pick", pick, cwd),
    ...from("--except", except, cwd),
    ...from('"except" in the config', configuredExcept, ignoreBase),
  ];
}

export function choiceOf(request: MigrateRequest, proposals: Choice["proposals"], names: () => SiteNames): Choice {
  const given = givenNames(request);
  const selection = (isWanted: (name: GivenName) => boolean): ((transform: string, site: ts.Node) => boolean) => {
    const subjects = given.filter(isWanted).flatMap(({ name }) => names().named(name));
    const sitesOf = memoize(
      (transform: string) => new Set(subjects.flatMap((it) => (it.transform === transform ? it.sites : []))),
    );
    return (transform, site) => sitesOf(transform).has(site);
  };
  const isPicked = request.pick ? selection(({ origin }) => origin === "--pick") : (): boolean => true;
  const isExcepted = selection(({ origin }) => origin !== "--pick");

  const leftOut = (isOut: typeof isExcepted): Map<Change, Blocker> => {
    const changes = [...proposals].flatMap(([name, { changes }]) =>
      changes.filter(({ sites: [site] }) => site && isOut(name, site)),
    );
    return blockedAs("not-chosen", changes);
  };
  const withChosenSkips = (transform: string, proposal: Proposal): Proposal => ({
    ...proposal,
    skips: proposal.skips.map(({ site, blocker }) => ({
      site,
      blocker: isPicked(transform, site) && !isExcepted(transform, site) ? blocker : blocked("not-chosen", site),
    })),
  });
  return {
    proposals: new Map([...proposals].map(([name, proposal]) => [name, withChosenSkips(name, proposal)])),
    unpicked: leftOut((transform, site) => !isPicked(transform, site)),
    excepted: leftOut(isExcepted),
  };
}

interface Namespace {
  readonly survey: Survey;
  readonly names: () => SiteNames;
  /** All of them, also those that do not run. */
  readonly transforms: readonly string[];
  /** Whether the run reads every package. If not, the config may name a function that was not read. */
  readonly isWhole: boolean;
}

/** Refuses a name that nothing has. That of a function with nothing to convert, or converted already, is no mistake. */
export function expectKnownNames(request: MigrateRequest, space: Namespace, warn: Warn): void {
  const { survey, names, transforms, isWhole } = space;
  const known = once(() => {
    const { functions, contracts, tries } = survey.index;
    const nodes = [...functions, ...contracts.map(({ signature }) => signature), ...tries];
    const spellings = transforms.flatMap((name) => nodes.flatMap((node) => spellingsOf(node, name, request.cwd)));
    return new Set([...names().all(), ...spellings]);
  });
  for (const { origin, text, name } of givenNames(request)) {
    if (names().named(name).length > 0 || (!isWhole && !origin.startsWith("--"))) continue;
    if (!known().has(name)) {
      const meant = nearest(name, known());
      throw new UserError(`${origin}: nothing is called "${text}".${meant ? ` Did you mean "${meant}"?` : ""}`);
    }
    if (origin === "--pick") warn(`--pick: this run finds nothing to convert in "${text}".`);
  }
}
