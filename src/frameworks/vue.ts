// Each of these tests a callee's dotted name.

/** The compiler accepts a macro only at the top level of `<script setup>`. */
export const MACRO = /^(define(Props|Emits|Expose|Model|Options|Slots)|withDefaults)$/;

/** Each read of a variable that is destructured from one of these is compiled to a tracked read of the props. */
export const TRACKING_MACRO = /^(defineProps|withDefaults)$/;

/** The compiler restores the current instance after each `await` at the top level of such a file. */
export const VUE_COMPONENT = /\.vue$/;

export const PROPS_MACRO = "defineProps";

// The names in a component's options.

/** The functions that take options. */
export const TAKES_OPTIONS = /^(defineComponent|create(SSR)?App|component)$/;
/** Beside one of these, `template` is that of a component. */
export const COMPONENT_OPTIONS = /^(methods|computed|setup|mixins|extends)$/;
/** The members of these options, and of what the next ones return, become members of the instance. */
export const MEMBER_OPTIONS = /^(methods|computed|props)$/;
export const RETURNING_OPTIONS = /^(setup|data)$/;

/** How a test reaches a component's instance: `wrapper.vm`. */
export const INSTANCE_IN_TEST = /\b(vm|setupState)\b/;
