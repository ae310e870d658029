// The declarations of the DOM and of Node.js are as long as a large project, and a run asks for few of them. Their
// interfaces and modules are parsed without their bodies, and each gets its body when something first looks into it.
import { type Braced, bindAlone, graftBody, hasListedImports, localsOf, syntaxErrorsOf, ts } from "../../compiler.js";
import type { Span } from "../../vocabulary/span.js";
import { parseExcerpt } from "./excerpt.js";
import { selfContainedBodies } from "./outline.js";

const fillers = new WeakMap<ts.SourceFile, () => void>();

/** The tree reads as if it had been parsed and bound whole. */
export function parseOnDemand(fileName: string, text: string, settings: ts.CreateSourceFileOptions): ts.SourceFile {
  const bodies = selfContainedBodies(text);
  const file = bodies.length > 0 && parseExcerpt(fileName, text, rangesAround(bodies, text.length), settings);
  const unread = file && hollowDeclarations(file, bodies);
  if (!unread) return ts.createSourceFile(fileName, text, settings);

  const fill = (symbols: readonly ts.Symbol[]): void => {
    const hollows = symbols.flatMap((symbol) => unread.get(symbol) ?? []);
    for (const symbol of symbols) unread.delete(symbol);
    const ranges = hollows.map(({ pos, end }) => ({ start: pos, end }));
    const { statements } = bindAlone(parseExcerpt(fileName, text, ranges, settings));
    hollows.forEach((hollow, at) => graftBody(statements[at] as Braced, hollow));
  };
  for (const [symbol, hollows] of unread) {
    const fillOwn = (): void => fill([symbol]);
    fillOnRead(symbol, symbol.flags & ts.SymbolFlags.Module ? "exports" : "members", fillOwn);
    for (const hollow of hollows) {
      fillOnRead(hollow, ts.isInterfaceDeclaration(hollow) ? "members" : "locals", fillOwn);
      // A program looks into every module for imports. Those of a hollow one need no resolving.
      if (ts.isModuleDeclaration(hollow))
        fillOnRead(hollow.body ?? {}, "statements", fillOwn, () => hasListedImports(file));
    }
  }
  fillers.set(file, () => fill([...unread.keys()]));
  return file;
}

/** Before a walk over the whole tree, this is quicker than one body after the other. */
export function fillBodies(file: ts.SourceFile): void {
  fillers.get(file)?.();
  fillers.delete(file);
}

function rangesAround(bodies: readonly Span[], length: number): Span[] {
  return [{ end: 0 }, ...bodies].map(({ end }, at) => ({ start: end, end: bodies[at]?.start ?? length }));
}

/** Undefined unless each body is that of a global whose members all come from such bodies. */
function hollowDeclarations(file: ts.SourceFile, bodies: readonly Span[]): Map<ts.Symbol, Braced[]> | undefined {
  if (ts.isExternalModule(file) || syntaxErrorsOf(file).length > 0) return undefined;
  const unmatchedEnds = new Set(bodies.map(({ end }) => end + "}".length));
  const found = new Map<ts.Symbol, Braced[]>();
  for (const symbol of localsOf(bindAlone(file))?.values() ?? []) {
    const withMembers = symbol.declarations?.filter((node) => !ts.isVariableDeclaration(node)) ?? [];
    const hollows = withMembers.filter(isBraced).filter(({ end }) => unmatchedEnds.delete(end));
    if (hollows.length > 0 && hollows.length < withMembers.length) return undefined;
    if (hollows.length > 0) found.set(symbol, hollows);
  }
  return unmatchedEnds.size === 0 ? found : undefined;
}

function isBraced(node: ts.Node): node is Braced {
  return ts.isInterfaceDeclaration(node) || ts.isModuleDeclaration(node);
}

/** `fill` has to assign the property. */
function fillOnRead(holder: object, key: string, fill: () => void, isDue = (): boolean => true): void {
  const empty: unknown = Reflect.get(holder, key);
  Object.defineProperty(holder, key, {
    get() {
      if (!isDue()) return empty;
      fill();
      return Reflect.get(holder, key);
    },
    set(value: unknown) {
      Object.defineProperty(holder, key, { value, writable: true });
    },
  });
}
