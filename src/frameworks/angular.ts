/** The decorators that give a class a template. `Options` is that of vue-class-component, which has the same form. */
export const TEMPLATE_DECORATORS = /^(Component|Directive|Options)$/;

/** A decorator of a member that holds template code: `@HostListener("click", ["find()"])`. */
export const LISTENER_DECORATOR = "HostListener";

/** The settings of a library that is published from its build folder. */
export const LIBRARY_SETTINGS = "ng-package.json";
