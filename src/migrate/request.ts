import type { TargetName } from "../choices.js";
import { UserError } from "../errors.js";
import type { Preferences, Transform } from "../plan/transform.js";
import type { Selection } from "../workspace/scope.js";

export interface MigrateRequest extends Selection, Preferences {
  readonly only: readonly string[] | undefined;
  readonly throws: boolean;
  readonly includePublic: boolean;
  readonly runtime: string | undefined;
  readonly target: TargetName | undefined;
  readonly limit: number | undefined;
  /** Whether the files are to be written or patched. For a report alone, their whole texts need not leave the thread. */
  readonly needsTexts: boolean;
  /** Whether the report shows each change by itself. */
  readonly needsDetails?: boolean;
  readonly pick?: readonly string[] | undefined;
  readonly except?: readonly string[] | undefined;
  /** `except` of the config. Its paths start at `ignoreBase`, the config's folder. */
  readonly configuredExcept?: readonly string[] | undefined;
  /** How often the user's test command may run. Undefined where there is none. */
  readonly maxTestRuns: number | undefined;
}

export function chosenTransforms(available: readonly Transform[], { only, throws }: MigrateRequest): Transform[] {
  const names = available.map(({ name }) => name);
  const unknown = only?.find((name) => !names.includes(name));
  if (unknown !== undefined || only?.length === 0)
    throw new UserError(`There is no transform "${unknown ?? ""}". Choose from: ${names.join(", ")}.`);
  return available.filter(
    ({ name, isDefault }) => (only?.includes(name) ?? isDefault) || (throws && name === "throws"),
  );
}
