import type { Framework } from "./framework.js";

export const react: Framework = {
  calledMembers: /^getDerivedStateFrom(Props|Error)$/,
  markupTypes: /^(React(Element|Node|Portal)|\w+ReactHTMLElement|FunctionComponentElement)$/,
  inertDirectives: /^use (client|(no )?(memo|forget))$/,
};

// Each of these tests a callee's dotted name, so `React.useMemo` counts.
export const HOOK = /(^|\.)use[A-Z]\w*$/;
/** Hands out what its callback makes, or the callback itself. */
export const MEMOISING_HOOK = /(^|\.)use(Memo|Callback)$/;
export const EFFECT_HOOK = /(^|\.)use\w*Effect$/;
/** Keeps its argument as the first value of some state. */
export const KEEPS_STATE = /(^|\.)(useState|useRef|useReducer|createContext)$/;

/** Unlike a hook, it may stand in a condition, but still only in a component's or a hook's own code. */
export const USE = /^(React\.)?use$/;
/** Hands out the same object from one render to the next. */
export const KEEPS_RESULT = /(^|\.)use(Memo|State|Reducer)$/;
/** It takes a callback and then a value. An array there is no list of dependencies. */
export const REDUCER_HOOK = "useReducer";
