// Each of these tests a callee's dotted name.

/** The compiler accepts a rune only in certain places, such as the initialiser of a variable. */
export const RUNE = /^\$(state|derived|props|bindable|effect|inspect|host)(\.\w+)?$/;

/** Each read of a variable that one of these initialises is compiled to a call, which subscribes to it. */
export const TRACKING_RUNE = /^\$(state|derived|props)(\.raw|\.by)?$/;

/** A component, in which every top-level variable that can change is tracked, and `$name` reads a store. */
export const SVELTE_COMPONENT = /\.svelte$/;

export const PROPS_RUNE = "$props";
