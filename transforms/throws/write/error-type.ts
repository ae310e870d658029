// Missing | Forbidden: the classes of a signature, under the names that they have here, or else imported.
import { type ErrorClass, nameOfClass } from "../../../src/analysis/failures/error-classes.js";
import { type Code, conflict, joined, noted, sequence } from "../../../src/edit/code.js";
import { namedType } from "../../../src/edit/named-type.js";
import type { ts } from "../../../src/compiler.js";
import type { FilePlan } from "../../../src/plan/file-plan.js";
import type { Change } from "../../../src/vocabulary/change.js";

export function errorType({ analysis }: FilePlan, at: ts.Node, classes: readonly ErrorClass[], change: Change): Code {
  const names = classes.map((errorClass) => {
    const name = nameOfClass(errorClass);
    const unnamed = conflict(change, "unnamed-error", errorClass.getSymbol()?.valueDeclaration ?? at, name);
    return namedType(analysis, errorClass, at) ?? noted(sequence([name]), unnamed);
  });
  return joined(names, " | ");
}
