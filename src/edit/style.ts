// How a file is written, so that new code looks like the code around it.
import { groupBy, memoizeWeakly, partitionPoint } from "../collections.js";
import { ts } from "../compiler.js";
import { codeSpansOf, statementsWithin } from "../vocabulary/component.js";

export interface Style {
  readonly quote: string;
  readonly semicolon: string;
  readonly indent: string;
  readonly width: number;
  /** Inside the braces of an import or a pattern. */
  readonly bracePadding: string;
}

const { ExpressionStatement, ImportDeclaration, ReturnStatement, VariableStatement } = ts.SyntaxKind;
const TAKE_SEMICOLON = new Set([ExpressionStatement, ImportDeclaration, ReturnStatement, VariableStatement]);

const VOTERS = 5;

type Habits = Omit<Style, "width">;

const neighboursOf = new WeakMap<ts.SourceFile, () => readonly ts.SourceFile[]>();

/** Where the file shows no habit, as one without a string shows no quotes, it takes that of these files. */
export function borrowStyle(file: ts.SourceFile, neighbours: () => readonly ts.SourceFile[]): void {
  neighboursOf.set(file, neighbours);
}

export const styleOf: (file: ts.SourceFile) => Style = memoizeWeakly((file) => {
  const own = habitsIn(file);
  const usual = (): Habits => usualHabitsOf(neighboursOf.get(file)?.() ?? []);
  return {
    quote: own.quote ?? usual().quote,
    semicolon: own.semicolon ?? usual().semicolon,
    indent: own.indent ?? usual().indent,
    bracePadding: own.bracePadding ?? usual().bracePadding,
    width: hasLongLines(codeOf(file)) ? 120 : 100,
  };
});

/** For each habit, the longest files that show it vote. */
export const usualHabitsOf: (files: readonly ts.SourceFile[]) => Habits = memoizeWeakly((files) => {
  const longestFirst = files.toSorted((a, b) => b.end - a.end);
  const usual = (habit: keyof Habits, otherwise: string): string => {
    const votes: string[] = [];
    for (const file of longestFirst) {
      const shown = habitsIn(file)[habit];
      if (shown !== undefined && votes.push(shown) === VOTERS) break;
    }
    return commonest(votes) ?? otherwise;
  };
  return {
    quote: usual("quote", '"'),
    semicolon: usual("semicolon", ";"),
    indent: usual("indent", "  "),
    bracePadding: usual("bracePadding", " "),
  };
});

const habitsIn = memoizeWeakly((file: ts.SourceFile): Partial<Habits> => {
  const votes = { single: 0, double: 0, semicolon: 0, bare: 0, padded: 0, tight: 0, seen: 0 };
  const visit = (node: ts.Node): boolean => {
    const last = file.text[node.end - 1];
    if (ts.isStringLiteral(node) && !ts.isJsxAttribute(node.parent)) votes[last === "'" ? "single" : "double"]++;
    else if (TAKE_SEMICOLON.has(node.kind) && !/^ *\}/.test(file.text.slice(node.end, node.end + 4)))
      votes[last === ";" ? "semicolon" : "bare"]++;
    else if (ts.isNamedImports(node) && node.elements.length > 0)
      votes[/\s/.test(file.text[node.end - 2] ?? "") ? "padded" : "tight"]++;
    return ++votes.seen > 1_500 || ts.forEachChild(node, visit) === true;
  };
  codeSpansOf(file).some((span) => statementsWithin(file, span).some(visit));
  const winner = (usual: string, forUsual: number, other: string, forOther: number): string | undefined =>
    forOther > forUsual ? other : forUsual > 0 ? usual : undefined;
  return {
    quote: winner('"', votes.double, "'", votes.single),
    semicolon: winner(";", votes.semicolon, "", votes.bare),
    indent: indentUnit(codeOf(file)),
    bracePadding: winner(" ", votes.padded, "", votes.tight),
  };
});

const codeOf = (file: ts.SourceFile): string =>
  codeSpansOf(file)
    .map(({ start, end }) => file.text.slice(start, end))
    .join("");

export function commonest(values: readonly string[]): string | undefined {
  return [...groupBy(values, (value) => value)].sort((a, b) => b[1].length - a[1].length)[0]?.[0];
}

function hasLongLines(text: string): boolean {
  let [lines, long] = [0, 0];
  for (let start = 0, next; start <= text.length; start = next, lines++) {
    next = text.indexOf("\n", start) + 1 || text.length + 1;
    if (next - 1 - start > 100) long++;
  }
  return long > lines / 200;
}

/** The commonest step in after a line that opens a block. */
function indentUnit(text: string): string | undefined {
  const steps = [...text.matchAll(/\{[^\S\n]*\n([ \t]*)/g)].map(({ index, 1: inner = "" }) =>
    inner.slice(indentAt(text, index).length),
  );
  return commonest(steps.filter(Boolean));
}

export function leadingSpace(line: string): string {
  return /^[ \t]*/.exec(line)?.[0] ?? "";
}

export function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

export const indentAt = (text: string, at: number): string => leadingSpace(text.slice(lineStart(text, at), at));

/** The indentation of the line that a node starts on. */
export function indentOf(node: ts.Node): string {
  return indentAt(node.getSourceFile().text, node.getStart());
}

export function isOnOneLine(node: ts.Node): boolean {
  return !node.getText().includes("\n");
}

/** Whether an offset is inside a string or a template, where indentation is content. */
export function isInLiteral(file: ts.SourceFile, offset: number): boolean {
  const isInside = (node: ts.Node): boolean => {
    if (offset <= node.pos || offset >= node.end) return false;
    const isText = ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node);
    return isText ? node.getStart() < offset : ts.forEachChild(node, isInside, isInsideOneOf) === true;
  };
  const isInsideOneOf = (nodes: readonly ts.Node[]): boolean => {
    const holder = nodes[partitionPoint(nodes, ({ end }) => end > offset)];
    return holder !== undefined && isInside(holder);
  };
  return isInside(file);
}
