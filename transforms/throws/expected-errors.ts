import { ancestryOf, classesThrownBy, errorClassesOf, nameOfClass } from "../../src/analysis/failures/error-classes.js";
import { unique } from "../../src/collections.js";
import { ts } from "../../src/compiler.js";
import { UserError } from "../../src/errors.js";
import { nearest } from "../../src/nearest.js";
import type { Survey } from "../../src/plan/transform.js";

/** A class that is no longer thrown is no mistake: the config outlives the migration. */
export function refuseUnknownClasses(survey: Survey): void {
  const { index, checker, types, preferences } = survey;
  const isErrorClass = (name: ts.Node): boolean => {
    const found = checker.getSymbolAtLocation(name);
    return (
      found !== undefined &&
      errorClassesOf(survey, checker.getDeclaredTypeOfSymbol(types.original(found))) !== undefined
    );
  };
  const unmentioned = preferences.expectedErrors?.filter((name) => !index.named(name).some(isErrorClass)) ?? [];
  if (unmentioned.length === 0) return;
  const thrown = index.thrown.flatMap(
    ({ parent }) => (ts.isThrowStatement(parent) && classesThrownBy(survey, parent)) || [],
  );
  const known = unique(thrown.flatMap((one) => [nameOfClass(one), ...ancestryOf(one).map(({ name }) => name)]));
  const unknown = unmentioned.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const closest = nearest(unknown, known);
  throw new UserError(`There is no error class "${unknown}".${closest ? ` Did you mean "${closest}"?` : ""}`);
}
