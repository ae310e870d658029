import type { ts } from "../../compiler.js";
import { dottedName } from "./expressions.js";

/** `console.warn(...)`, `log(...)`, `this.logger.info(...)`: a call that only prints what it is given, going by its name. */
export function isLogging({ expression }: ts.CallExpression | ts.NewExpression): boolean {
  return /(^|\.)_?(log|logger|console)\.\w+$|^(log|logger)$/i.test(dottedName(expression) ?? "");
}
