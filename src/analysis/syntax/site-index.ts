// One walk over the user's code. Later questions look names up here and ask the checker only about the hits.
import { append, memoize, partitionPoint } from "../../collections.js";
import { ts } from "../../compiler.js";
import { dottedName, lastNameOf } from "./expressions.js";
import { type Implementation, isImplementation } from "./functions.js";

export type Name = ts.Identifier | ts.PrivateIdentifier;

const { SyntaxKind, forEachChild } = ts;

export class SiteIndex {
  readonly functions: Implementation[] = [];
  /** The signatures of members that have no body. */
  readonly contracts: { holder: ts.NamedDeclaration; signature: ts.SignatureDeclaration }[] = [];
  readonly tries: ts.TryStatement[] = [];
  readonly thrown: ts.Expression[] = [];
  readonly calls: (ts.CallExpression | ts.NewExpression)[] = [];
  readonly casts: ts.AssertionExpression[] = [];
  readonly computedAccesses: ts.ElementAccessExpression[] = [];
  readonly heritages: ts.HeritageClause[] = [];
  readonly patterns: ts.BindingPattern[] = [];
  /** What a template or a `+` beside a string turns into text. */
  readonly concatenated: ts.Expression[] = [];
  readonly predicates: ts.TypePredicateNode[] = [];
  readonly importTypes: ts.ImportTypeNode[] = [];
  readonly spreads: ts.SpreadAssignment[] = [];
  /** Variables, parameters and fields whose type is written out. */
  readonly annotated: (ts.VariableDeclaration | ts.ParameterDeclaration | ts.PropertyDeclaration)[] = [];
  readonly decorators: ts.Decorator[] = [];
  /** Names that stand for a whole module or namespace. */
  readonly namespaces: ts.Identifier[] = [];
  readonly defaultImports: ts.Identifier[] = [];

  private readonly namesByFile = new Map<ts.SourceFile, Map<string, Name[]>>();
  private readonly names = new Map<string, Name[][]>();
  private readonly calleeNames: string[] = [];
  private readonly strings = new Map<string, ts.StringLiteralLike[]>();

  readonly named: (text: string) => readonly Name[] = memoize((text) => this.names.get(text)?.flat() ?? []);

  constructor(readonly files: readonly ts.SourceFile[]) {
    for (const file of files) this.add(file);
  }

  namedWithin(scope: ts.Node, text: string): Name[] {
    const all = this.namesByFile.get(scope.getSourceFile())?.get(text) ?? [];
    return all.slice(
      partitionPoint(all, ({ end }) => end > scope.pos),
      partitionPoint(all, ({ end }) => end > scope.end),
    );
  }

  /** The calls whose callee ends in such a name, as `a.b.name(...)` does, in source order. */
  callsTo(...names: RegExp[]): (ts.CallExpression | ts.NewExpression)[] {
    const isWanted = memoize((name: string) => names.some((pattern) => pattern.test(name)));
    return this.calls.filter((_, at) => isWanted(this.calleeNames[at] ?? ""));
  }

  stringsOf(text: string): readonly ts.StringLiteralLike[] {
    return this.strings.get(text) ?? [];
  }

  /** The names and then the strings with this text. Either can name a member. */
  spelled(text: string): (Name | ts.StringLiteralLike)[] {
    return [...this.named(text), ...this.stringsOf(text)];
  }

  private add(file: ts.SourceFile): void {
    const names = new Map<string, Name[]>();
    const visit = (node: ts.Node): void => {
      if (node.kind === SyntaxKind.Identifier || node.kind === SyntaxKind.PrivateIdentifier) {
        append(names, (node as Name).text, node as Name);
        return;
      }
      this.note(node);
      forEachChild(node, visit);
    };
    visit(file);
    this.namesByFile.set(file, names);
    for (const [text, nodes] of names) append(this.names, text, nodes);
  }

