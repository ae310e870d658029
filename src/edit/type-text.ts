import type { Analysis } from "../analysis/semantics/analysis.js";
import { unique } from "../collections.js";
import { ts } from "../compiler.js";
import { styleOf } from "./style.js";

const FLAGS = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseFullyQualifiedType;
const LONGEST = 100;

/** A union of types as it can be written at a node, unless it is too long or needs names that are not in scope there. */
export function typeText({ checker }: Analysis, members: readonly ts.Type[], at: ts.Node): string | undefined {
  const { quote } = styleOf(at.getSourceFile());
  const flags = FLAGS | (quote === "'" ? ts.TypeFormatFlags.UseSingleQuotesForStringLiteralType : 0);
  const texts = unique(
    withWholeEnums(checker, members).map((member) => {
      const text = checker.typeToString(member, at, flags).replace(/; \}/g, " }");
      return members.length > 1 && member.getCallSignatures().length > 0 && text.includes("=>") ? `(${text})` : text;
    }),
  );
  const text = texts.join(" | ") || "never";
  const isInScope = (name: string): boolean => checker.resolveName(name, at, ts.SymbolFlags.All, false) !== undefined;
  const names = text.replace(/"[^"]*"|'[^']*'/g, "").match(/(?<![.\w$])[A-Z][\w$]*(?![\w$]*\??:)/g) ?? [];
  return text.length <= LONGEST && !/import\(|\.\.\.(?![\w[])|\n|\(Anonymous/.test(text) && names.every(isInScope)
    ? text
    : undefined;
}

/** `true | false` is `boolean`, and all the members of an enum are the enum. */
function withWholeEnums(checker: ts.TypeChecker, members: readonly ts.Type[]): ts.Type[] {
  return members.map((member) => {
    const isPart = member.flags & (ts.TypeFlags.BooleanLiteral | ts.TypeFlags.EnumLiteral);
    const base = isPart ? checker.getBaseTypeOfLiteralType(member) : member;
    const isCovered =
      base.isUnion() && base.types.every((part) => members.some((given) => checker.isTypeAssignableTo(part, given)));
    return isCovered ? base : member;
  });
}
