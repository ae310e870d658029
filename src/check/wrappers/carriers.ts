// Asking for the type of everything that is tested or dropped would cost as much as a full type check. So names are
// first followed to their declarations: an expression's type can involve an Option only if that trail leads to one.
// A wrong "yes" costs time and nothing else.
import type { Analysis } from "../../analysis/semantics/analysis.js";
import { absenceOf, callOf, isCast, isShortCircuit, keyOf, userOf } from "../../analysis/syntax/expressions.js";
import { isImplementation, nameOf, returnedExpressions } from "../../analysis/syntax/functions.js";
import { append, memoize, once } from "../../collections.js";
import { ts } from "../../compiler.js";

const { SyntaxKind, forEachChild } = ts;

/** A symbol, the name of a member, or what `this` stands for. */
type Key = ts.Symbol | string | ts.Node;
type Variable = ts.VariableDeclaration | ts.ParameterDeclaration | ts.PropertyDeclaration | ts.PropertySignature;

export class Carriers {
  private readonly analysis: Analysis;
  private readonly homes: ReadonlySet<ts.SourceFile>;
  private readonly known = new Map<Key, boolean>();
  /** Those met in answering the present question. Their "no" holds only if the whole answer is no. */
  private readonly met = new Set<Key>();

  /** The standard library and `@types` packages only hand on what they are given. */
  private readonly isNeutral = memoize(
    (file: ts.SourceFile) =>
      this.analysis.program.isSourceFileDefaultLibrary(file) || file.fileName.includes("/node_modules/@types/"),
  );

  /** The members of classes and interfaces by name, so that `a.b` needs no type for `a`. */
  private readonly members = once(() => {
    const members = new Map<string, ts.Node[]>();
    const visit = (node: ts.Node): void => {
      if (node.kind === SyntaxKind.Identifier) return;
      for (const member of membersDeclaredBy(node)) append(members, nameOf(member) ?? "", member);
      forEachChild(node, visit);
    };
    for (const file of this.analysis.program.getSourceFiles())
      if (!this.isNeutral(file) && !this.homes.has(file)) visit(file);
    return members;
  });

  constructor(analysis: Analysis, homes: ReadonlySet<ts.SourceFile>) {
    this.analysis = analysis;
    this.homes = homes;
  }

  mayCarry(expression: ts.Expression): boolean {
    const answer = this.leads(expression);
    if (!answer) for (const key of this.met) this.known.set(key, false);
    this.met.clear();
    return answer;
  }

  private follow(key: Key, declarations: readonly ts.Node[] = []): boolean {
    const known = this.known.get(key);
    if (known !== undefined || this.met.has(key)) return known ?? false;
    this.met.add(key);
    const answer = declarations.some((declaration) => {
      const file = declaration.getSourceFile();
      return this.homes.has(file) || (!this.isNeutral(file) && this.leads(declaration));
    });
    if (answer) this.known.set(key, true);
    return answer;
  }

  private symbolLeads(found: ts.Symbol | undefined): boolean {
    const symbol = found && this.analysis.types.original(found);
    return symbol !== undefined && this.follow(symbol, symbol.declarations);
  }

  private memberLeads(name: string | undefined): boolean {
    return name !== undefined && this.follow(name, this.members().get(name));
  }

