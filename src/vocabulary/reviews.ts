/** Rewrites that are right only if a declared type tells the truth. */
export const REVIEWS = {
  "unchecked-value": "Only a cast, `any` or an unchecked index says which of `null` and `undefined` this can be.",
  "cast-error": "Only a cast or `any` says that this error is never `undefined` or otherwise falsy.",
} as const;

export type Review = keyof typeof REVIEWS;
