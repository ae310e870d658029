export interface Wording {
  readonly meaning: string;
  readonly remedy: string;
}

/** The remedy of a skip that is right as it is. Summaries leave such skips out of their rankings. */
export const NONE_NEEDED = "None needed.";

export const say = (meaning: string, remedy: string): Wording => ({ meaning, remedy });
