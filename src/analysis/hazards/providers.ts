// { provide: Users, useClass: MemoryUsers }: a container hands out one object as another, and no type connects the two.
import { ts } from "../../compiler.js";
import type { Analysis } from "../semantics/analysis.js";
import { isMethodCall } from "../syntax/expressions.js";
import { nameOf } from "../syntax/functions.js";
import type { IndirectUses } from "./indirect-uses.js";

/** Sets `token`'s provider to `given`. */
interface Provider {
  readonly token: ts.Expression | undefined;
  readonly given: ts.Expression | undefined;
}

export function providers(indirect: IndirectUses): void {
  const { analysis } = indirect;
  for (const key of ["useClass", "useExisting", "useFactory", "useValue"]) {
    for (const { token, given } of analysis.index.named(key).flatMap(providerAt)) {
      if (!token || !given) continue;
      const type = indirect.realTypeOf(given);
      const objects = key === "useValue" ? [type] : madeBy(analysis, type);
      for (const expected of typesAskedFor(analysis, token))
        for (const object of objects) indirect.link(object, expected);
    }
  }
}

/** Also `.overrideProvider(Users).useClass(Fake)`. */
function providerAt({ parent }: ts.Node): Provider[] {
  if (ts.isPropertyAssignment(parent)) {
    const properties = parent.parent.properties.filter(ts.isPropertyAssignment);
    return [{ token: properties.find((it) => nameOf(it) === "provide")?.initializer, given: parent.initializer }];
  }
  const call = parent.parent;
  if (!isMethodCall(call, /^use/) || !ts.isCallExpression(call.expression.expression)) return [];
  return [{ token: call.expression.expression.arguments[0], given: call.arguments[0] }];
}

function madeBy({ types }: Analysis, maker: ts.Type): ts.Type[] {
  return [...maker.getConstructSignatures(), ...maker.getCallSignatures()]
    .map((signature) => signature.getReturnType())
    .map((made) => types.promisedBy(made) ?? made);
}

/** A class stands for its instances. Any other token has the types of what `@Inject(token)` marks. */
function typesAskedFor(analysis: Analysis, token: ts.Expression): ts.Type[] {
  const { types, index } = analysis;
  const type = types.of(token);
  if (type.getConstructSignatures().length > 0) return madeBy(analysis, type);
  const isToken = (other: ts.Expression): boolean =>
    other.getText() === token.getText() ||
    (type.isStringLiteral() && analysis.checker.isTypeAssignableTo(types.of(other), type));
  return index.decorators
    .filter(
      ({ expression, parent }) =>
        (ts.isParameter(parent) || ts.isPropertyDeclaration(parent)) &&
        ts.isCallExpression(expression) &&
        expression.arguments.slice(0, 1).some(isToken),
    )
    .map(({ parent }) => types.of(parent));
}
