// Every member of the program by its name, so that much can be said of `a.b()` without a type for `a`.
import { nameOf } from "../../analysis/syntax/functions.js";
import { append, memoize, memoizeWeakly } from "../../collections.js";
import { ts } from "../../compiler.js";
import { isDependency } from "../../files/paths.js";

const { SyntaxKind, forEachChild } = ts;

export const NONE: readonly ts.Node[] = [];

export class MembersByName {
  /** Function types such as the one in `Record<string, () => User>`, which a method of any name can have. */
  readonly unnamedMethods: ts.Node[] = [];
  private readonly ofTypes = new Map<string, ts.Node[]>();
  private readonly ofLiterals = new Map<string, ts.Node[]>();

  /** In a file that `isSkimmed`, only the members of classes and interfaces are listed. */
  constructor(files: readonly ts.SourceFile[], isSkimmed: (file: ts.SourceFile) => boolean) {
    const add = (table: Map<string, ts.Node[]>, members: readonly ts.NamedDeclaration[]): void => {
      for (const member of members) append(table, nameOf(member) ?? "", member);
    };
    let skims = false;
    const visit = (node: ts.Node): void => {
      switch (node.kind) {
        case SyntaxKind.Identifier:
          return;
        case SyntaxKind.ClassDeclaration:
        case SyntaxKind.ClassExpression:
        case SyntaxKind.InterfaceDeclaration:
          add(this.ofTypes, (node as ts.ClassLikeDeclaration).members);
          if (skims) return;
          break;
        case SyntaxKind.Constructor:
          add(
            this.ofTypes,
            (node as ts.ConstructorDeclaration).parameters.filter(({ modifiers }) => modifiers),
          );
          break;
        case SyntaxKind.TypeLiteral:
          add(this.ofLiterals, (node as ts.TypeLiteralNode).members);
          break;
        case SyntaxKind.ObjectLiteralExpression:
          add(this.ofLiterals, (node as ts.ObjectLiteralExpression).properties);
          break;
        case SyntaxKind.FunctionDeclaration:
        case SyntaxKind.ExportSpecifier:
          add(this.ofLiterals, [node as ts.FunctionDeclaration]);
          break;
        case SyntaxKind.VariableStatement:
          if (HOLDS_DECLARATIONS.has(node.parent.kind))
            add(this.ofLiterals, (node as ts.VariableStatement).declarationList.declarations);
          break;
        case SyntaxKind.FunctionType: {
          const { parent } = node;
          const isRecord = ts.isTypeReferenceNode(parent) && parent.typeName.getText() === "Record";
          const isUnnamed =
            isRecord || ts.isIndexSignatureDeclaration(parent) || ts.findAncestor(parent, ts.isMappedTypeNode);
          if (isUnnamed && !isDependency(node.getSourceFile().fileName)) this.unnamedMethods.push(node);
          break;
        }
        default:
      }
      if (!skims || HOLDS_DECLARATIONS.has(node.kind)) forEachChild(node, visit);
    };
    for (const file of files) {
      skims = isSkimmed(file);
      visit(file);
    }
  }

  /** The members of classes and interfaces that have the name. */
  declared(name: string): readonly ts.Node[] {
    return this.ofTypes.get(name) ?? NONE;
  }

  /** Every member that has the name, of object literals and namespaces too. */
  readonly all: (name: string) => readonly ts.Node[] = memoize((name) => [
    ...this.declared(name),
    ...(this.ofLiterals.get(name) ?? []),
  ]);
}

const HOLDS_DECLARATIONS = new Set([SyntaxKind.SourceFile, SyntaxKind.ModuleDeclaration, SyntaxKind.ModuleBlock]);

/** The signature that a declaration is, has as its type, or is initialised with. */
export function signatureOf(declaration: ts.Node): ts.SignatureDeclaration | undefined {
  const { type, initializer } = declaration as Partial<ts.VariableDeclaration>;
  const isMethod = ts.isFunctionLike(declaration) && !ts.isAccessor(declaration);
  const value = isMethod ? declaration : (type ?? initializer);
  return value && ts.isFunctionLike(value) ? value : undefined;
}

/** A property of an object literal that is not written as a function. */
export function isLiteralData(declaration: ts.Node): boolean {
  return !ts.isSourceFile(declaration) && ts.isObjectLiteralExpression(declaration.parent) && !signatureOf(declaration);
}

/** Whether the type of `a.member(x)` can depend on that of `x`. */
export const mayBeGeneric: (declaration: ts.Node) => boolean = memoizeWeakly((declaration) => {
  const signature = signatureOf(declaration);
  return !signature || (signature.typeParameters !== undefined && isOpen(declaration));
});

/** Whether the type of `a.member` or `a.member()` can depend on that of `a`. */
export const isOpen: (declaration: ts.Node) => boolean = memoizeWeakly((declaration) => {
  if (isLiteralData(declaration)) return true;
  const signature = signatureOf(declaration);
  const parameters = new Set<string>();
  for (let at: ts.Node | undefined = signature ?? declaration; at; at = at.parent)
    for (const { name } of (at as Partial<ts.SignatureDeclaration>).typeParameters ?? []) parameters.add(name.text);
  const { type } = signature ?? (declaration as Partial<ts.VariableDeclaration>);
  if (!type) return parameters.size > 0;
  const mentions = (node: ts.Node): boolean =>
    ts.isIdentifier(node)
      ? parameters.has(node.text)
      : node.kind === SyntaxKind.ThisType || (forEachChild(node, mentions) ?? false);
  return !ts.isTypePredicateNode(type) && mentions(type);
});
