// @Component({ templateUrl: "./card.html" }), defineComponent({ template: CARD, methods }): a template that is a string
// or a file of its own. One that cannot be found may call whatever its component leads to.
import { ts } from "../../compiler.js";
import { readText } from "../../files/encoding.js";
import { absolute, isFile } from "../../files/paths.js";
import { LISTENER_DECORATOR, TEMPLATE_DECORATORS } from "../../frameworks/angular.js";
import { COMPONENT_OPTIONS, TAKES_OPTIONS } from "../../frameworks/vue.js";
import { placeInText } from "../../vocabulary/blocker.js";
import { parseAngular, scanTemplate } from "../../workspace/components/angular.js";
import type { Analysis } from "../semantics/analysis.js";
import { constantBehind } from "../semantics/flow/constants.js";
import { specifierOf } from "../semantics/unresolved.js";
import { descendants, isBinary, lastNameOf } from "../syntax/expressions.js";
import { nameOf } from "../syntax/functions.js";
import { valueOfProperty } from "../syntax/members.js";
import type { Cause, IndirectUses } from "./indirect-uses.js";
import { blockMembersNamed, membersReachedFrom } from "./template-reach.js";

interface Template {
  readonly text: string;
  placeOf(offset: number): Cause;
}

export function templates(indirect: IndirectUses): void {
  const { analysis } = indirect;
  for (const { expression: call, parent } of analysis.index.decorators) {
    if (!ts.isCallExpression(call)) continue;
    const name = importedName(analysis, call.expression);
    const owner = name === LISTENER_DECORATOR ? parent.parent : TEMPLATE_DECORATORS.test(name) ? parent : undefined;
    if (owner && ts.isClassLike(owner)) blockForClass(indirect, owner, call);
  }
  for (const { parent: option } of analysis.index.named("template")) {
    const options = option.parent;
    if (!ts.isObjectLiteralExpression(options) || !ts.isObjectLiteralElement(option)) continue;
    const isGiven = ts.isCallExpression(options.parent) && TAKES_OPTIONS.test(lastNameOf(options.parent.expression));
    if (isGiven || options.properties.some((it) => COMPONENT_OPTIONS.test(nameOf(it) ?? "")))
      blockForOptions(indirect, options, option);
  }
}

/** `Component` for `core.Component`, and for `Cmp` after `import { Component as Cmp }`. */
function importedName({ types }: Analysis, callee: ts.Expression): string {
  const declaration = ts.isIdentifier(callee) ? types.symbolOf(callee)?.declarations?.[0] : undefined;
  return (declaration && ts.isImportSpecifier(declaration) && declaration.propertyName?.text) || lastNameOf(callee);
}

function blockForClass(indirect: IndirectUses, owner: ts.ClassLikeDeclaration, decorator: ts.CallExpression): void {
  const { analysis } = indirect;
  const { types, checker } = analysis;
  const instance = checker.getTypeAtLocation(owner);
  const reached = (): ts.Declaration[] => membersReachedFrom(indirect, [instance]);
  const found = decorator.arguments.flatMap((argument) => templatesIn(analysis, argument));
  for (const { template, isMarkup, at } of found) {
    if (!template) {
      indirect.block(reached(), "template-reference", at);
      continue;
    }
    const parsed = isMarkup ? parseAngular(owner.getSourceFile().fileName, template.text) : undefined;
    const { words, computes } = parsed ?? scanTemplate(template.text);
    for (const { text, start, isMember } of words) {
      const own = types.declarationsOf(instance, text);
      if (own.length > 0 && !(isMember && parsed)) indirect.block(own, "template-reference", template.placeOf(start));
      if (isMember) blockMembersNamed(indirect, text, template.placeOf(start));
    }
    const isComputable = (member: ts.Node): boolean => computes === "calls" || ts.isGetAccessor(member);
    if (computes) indirect.block(reached().filter(isComputable), "template-reference", at);
  }
}

interface TemplateOption {
  /** Undefined where it is not known. */
  readonly template: Template | undefined;
  /** False for the expressions of `host`. */
  readonly isMarkup: boolean;
  readonly at: ts.Node;
}

