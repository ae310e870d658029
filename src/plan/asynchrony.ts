import type { Family } from "../analysis/families/families.js";
import { type Types, isNever } from "../analysis/semantics/types.js";
import type { ts } from "../compiler.js";
import { type Blocker, blocked } from "../vocabulary/blocker.js";

/** Whether the family's result comes in a promise. All of its members have to agree. */
export function asynchronyOf(types: Types, { signatures, implementations }: Family): boolean | Blocker {
  const generator = implementations.find(({ asteriskToken }) => asteriskToken);
  if (generator) return blocked("generator", generator);
  const returning = signatures.filter((signature) => !isNever(types.returnTypeOf(signature)));
  const isPromised = (signature: ts.SignatureDeclaration): boolean =>
    types.promisedBy(types.returnTypeOf(signature)) !== undefined;
  const isAsync = returning.some(isPromised);
  const odd = returning.find((signature) => isPromised(signature) !== isAsync);
  return odd ? blocked("mixed-async", odd) : isAsync;
}