  /** For an expression, a type or a declaration. */
  private readonly leads = (node: ts.Node | undefined): boolean => {
    if (!node) return false;
    const { checker, types } = this.analysis;
    switch (node.kind) {
      case SyntaxKind.Identifier:
      case SyntaxKind.QualifiedName:
        return this.symbolLeads(checker.getSymbolAtLocation(node));
      case SyntaxKind.ShorthandPropertyAssignment:
        return this.symbolLeads(types.symbolOf((node as ts.ShorthandPropertyAssignment).name));
      case SyntaxKind.PropertyAccessExpression:
      case SyntaxKind.ElementAccessExpression:
        return this.accessLeads(node as ts.PropertyAccessExpression);
      case SyntaxKind.IndexedAccessType: {
        const { indexType: key } = node as ts.IndexedAccessTypeNode;
        if (!ts.isLiteralTypeNode(key) || !ts.isStringLiteral(key.literal)) break;
        return this.memberLeads(key.literal.text) || this.leads((node as ts.IndexedAccessTypeNode).objectType);
      }
      case SyntaxKind.ThisKeyword:
      case SyntaxKind.SuperKeyword: {
        const owner = ts.findAncestor(node, (at) => ts.isClassLike(at) || ts.isObjectLiteralExpression(at));
        return owner !== undefined && this.follow(owner, [owner]);
      }
      case SyntaxKind.ClassDeclaration:
      case SyntaxKind.ClassExpression:
      case SyntaxKind.InterfaceDeclaration:
        return partsOfType(node as ts.InterfaceDeclaration).some(this.leads);
      case SyntaxKind.VariableDeclaration:
      case SyntaxKind.Parameter:
      case SyntaxKind.PropertyDeclaration:
      case SyntaxKind.PropertySignature:
        return this.variableLeads(node as Variable);
      case SyntaxKind.BindingElement: {
        const { propertyName, name, initializer, parent } = node as ts.BindingElement;
        const key = propertyName ?? name;
        return (ts.isIdentifier(key) && this.memberLeads(key.text)) || [initializer, parent.parent].some(this.leads);
      }
      case SyntaxKind.PropertyAssignment:
        return this.leads((node as ts.PropertyAssignment).initializer);
      case SyntaxKind.ConditionalExpression:
        return [(node as ts.ConditionalExpression).whenTrue, (node as ts.ConditionalExpression).whenFalse].some(
          this.leads,
        );
      case SyntaxKind.BinaryExpression: {
        const { left, operatorToken, right } = node as ts.BinaryExpression;
        const passesOn =
          isShortCircuit(node) || /^(,|(\?\?|&&|\|\|)?=)$/.test(ts.tokenToString(operatorToken.kind) ?? "");
        return passesOn && (this.leads(right) || this.leads(left));
      }
      case SyntaxKind.AsExpression:
        if (isCast(node)) return this.leads(node.type);
        return this.leads((node as ts.AsExpression).expression);
      case SyntaxKind.SourceFile:
      case SyntaxKind.ModuleDeclaration:
      case SyntaxKind.ImportKeyword:
      case SyntaxKind.ImportType:
        return true;
      case SyntaxKind.PrefixUnaryExpression:
      case SyntaxKind.TypeOfExpression:
      case SyntaxKind.VoidExpression:
      case SyntaxKind.TemplateExpression:
      case SyntaxKind.EnumDeclaration:
      case SyntaxKind.JsxElement:
      case SyntaxKind.JsxSelfClosingElement:
      case SyntaxKind.JsxFragment:
        return false;
      default:
        if (ts.isFunctionLike(node)) return partsOfSignature(node).some(this.leads);
    }
    return forEachChild(node, this.leads) ?? false;
  };

  private accessLeads(access: ts.PropertyAccessExpression | ts.ElementAccessExpression): boolean {
    const { checker, types } = this.analysis;
    const [key, owner] = [keyOf(access), access.expression];
    if (key === undefined ? callOf(access) : this.memberLeads(key)) return true;
    if (!ts.isIdentifier(owner)) return this.leads(owner);
    const found = checker.getSymbolAtLocation(owner);
    const symbol = found && types.original(found);
    const isModule = symbol !== undefined && key !== undefined && (symbol.flags & ts.SymbolFlags.ValueModule) !== 0;
    return this.symbolLeads((isModule ? checker.tryGetMemberInModuleExports(key, symbol) : undefined) ?? symbol);
  }

  private variableLeads(declaration: Variable): boolean {
    if (declaration.type || ts.isPropertySignature(declaration)) return this.leads(declaration.type);
    const { initializer, parent } = declaration;
    if (ts.isParameter(declaration)) {
      const user = ts.isExpression(parent) ? userOf(parent) : parent.parent;
      // A callback's parameters come from the rest of the call. Other contexts are not followed.
      if (!ts.isCallExpression(user) && !ts.isNewExpression(user)) return true;
      const rest = [user.expression, ...(user.typeArguments ?? []), ...(user.arguments ?? [])];
      return this.leads(initializer) || rest.some((part) => part !== parent && this.leads(part));
    }
    if (ts.isForOfStatement(parent.parent)) return this.leads(parent.parent.expression);
    // Such a variable takes its type from what is assigned later.
    const isEmptyList = initializer && ts.isArrayLiteralExpression(initializer) && initializer.elements.length === 0;
    return !initializer || isEmptyList || absenceOf(initializer) !== undefined || this.leads(initializer);
  }
}

function membersDeclaredBy(node: ts.Node): readonly ts.NamedDeclaration[] {
  switch (node.kind) {
    case SyntaxKind.ClassDeclaration:
    case SyntaxKind.ClassExpression:
    case SyntaxKind.InterfaceDeclaration:
      return (node as ts.ClassLikeDeclaration).members;
    case SyntaxKind.Constructor:
      return (node as ts.ConstructorDeclaration).parameters.filter(({ modifiers }) => modifiers);
    default:
      return [];
  }
}

/** What can be reached in a value of the type without naming a member. */
function partsOfType(type: ts.ClassLikeDeclaration | ts.InterfaceDeclaration): ts.Node[] {
  const members: readonly ts.NamedDeclaration[] = type.members;
  const isUnnamed = (member: ts.NamedDeclaration): boolean => !nameOf(member) && !ts.isConstructorDeclaration(member);
  return [...(type.heritageClauses ?? []), ...members.filter((it) => isUnnamed(it) || ts.isPropertySignature(it))];
}

/** Its parameters count too: they give the types of a callback's. */
function partsOfSignature(signature: ts.SignatureDeclaration): (ts.Node | undefined)[] {
  const stated = [signature.type, ...signature.parameters.map(({ type }) => type)];
  if (signature.type || !isImplementation(signature)) return stated;
  return [...stated, ...(signature.asteriskToken ? [signature.body] : returnedExpressions(signature))];
}