function templatesIn(analysis: Analysis, argument: ts.Expression): TemplateOption[] {
  const value = constantBehind(analysis, argument);
  const expression = (at: ts.Expression): TemplateOption => ({ template: stringAt(analysis, at), isMarkup: false, at });
  if (ts.isStringLiteralLike(value)) return [];
  if (ts.isArrayLiteralExpression(value)) return value.elements.map(expression);
  if (!ts.isObjectLiteralExpression(value)) return [{ template: undefined, isMarkup: true, at: argument }];
  return value.properties.flatMap((at): TemplateOption[] => {
    if (ts.isSpreadAssignment(at)) return templatesIn(analysis, at.expression);
    const [name, given] = [nameOf(at), valueOfProperty(at)];
    if (name === "template") return [{ template: given && stringAt(analysis, given), isMarkup: true, at }];
    if (name === "templateUrl")
      return [{ template: given && fileAt(stringAt(analysis, given)?.text, at), isMarkup: true, at }];
    const host = name === "host" && given ? constantBehind(analysis, given) : undefined;
    if (!host) return [];
    const bindings = ts.isObjectLiteralExpression(host) ? host.properties.map(valueOfProperty) : [undefined];
    return bindings.map((it) => (it ? expression(it) : { template: undefined, isMarkup: false, at }));
  });
}

/** Vue takes each name in such a template from the instance, and a mixin from anywhere can have put it there. */
function blockForOptions(
  indirect: IndirectUses,
  options: ts.ObjectLiteralExpression,
  option: ts.ObjectLiteralElement,
): void {
  const given = valueOfProperty(option);
  const template = given && stringAt(indirect.analysis, given);
  // `template: "#card"` names an element of the page.
  if (!template || template.text.startsWith("#")) return blockAllWithin(indirect, options, option);
  for (const { text, start } of scanTemplate(template.text).words)
    blockMembersNamed(indirect, text, template.placeOf(start));
}

/** Every member that is declared in the node, or that a value in it leads to. */
export function blockAllWithin(indirect: IndirectUses, node: ts.Node, at: Cause): void {
  const values = descendants(node).filter((it) => ts.isIdentifier(it) || ts.isObjectLiteralExpression(it));
  const starts = values.map((value) => indirect.analysis.types.of(value));
  indirect.block(membersReachedFrom(indirect, starts), "template-reference", at);
}

/** The text of a literal, of a constant, of an imported file, or of several such put together. */
function stringAt(analysis: Analysis, expression: ts.Expression, outer: readonly ts.Node[] = []): Template | undefined {
  const value = constantBehind(analysis, expression);
  if (outer.includes(value)) return undefined;
  if (ts.isStringLiteralLike(value)) return { text: value.text, placeOf: () => value };
  const joined = (parts: readonly (string | ts.Expression)[]): Template | undefined => {
    const texts = parts.map((it) => (typeof it === "string" ? it : stringAt(analysis, it, [...outer, value])?.text));
    return texts.includes(undefined) ? undefined : { text: texts.join(""), placeOf: () => value };
  };
  if (isBinary(value, ts.SyntaxKind.PlusToken)) return joined([value.left, value.right]);
  if (ts.isTemplateExpression(value))
    return joined([value.head.text, ...value.templateSpans.flatMap((span) => [span.expression, span.literal.text])]);
  const imported = ts.isIdentifier(value) ? analysis.types.symbolOf(value)?.declarations?.[0] : undefined;
  const isRequired = ts.isCallExpression(value) && lastNameOf(value.expression) === "require";
  const name = isRequired ? value.arguments[0] : imported && specifierOf(imported);
  return name && ts.isStringLiteralLike(name) && /\.(html|svg)\b/.test(name.text) ? fileAt(name.text, name) : undefined;
}

function fileAt(name: string | undefined, from: ts.Node): Template | undefined {
  const file = name && absolute(from.getSourceFile().fileName, "..", name.replace(/\?.*/, ""));
  if (!file || !isFile(file)) return undefined;
  const { text } = readText(file);
  return { text, placeOf: (offset) => placeInText(file, text, offset) };
}
