import type { Framework } from "./framework.js";

// Libraries of which only the type of their markup is known.
export const preact: Framework = { markupTypes: /^VNode$/ };
export const solid: Framework = { markupTypes: /^JSXElement$/ };
export const lit: Framework = { markupTypes: /^TemplateResult$/ };
