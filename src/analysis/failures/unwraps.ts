// load(id).unwrap(): the way back from a Result to a throw of the same error, in each library's spelling.
import { ts } from "../../compiler.js";
import { libraryUseAt, wrapperOf } from "../../libraries/index.js";
import type { ProjectFacts } from "../semantics/facts.js";
import { membersOf } from "../semantics/types.js";
import { lastNameOf } from "../syntax/expressions.js";

export const UNWRAP_NAMES = /^(unwrap|unwrapResult|getOrThrowWith)$/;

/** Marks the function that unnull writes for a library without such a method. */
export const UNWRAP_HELPER_NOTE = "Gives the value, or throws the error itself.";

/** The Result that the call unwraps. */
export function resultUnwrappedBy({ checker, types }: ProjectFacts, call: ts.Node): ts.Expression | undefined {
  if (!ts.isCallExpression(call) || !UNWRAP_NAMES.test(lastNameOf(call.expression))) return undefined;
  const isHelper = types.calledBy(call)?.getFullText().includes(UNWRAP_HELPER_NOTE);
  const [result, onError] = isHelper ? call.arguments : (libraryUseAt(checker, call, "unwrap")?.operands ?? []);
  const isResult = result && membersOf(types.of(result)).every((member) => wrapperOf(member)?.kind === "result");
  const throwsItself = onError ? isIdentity(onError) : lastNameOf(call.expression) !== "getOrThrowWith";
  return isResult && throwsItself ? result : undefined;
}

/** `(error) => error` */
function isIdentity(node: ts.Expression): boolean {
  return ts.isArrowFunction(node) && node.body.getText() === node.parameters[0]?.getText();
}
