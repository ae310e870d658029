// { provide: Users, useClass: MemoryUsers }: a container hands out one object as another, and no type connects the two.
import { ts } from "../../compiler.js";
import { PROVIDER_KEYS, providerAt } from "../../frameworks/nest.js";
import type { Analysis } from "../semantics/analysis.js";
import type { IndirectUses } from "./indirect-uses.js";

export function providers(indirect: IndirectUses): void {
  const { analysis } = indirect;
  for (const { parent } of PROVIDER_KEYS.flatMap(analysis.index.named)) {
    const provider = providerAt(ts.isPropertyAccessExpression(parent) ? parent.parent : parent);
    if (!provider) continue;
    const type = indirect.realTypeOf(provider.given);
    const objects = provider.isValue ? [type] : madeBy(analysis, type);
    for (const expected of typesAskedFor(analysis, provider.token))
      for (const object of objects) indirect.link(object, expected);
  }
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
  return index.decorators.flatMap(({ expression, parent }) => {
    const isInjected = ts.isCallExpression(expression) && expression.arguments.slice(0, 1).some(isToken);
    return (ts.isParameter(parent) || ts.isPropertyDeclaration(parent)) && isInjected ? types.of(parent) : [];
  });
}
