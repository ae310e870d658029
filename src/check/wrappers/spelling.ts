// How a message names a wrapper and its operations, in that library's words.
import { isGetter, memberFor, offers, type Operation, type Wrapper } from "../../libraries/library.js";

export function nounOf({ name }: Wrapper): string {
  return `${/^[AEIOU]/.test(name) ? "an" : "a"} ${name}`;
}

/** `.isSome()`, `.isJust` or `Option.isSome()`. */
export function spelled(wrapper: Wrapper, operation: Operation): string {
  const name = memberFor(wrapper, operation);
  if (wrapper.style === "functions") return `${wrapper.name}.${name}()`;
  return isGetter(wrapper, operation) ? `.${name}` : `.${name}()`;
}

export function withFallback(wrapper: Wrapper): string {
  return offers(wrapper, "unwrapOr")
    ? `.${memberFor(wrapper, "unwrapOr")}(fallback)`
    : spelled(wrapper, "unwrapOrElse");
}

export function mapping({ style, name }: Wrapper): string {
  return style === "functions" ? `${name}.map()` : ".map()";
}

/** How to get at the plain value. */
export function plainValue(wrapper: Wrapper): string {
  if (wrapper.style === "functions") return spelled(wrapper, "toNull");
  if (offers(wrapper, "toNull")) return `${spelled(wrapper, "toNull")} or ${spelled(wrapper, "toUndefined")}`;
  return wrapper.kind === "option"
    ? `.${memberFor(wrapper, "unwrapOr")}(null)`
    : `.${memberFor(wrapper, "value")} after ${spelled(wrapper, "isPresent")}`;
}
