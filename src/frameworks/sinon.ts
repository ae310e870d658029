import type { Framework } from "./framework.js";

export const sinon = {
  mocksObject: /^(sinon|sandbox)\.(stub|mock)$/,
  makesMock: /^(sinon|sandbox)\.stub$/,
  spiesOnMember: /^(sinon|sandbox)\.spy$/,
  stubsMember: /^(sinon|sandbox)\.stub$/,
  failures: { rejects: { kind: "rejected", givenBy: "resolves" }, throws: { kind: "thrown", givenBy: "returns" } },
  mockTypes: /^Sinon(Stub|Spy)$/,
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

/** In the name, the initialiser or the type of `sinon` or of a sandbox. */
export const SANDBOX = /\bsinon$|sandbox(\(.*\))?$|^SinonStatic$/i;
/** On `sinon` or a sandbox, these take the answers from all its stubs. */
export const RESETS_SANDBOX = ["reset", "resetBehavior"];
export const RESTORES_SANDBOX = ["restore", "verifyAndRestore"];
/** A stub that is told so runs the real method, on the stubbed object. */
export const CALLS_THROUGH = ["callThrough", "wrappedMethod"];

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
