// A function's signature as it is written before and after.
import { holderOf, isImplementation } from "../../analysis/syntax/functions.js";
import { ts } from "../../compiler.js";
import type { PlannedFile } from "../../plan/planner.js";
import type { Signature } from "../migration.js";

/** Undefined for a site that is no function. */
export function signatureOf(
  site: ts.Node,
  planned: PlannedFile | undefined,
  checker: ts.TypeChecker,
): Signature | undefined {
  if (!isImplementation(site)) return undefined;
  const start = (holderOf(site)?.name ?? site).getStart();
  const end = ts.isArrowFunction(site) ? site.equalsGreaterThanToken.pos : site.body.pos;
  const written = oneLine(site.getSourceFile().text.slice(start, end));
  const [from, to] = [start, end].map((offset) => planned && printedOffsetOf(planned, offset));
  const after = from === undefined || to === undefined ? written : oneLine(planned?.text.slice(from, to) ?? "");
  const signature = site.type ? undefined : checker.getSignatureFromDeclaration(site);
  const before = signature ? `${written}: ${checker.typeToString(signature.getReturnType())}` : written;
  return { before, after, isInferred: !site.type && after === written };
}

function printedOffsetOf({ kept }: PlannedFile, offset: number): number | undefined {
  const span = kept.find(({ start, end, origin }) => origin <= offset && offset < origin + end - start);
  return span && span.start + offset - span.origin;
}

function oneLine(code: string): string {
  return code
    .replace(/(^|\s)\/\/.*|\/\*[^]*?\*\//g, " ")
    .replace(/\(\s+/g, "(")
    .replace(/,?\s+\)/g, ")")
    .replace(/\s+/g, " ")
    .trim();
}
