// neverthrow and true-myth have no method that throws a Result's error itself, so a package gets one function for it.
import path from "node:path";
import { UNWRAP_HELPER_NOTE } from "../../analysis/failures/unwraps.js";
import type { ts } from "../../compiler.js";
import type { UnwrapHelper } from "../../targets/target.js";

/** Beside the package's own copy of the runtime. Where that is another package's, beside the file. */
export function unwrapFileFor(place: { location: string; sharedAs?: string | undefined }, file: ts.SourceFile): string {
  return `${path.posix.dirname(place.sharedAs ? file.fileName : place.location)}/unwrap.ts`;
}

export function unwrapText({ library, isErr }: UnwrapHelper): string {
  return `import type { Result } from "${library}";

/** ${UNWRAP_HELPER_NOTE} */
export function unwrap<T, E>(result: Result<T, E>): T {
  if (result.${isErr}) {
    throw result.error;
  }
  return result.value;
}
`;
}
