// vi.spyOn(store, "load"): the string names the member, and the object says whose it is.
import type { ts } from "../../../compiler.js";
import { type Blocker, blocked, isBlocker } from "../../../vocabulary/blocker.js";
import type { Analysis } from "../../semantics/analysis.js";
import { isUntyped } from "../../semantics/types.js";
import { withoutWrappers } from "../../syntax/expressions.js";
import { type Mock, spyNamedBy } from "./mocks.js";
import { settingsOf } from "./settings.js";

/** `isOurs` says whether a type has the member that is being followed. */
export function classifySpy(
  analysis: Analysis,
  text: ts.StringLiteralLike,
  isOurs: (object: ts.Type) => boolean,
): Mock | Blocker | undefined {
  const spy = spyNamedBy(text);
  const type = spy && analysis.types.of(withoutWrappers(spy.object));
  if (!spy || !type) return undefined;
  if (!isUntyped(type)) return isOurs(type) ? spy : undefined;
  // On an untyped object, the spy may or may not be on this function. Its answers can be neither wrapped nor left.
  const settings = settingsOf(analysis, spy, () => false);
  return isBlocker(settings) || spy.start === "unset" || settings.stubs.length > 0
    ? blocked("mocked", spy.node)
    : undefined;
}