  private note(node: ts.Node): unknown {
    switch (node.kind) {
      case SyntaxKind.StringLiteral:
      case SyntaxKind.NoSubstitutionTemplateLiteral:
        return append(this.strings, (node as ts.StringLiteralLike).text, node as ts.StringLiteralLike);
      case SyntaxKind.CallExpression:
      case SyntaxKind.NewExpression:
        this.calleeNames.push(calleeNameOf(node as ts.CallExpression));
        return this.calls.push(node as ts.CallExpression);
      case SyntaxKind.FunctionDeclaration:
      case SyntaxKind.FunctionExpression:
      case SyntaxKind.ArrowFunction:
      case SyntaxKind.MethodDeclaration:
      case SyntaxKind.GetAccessor:
      case SyntaxKind.Constructor:
        if (isImplementation(node)) return this.functions.push(node);
        return ts.isMethodDeclaration(node) && this.contracts.push({ holder: node, signature: node });
      case SyntaxKind.MethodSignature:
        return this.contracts.push({ holder: node as ts.MethodSignature, signature: node as ts.MethodSignature });
      case SyntaxKind.FunctionType:
        return (
          ts.isPropertySignature(node.parent) &&
          this.contracts.push({ holder: node.parent, signature: node as ts.FunctionTypeNode })
        );
      case SyntaxKind.TemplateSpan:
      case SyntaxKind.PlusToken:
      case SyntaxKind.PlusEqualsToken:
        return this.concatenated.push(...concatenatedAt(node));
      case SyntaxKind.TryStatement:
        return this.tries.push(node as ts.TryStatement);
      case SyntaxKind.ThrowStatement:
        return this.thrown.push((node as ts.ThrowStatement).expression);
      case SyntaxKind.AsExpression:
      case SyntaxKind.TypeAssertionExpression:
        return this.casts.push(node as ts.AssertionExpression);
      case SyntaxKind.ElementAccessExpression:
        return (
          !ts.isLiteralExpression((node as ts.ElementAccessExpression).argumentExpression) &&
          this.computedAccesses.push(node as ts.ElementAccessExpression)
        );
      case SyntaxKind.HeritageClause:
        return this.heritages.push(node as ts.HeritageClause);
      case SyntaxKind.ObjectBindingPattern:
      case SyntaxKind.ArrayBindingPattern:
        return this.patterns.push(node as ts.BindingPattern);
      case SyntaxKind.TypePredicate:
        return this.predicates.push(node as ts.TypePredicateNode);
      case SyntaxKind.ImportType:
        return this.importTypes.push(node as ts.ImportTypeNode);
      case SyntaxKind.SpreadAssignment:
        return this.spreads.push(node as ts.SpreadAssignment);
      case SyntaxKind.VariableDeclaration:
      case SyntaxKind.Parameter:
      case SyntaxKind.PropertyDeclaration:
        return (node as ts.VariableDeclaration).type && this.annotated.push(node as ts.VariableDeclaration);
      case SyntaxKind.Decorator:
        return this.decorators.push(node as ts.Decorator);
      case SyntaxKind.NamespaceImport:
      case SyntaxKind.NamespaceExport:
      case SyntaxKind.ImportEqualsDeclaration:
      case SyntaxKind.ModuleDeclaration: {
        const { name } = node as ts.ModuleDeclaration;
        return ts.isIdentifier(name) && this.namespaces.push(name);
      }
      case SyntaxKind.ImportClause: {
        const { name } = node as ts.ImportClause;
        return name && this.defaultImports.push(name);
      }
      default:
        return undefined;
    }
  }
}

function calleeNameOf({ expression }: ts.CallExpression | ts.NewExpression): string {
  return expression.kind === SyntaxKind.ImportKeyword ? "import" : lastNameOf(expression);
}

function concatenatedAt(node: ts.Node): ts.Expression[] {
  const { parent } = node;
  if (ts.isBinaryExpression(parent)) return [parent.left, parent.right];
  if (!ts.isTemplateSpan(node)) return [];
  // A tag gets the values themselves, and may call them. `(${setUp})()` is source text whatever the tag.
  const tagged = parent.parent;
  const isText =
    !ts.isTaggedTemplateExpression(tagged) ||
    dottedName(tagged.tag) === "String.raw" ||
    node.literal.text.startsWith(")(");
  return isText ? [node.expression] : [];
}
