// NestJS's providers. Angular's are written the same way.
import { ts } from "../compiler.js";

export const PROVIDER_KEYS = ["useClass", "useExisting", "useFactory", "useValue"];

/** A container's methods that hand out what a provider gave it. */
export const LOOKS_UP_PROVIDER = /(^|\.)(get|resolve|inject)$/;

export interface Provider {
  readonly token: ts.Expression;
  /** Whether `given` is the object itself, and not a class or a factory that makes it. */
  readonly isValue: boolean;
  readonly given: ts.Expression;
}

/** `node` is the `useClass: Fake` of `{ provide: Users, useClass: Fake }`, or `.overrideProvider(Users).useClass(Fake)`. */
export function providerAt(node: ts.Node): Provider | undefined {
  const provider = (key: ts.Node, token?: ts.Expression, given?: ts.Expression): Provider | undefined =>
    ts.isIdentifier(key) && PROVIDER_KEYS.includes(key.text) && token && given
      ? { token, isValue: key.text === "useValue", given }
      : undefined;
  if (ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node)) {
    const properties = node.parent.properties.filter(ts.isPropertyAssignment);
    const token = properties.find(({ name }) => "text" in name && name.text === "provide");
    return provider(node.name, token?.initializer, ts.isPropertyAssignment(node) ? node.initializer : node.name);
  }
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return undefined;
  const { name, expression: override } = node.expression;
  return ts.isCallExpression(override) ? provider(name, override.arguments[0], node.arguments[0]) : undefined;
}
