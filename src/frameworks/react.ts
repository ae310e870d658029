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
