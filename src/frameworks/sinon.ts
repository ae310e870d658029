import type { Framework } from "./framework.js";

export const sinon = {
  mocksObject: /^(sinon|sandbox)\.(stub|mock)$/,
  makesMock: /^(sinon|sandbox)\.stub$/,
  spiesOnMember: /^(sinon|sandbox)\.spy$/,
  stubsMember: /^(sinon|sandbox)\.stub$/,
  answers: {
    returns: "returned",
    resolves: "resolved",
    callsFake: "implementation",
    rejects: "none",
    throws: "none",
    callThrough: "none",
  },
  picksCalls: /^(withArgs|on(First|Second|Third)?Call)$/,
  keepsAnswers: /^(resetHistory|restore)$/,
  forgetsAnswers: /^(reset|resetBehavior)$/,
} satisfies Framework;

/** Questions to a stub about its calls and their arguments. */
export const SEES_CALLS = /^((always|never|not)?[cC]alled\w*|callCount|args)$/;

/** `sinon.assert.calledOnce` and the like. */
export function assertsCalls(callee: string): boolean {
  return /^(sinon|sandbox)\.assert\./.test(callee) && SEES_CALLS.test(callee.replace(/.*\./, ""));
}

export function isStubMethod(name: string): boolean {
  return (
    Object.hasOwn(sinon.answers, name) ||
    [sinon.picksCalls, sinon.keepsAnswers, SEES_CALLS].some((names) => names.test(name))
  );
}
