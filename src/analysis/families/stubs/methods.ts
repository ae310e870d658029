// What each method of a Vitest, Jest or Sinon mock does to its answers. Any other method blocks the function.

/** How a method's argument becomes the answer. `none` has no result to wrap: it throws, or calls the real function. */
export type Answer = "returned" | "resolved" | "implementation" | "none";

const ANSWERS: Readonly<Record<string, Answer>> = {
  mockReturnValue: "returned",
  mockResolvedValue: "resolved",
  mockImplementation: "implementation",
  mockRejectedValue: "none",
  returns: "returned",
  resolves: "resolved",
  callsFake: "implementation",
  rejects: "none",
  throws: "none",
  callThrough: "none",
};

export function answerOf(method: string): Answer | undefined {
  const name = method.replace(/Once$/, "");
  return Object.hasOwn(ANSWERS, name) ? ANSWERS[name] : undefined;
}

/** What follows it holds for some calls only. */
export const PICKS_CALLS = /^(withArgs|on(First|Second|Third)?Call)$/;
export const KEEPS_ANSWERS = /^(mockClear|mockName|resetHistory|restore)$/;
export const FORGETS_ANSWERS = /^(mockReset|mockRestore|reset|resetBehavior)$/;
/** Sinon's questions about calls and their arguments. */
export const SEES_CALLS = /^((always|never|not)?[cC]alled\w*|callCount|args)$/;

export function isSinons(method: string): boolean {
  return answerOf(method) !== undefined || [PICKS_CALLS, KEEPS_ANSWERS, SEES_CALLS].some((names) => names.test(method));
}
