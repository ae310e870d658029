// What is known of frameworks, test libraries and tools, gathered from the file of each.
import { memoize } from "../collections.js";
import { ts } from "../compiler.js";
import { astro } from "./astro.js";
import * as bundlers from "./bundlers.js";
import { convex } from "./convex.js";
import type { Answer, Failure, Framework, KnownNames } from "./framework.js";
import { gatsby } from "./gatsby.js";
import { jest } from "./jest.js";
import * as mockLibraries from "./mock-libraries.js";
import { next } from "./next.js";
import { nuxt } from "./nuxt.js";
import { expoRouter } from "./react-native.js";
import { react } from "./react.js";
import { remix } from "./remix.js";
import * as remoteCode from "./remote-code.js";
import * as renderers from "./renderers.js";
import { sinon } from "./sinon.js";
import { sveltekit } from "./sveltekit.js";
import { vitest } from "./vitest.js";

export const FRAMEWORKS: readonly Framework[] = [
  [react, next, remix, nuxt, astro, gatsby, sveltekit, expoRouter, convex, jest, vitest, sinon],
  [bundlers, mockLibraries, remoteCode, renderers].flatMap((group): Framework[] => Object.values(group)),
].flat();

/** One pattern for what any framework lists under this key: `known("makesMock").test("vi.fn")`. */
export const known: (fact: keyof KnownNames) => RegExp = memoize(
  (fact) => new RegExp(FRAMEWORKS.flatMap((framework) => framework[fact]?.source ?? []).join("|")),
);

/** For `mockReturnValue`, `mockReturnValueOnce`, `resolves` and the like. */
export function answerOf(method: string): Answer | undefined {
  const name = method.replace(/Once$/, "");
  return FRAMEWORKS.find(({ answers = {} }) => Object.hasOwn(answers, name))?.answers?.[name];
}

/** For `mockRejectedValue`, `mockRejectedValueOnce`, `throws` and the like. */
export function failureOf(method: string): Failure | undefined {
  const name = method.replace(/Once$/, "");
  const failure = FRAMEWORKS.find(({ failures = {} }) => Object.hasOwn(failures, name))?.failures?.[name];
  return failure && { ...failure, givenBy: failure.givenBy + method.slice(name.length) };
}

/** `JSX.Element`, `ReactNode` and their kin. */
export function isMarkupType(type: ts.Type): boolean {
  const isInJsx = ({ parent }: ts.Node): boolean => ts.isModuleBlock(parent) && parent.parent.name.text === "JSX";
  return [type.aliasSymbol, type.getSymbol()].some((symbol) =>
    symbol?.name === "Element" ? symbol.declarations?.some(isInJsx) : known("markupTypes").test(symbol?.name ?? ""),
  );
}
