// Each of these tests a callee's dotted name.

/** The compiler accepts a macro only at the top level of `<script setup>`. */
export const MACRO = /^(define(Props|Emits|Expose|Model|Options|Slots)|withDefaults)$/;

/** Each read of a variable that is destructured from one of these is compiled to a tracked read of the props. */
export const TRACKING_MACRO = /^(defineProps|withDefaults)$/;

/** The compiler restores the current instance after each `await` at the top level of such a file. */
export const VUE_COMPONENT = /\.vue$/;
