// The one place that chooses the compiler, and the home of its unpublished parts. The commands use the compiler inside
// ts-morph. In the ESLint plugin this import gives the user's own TypeScript: see eslint/bundle.mjs.
import morph from "ts-morph";

export import ts = morph.ts;

/** Where a program finds the standard library's declarations. No such folder is on disk. */
export const LIB_FOLDER = "/node_modules/typescript/lib";

export interface FlowNode {
  readonly flags: number;
  readonly node?: ts.Node;
  readonly antecedent?: FlowNode | FlowNode[];
}

type FlowFlag = "Unreachable" | "Start" | "Assignment" | "TrueCondition" | "Condition" | "Call";

const unpublished = ts as unknown as {
  FlowFlags: Record<FlowFlag, number>;
  getSetExternalModuleIndicator(options: ts.CompilerOptions): (file: ts.SourceFile) => void;
};

export const FlowFlags: Record<FlowFlag, number> = unpublished.FlowFlags;

export function moduleDetectorFor(options: ts.CompilerOptions): (file: ts.SourceFile) => void {
  return unpublished.getSetExternalModuleIndicator(options);
}

/** The binder's control flow graph, as it stands just before this node. */
export function flowBefore(node: ts.Node): FlowNode | undefined {
  return (node as { flowNode?: FlowNode }).flowNode;
}

export function syntaxErrorsOf(file: ts.SourceFile): readonly ts.DiagnosticWithLocation[] {
  return (file as { parseDiagnostics?: ts.DiagnosticWithLocation[] }).parseDiagnostics ?? [];
}

/** The module names that the file imports, statically or not. */
export function importsOf(file: ts.SourceFile): readonly ts.StringLiteralLike[] {
  return (file as { imports?: ts.StringLiteralLike[] }).imports ?? [];
}

/** The symbol that the binder gave a declaration; unlike the checker's lookup, it works for unnamed ones. */
export function boundSymbol(declaration: ts.Node): ts.Symbol | undefined {
  return (declaration as { symbol?: ts.Symbol }).symbol;
}

/** The `any` that stands for a type the compiler could not resolve. */
export function isUnresolvedType(type: ts.Type): boolean {
  return (type.flags & ts.TypeFlags.Any) !== 0 && (type as { intrinsicName?: string }).intrinsicName !== "any";
}

/** The names that the binder found declared directly in a scope. */
export function localsOf(scope: ts.Node): ts.SymbolTable | undefined {
  return (scope as { locals?: ts.SymbolTable }).locals;
}

/** The file that the program resolved one of `importsOf(file)` to. */
export function resolvedFileOf(
  program: ts.Program,
  specifier: ts.StringLiteralLike,
  file: ts.SourceFile,
): string | undefined {
  const resolving = program as unknown as {
    getResolvedModuleFromModuleSpecifier(
      name: ts.Node,
      from: ts.Node,
    ): ts.ResolvedModuleWithFailedLookupLocations | undefined;
  };
  return resolving.getResolvedModuleFromModuleSpecifier(specifier, file)?.resolvedModule?.resolvedFileName;
}
