import { ts } from "../compiler.js";
import type { Framework } from "./framework.js";

/** What it shares with Jest is in jest.ts. */
export const vitest: Framework = {
  mocksModule: /^(vi|vitest)\.(mock|doMock|importMock)$/,
  loadsRealModule: /^(vi|vitest)\.(importActual|unmock|doUnmock)$/,
  isHoisted: /^(vi|vitest)\.(mock|hoisted)$/,
  mocksObject: /^vi\.mockObject$/,
  makesMock: /^(vi|vitest)\.fn$/,
};

/** Whether the node is inside `if (import.meta.vitest) { ... }`. */
export function isInSourceTest(node: ts.Node): boolean {
  const isSwitch = (test: ts.Node): boolean =>
    ts.isPropertyAccessExpression(test) && ts.isMetaProperty(test.expression) && test.name.text === "vitest";
  return ts.findAncestor(node, (at) => ts.isIfStatement(at) && isSwitch(at.expression)) !== undefined;
}
