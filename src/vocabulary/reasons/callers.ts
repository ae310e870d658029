// Not every use of the function is known, or it answers to someone else.
import { NONE_NEEDED, say } from "./wording.js";

export const CALLER_REASONS = {
  "no-known-caller": say(
    "Nothing outside tests calls it, so it is unused or its caller cannot be seen: a framework, a platform, another repository.",
    "Delete it if it is unused. Otherwise move the logic into a function that it calls.",
  ),
  "passed-as-value": say(
    "The function is passed or stored as a value, so not every call is known.",
    "Wrap it where it is passed: `(x) => f(x)`.",
  ),
  reassigned: say(
    "The function is assigned or replaced at run time.",
    "Give it one definition, or convert it by hand.",
  ),
  "dynamic-access": say(
    "Its object is read through a computed key or by reflection.",
    "Call it by name, or narrow the key's type to the members that are meant.",
  ),
  "string-reference": say(
    "A string holds its name, and may be used to reach it.",
    "Call it directly. If the string is unrelated, convert it by hand.",
  ),
  "untyped-access": say("Something of its name is used on a value that has no type.", "Give that value a type."),
  "untyped-origin": say(
    "An unchecked value is used as a type with this member, so an implementation or a caller may be out of sight.",
    "Build that value in typed code, or wrap it in a class of your own.",
  ),
  "replaced-module": say(
    "A bundler can put another module in the place of its own.",
    "Convert it by hand, together with the other module.",
  ),
  "escaping-object": say(
    "The object or module that holds it is handed on whole, loaded by a pattern or stored on a global.",
    "Give the object an interface, or import the module's members by name.",
  ),
  "type-query": say("Another type is derived from its signature.", "Write that type out."),
  mocked: say(
    "A test replaces it with a mock whose answers are not all written out.",
    "Give the mock a default answer where it is made, or convert both by hand.",
  ),
  decorated: say("A decorator may wrap it or call it.", "Move the logic into an undecorated function."),
  "platform-call": say(
    "The language or the platform calls members of this name.",
    "Move the logic into a function of your own.",
  ),
  "external-contract": say(
    "It implements a signature that the project does not own.",
    "Move the logic into a function of your own.",
  ),
  "shared-signature": say(
    "Its signature comes from a named function type.",
    "Write the signature on the function itself.",
  ),
  "loose-contract": say(
    "A signature that it shares returns a type, such as `any` or a type parameter, that would hide the change.",
    "Give that signature the exact return type.",
  ),
  "structural-twin": say(
    "It can stand in for a loosely typed member of another type.",
    "Give that member the exact return type.",
  ),
  "opaque-implementation": say(
    "One implementation is JavaScript, or is not written out as a function.",
    "Write that implementation as a TypeScript function.",
  ),
  "property-contract": say(
    "The getter also acts as a plain property: it has a setter, is enumerable or implements a field.",
    "Turn it into a method.",
  ),
  "public-api": say(
    "It is part of a published package's API.",
    'Pass `--include-public`, or mark the package `"private": true`.',
  ),
  component: say("It is a component, and `null` is how it renders nothing.", NONE_NEEDED),
  "framework-export": say("A framework or a tool calls it.", "Move the logic into a function of your own."),
  "template-reference": say(
    "The markup of a component, a template, or an Astro, MDX or HTML file uses it.",
    "Move that use into a script, or convert it by hand together with the markup.",
  ),
  "unresolved-import": say(
    "An import that does not resolve hides a type or a caller.",
    "Install the dependencies, or add the alias to `paths`.",
  ),
  "travels-as-text": say(
    "It is in, or is used by, a function whose source is sent to run elsewhere, where no import exists.",
    NONE_NEEDED,
  ),
} as const;
