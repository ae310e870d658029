/** A problem the user can mend. It is shown as one message, without a stack, and ends the run with status 2. */
export class UserError extends Error {
  /** The library exports it under this name. */
  override readonly name = "UnnullError";
}

export type Warn = (message: string) => void;

/** The action's result, or undefined if it throws. */
export function quietly<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function errorCode(error: unknown): string {
  return error instanceof Error && "code" in error ? String(error.code) : "";
}

/** An error such as EACCES or ENOSPC, whose message names the cause. */
export function isSystemError(error: unknown): boolean {
  return /^E[A-Z0-9]+$/.test(errorCode(error));
}
