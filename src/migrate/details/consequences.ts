// What leaving one change out does to the others. Without `outer`, `find` gets a bridge:
//
//   function outer(): Option<User> { return find(1); }      function outer(): User | null { return find(1).toNull(); }
//
// Only a plan can tell, and one for each change would be slow. Changes affect each other only in a function that both
// edit or use, so those that share none are left out in the same plan.
import { append, closureOf, groupBy } from "../../collections.js";
import { ts } from "../../compiler.js";
import type { Note } from "../../edit/code.js";
import type { Plan } from "../../plan/planner.js";
import { functionAround } from "../../verify/suspects.js";
import type { Verified } from "../../verify/verify.js";
import type { Change } from "../../vocabulary/change.js";
import type { Consequence } from "../migration.js";
import type { Pass } from "../pass.js";
import { notesIn } from "../sites.js";

/** More changes than this in one function are not all tried. */
const MOST_PLANS = 40;

type Scopes = Map<Change, Set<ts.Node>>;

export interface SideEffect {
  readonly on: Change;
  readonly effect: Consequence["effect"];
  readonly at: ts.Node;
}

/** A change that was not tried has no entry. */
export function consequencesOf(pass: Pass, verified: Verified, changes: readonly Change[]): Map<Change, SideEffect[]> {
  const scopes = scopesOf(pass, verified.plan, changes);
  const everyScope = [...scopes.values()].flatMap((own) => [...own]);
  const users = groupBy(everyScope, (scope) => scope);
  const isEntangled = (change: Change): boolean =>
    [...(scopes.get(change) ?? [])].some((scope) => (users.get(scope)?.length ?? 0) > 1);
  const effects = new Map<Change, SideEffect[]>(changes.filter((it) => !isEntangled(it)).map((change) => [change, []]));
  const bridged = groupBy(bridgesIn(verified.plan), ({ at }) => at);
  const made = new Set(changes);

  for (let plans = 0; plans < MOST_PLANS && effects.size < changes.length; plans++) {
    const leftOutOf = new Map<ts.Node | undefined, Change>();
    for (const [change, own] of scopes) {
      if (effects.has(change) || [...own].some((scope) => leftOutOf.has(scope))) continue;
      for (const scope of own) leftOutOf.set(scope, change);
      effects.set(change, []);
    }
    const plan = pass.planner.plan(new Set([...verified.withdrawn.keys(), ...leftOutOf.values()]));
    const record = (effect: SideEffect): void => {
      const cause = leftOutOf.get(scopeOf(effect.at));
      if (cause && made.has(effect.on)) append(effects, cause, effect);
    };
    for (const { change, at } of bridgesIn(plan))
      if (!bridged.get(at)?.some((old) => old.change === change)) record({ on: change, effect: "bridge", at });
    for (const [change, { at, reason }] of plan.conflicts)
      if ("kind" in at) record({ on: change, effect: reason === "no-gain" ? reason : "impossible", at });
  }
  return effects;
}

const bridgesIn = (plan: Plan): Extract<Note, { type: "bridge" }>[] =>
  notesIn(plan).filter((note) => note.type === "bridge");

function scopeOf(node: ts.Node): ts.Node | undefined {
  return functionAround(node.getSourceFile(), node.end - 1);
}

/** The outermost functions in which each change has a site, a use or an edit. */
function scopesOf({ proposals }: Pass, plan: Plan, changes: readonly Change[]): Scopes {
  const scopes: Scopes = new Map();
  for (const change of changes) {
    const uses = proposals.get(change.transform)?.stakes?.get(change)?.uses ?? [];
    scopes.set(change, new Set([...change.sites, ...uses].flatMap((node) => scopeOf(node) ?? [])));
  }
  for (const { source, edits } of plan.files) {
    for (const { origin, owners } of edits) {
      const scope = origin.start < origin.end ? functionAround(source, origin.end - 1) : undefined;
      if (scope && !ts.isImportDeclaration(scope)) for (const owner of owners) scopes.get(owner)?.add(scope);
    }
  }
  return withDependants(scopes, plan);
}

/** A function that only passes a failure on converts no longer without the one that throws it, and so on upwards. */
function withDependants(scopes: Scopes, { prerequisites }: Plan): Scopes {
  const dependants = new Map<Change, Change[]>();
  for (const [change, needed] of prerequisites) for (const other of needed) append(dependants, other, change);
  const reachedFrom = (change: Change): Change[] => [...closureOf([change], (one) => dependants.get(one) ?? [])];
  const scopesOfAll = (all: Change[]): Set<ts.Node> => new Set(all.flatMap((one) => [...(scopes.get(one) ?? [])]));
  return new Map([...scopes.keys()].map((change) => [change, scopesOfAll(reachedFrom(change))]));
}
