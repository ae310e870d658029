/** Rewrites that a person should read: most are right only if a declared type tells the truth. */
export const REVIEWS = {
  "unchecked-value": "Only a cast, `any` or an unchecked index says which of `null` and `undefined` this can be.",
  "cast-error": "Only a cast or `any` says that this error is never `undefined` or otherwise falsy.",
  "stale-doc": "The doc comment still speaks of `null`, `undefined` or a pair, in words that were not corrected.",
} as const;

export type Review = keyof typeof REVIEWS;
