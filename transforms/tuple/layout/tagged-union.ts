// A hand-made result under any names: two kinds of object, a tag that tells them apart, and at most one payload in each.
//   { isSuccess: true; amount: number } | { isSuccess: false; reason: string }
//   { status: "ok"; rows: Row[] } | { status: "error"; error: Error }
// `{ kind: "circle"; radius } | { kind: "square"; side }` has that shape too, so one side must show signs of a failure.
import { isErrorType, tagKeyOf, tagOf } from "../../../src/analysis/semantics/pair-types.js";
import { presentMembers } from "../../../src/analysis/semantics/types.js";
import { isCaughtValue } from "../../../src/analysis/semantics/variables.js";
import { withoutWrappers } from "../../../src/analysis/syntax/expressions.js";
import { unique } from "../../../src/collections.js";
import { areMessages } from "./literals.js";
import { type PairEvidence, type Roles, tagIn } from "./roles.js";

const FAILING = /\b(err|errors?|errored|fail|failed|failure|invalid|rejected|denied|refused|problems?|ko|nok)\b/;
const SUCCEEDING = /\b(ok|okay|success|successful|succeeded|valid|fulfilled|found|passed|allowed|accepted)\b/;
const EXPLAINING = /\b(reasons?|cause|why|issues|violations)\b/;

/** The objects with one value of the tag. */
interface Side {
  readonly tag: string;
  readonly payload: string | undefined;
  /** How strongly it looks like the failure. Negative for a success. */
  readonly score: number;
}

export function taggedRolesOf(evidence: PairEvidence): Roles | undefined {
  const { types, keys, rows } = evidence;
  const flag = keys.includes("0") ? undefined : tagKeyOf(types, rows);
  if (flag === undefined) return undefined;
  const tags = unique(rows.flatMap((row) => tagOf(types, row.get(flag)) ?? []));
  const [ok, err] = tags.flatMap((tag) => sideOf(evidence, flag, tag) ?? []).sort((a, b) => a.score - b.score);
  if (!ok || !err || (ok.payload ?? err.payload) === undefined) return undefined;
  // A message beside `false` is sign enough. Beside a word or `true` it could be any text.
  const isFailure = err.score > ok.score && err.score >= (err.tag === "false" ? 1 : 2);
  const isComplete = keys.every((key) => [flag, ok.payload, err.payload].includes(key));
  return isFailure && isComplete
    ? { flag, tags: { ok: ok.tag, err: err.tag }, value: ok.payload, error: err.payload }
    : undefined;
}

function sideOf({ types, rows, literals }: PairEvidence, flag: string, tag: string): Side | undefined {
  const filled = rows
    .filter((row) => tagOf(types, row.get(flag)) === tag)
    .flatMap((row) => [...row].filter(([key, slot]) => key !== flag && presentMembers(slot).length > 0));
  const [payload, ...others] = unique(filled.map(([key]) => key));
  if (others.length > 0) return undefined;
  const values = literals
    .filter(({ entries, node }) => tagIn(entries.get(flag) ?? node) === tag)
    .flatMap(({ entries }) => entries.get(payload ?? "") ?? [])
    .map(withoutWrappers);
  const isError = filled.some(([, slot]) => isErrorType(slot)) || values.some((value) => isCaughtValue(types, value));
  const isNamedSo = [FAILING, EXPLAINING].some((names) => names.test(wordsOf(payload ?? "")));
  const score = (isError ? 4 : 0) + 2 * meaningOfTag(flag, tag) + (isNamedSo ? 2 : 0) + (areMessages(values) ? 1 : 0);
  return { tag, payload, score };
}

/** 1 for `status: "error"`, `failed: true` and `isValid: false`, -1 for their opposites, and else 0. */
function meaningOfTag(flag: string, tag: string): number {
  const words = wordsOf(tag.startsWith('"') ? tag : flag);
  const meaning = FAILING.test(words) ? 1 : SUCCEEDING.test(words) ? -1 : 0;
  return (tag === "false") === /\b(not?|un)\b/.test(words) ? meaning : -meaning;
}

function wordsOf(name: string): string {
  return name.replace(/(?<=[a-z])(?=[A-Z])|_/g, " ").toLowerCase();
}
