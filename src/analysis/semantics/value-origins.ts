// One step back from a parameter, to the arguments that it is given in plain calls.
import { ts } from "../../compiler.js";
import { positionOf } from "../syntax/functions.js";
import type { Analysis } from "./analysis.js";
import { argumentsAt, mentionsOfFunction } from "./flow/arguments.js";

export function valuesGivenTo(analysis: Analysis, name: ts.Expression): ts.Expression[] {
  const parameter = ts.isIdentifier(name)
    ? analysis.types.symbolOf(name)?.declarations?.find(ts.isParameter)
    : undefined;
  if (!parameter) return [];
  const at = positionOf(parameter);
  return mentionsOfFunction(analysis)(parameter.parent).flatMap((mention) => argumentsAt(mention)?.[at] ?? []);
}
