// Checks that every transform of a signature makes of a family.
import type { Family } from "../analysis/families.js";
import { isImplementation } from "../analysis/functions.js";
import { type Types, isNever } from "../analysis/types.js";
import { boundSymbol, type ts } from "../compiler.js";
import { type Blocker, blocked } from "./blocker.js";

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

export function isOverload(signature: ts.SignatureDeclaration): boolean {
  const siblings = boundSymbol(signature)?.declarations ?? [];
  return !isImplementation(signature) && siblings.some((other) => other !== signature && other.kind === signature.kind);
}
