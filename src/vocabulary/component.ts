// A Vue or Svelte file reaches the compiler as plain source. Its scripts keep their offsets, everything around them is
// blanked, and the code of its markup follows after the end of the file:
//
//   <script setup>const a = 1;</script>          {            }const a = 1;{
//   <template><p v-if="a" /></template>    ->                                      }
//                                                async () => { if (a) {} };
import { partitionPoint } from "../collections.js";
import type { ts } from "../compiler.js";
import type { Span } from "./span.js";

/** Text from the file, and its offset there. */
export interface Excerpt {
  readonly text: string;
  readonly start: number;
}

/** The code between a pair of `<script>` tags. */
export interface Script extends Span {
  /** It runs once for the module, and not for each instance. */
  readonly isModule: boolean;
  readonly language: string;
}

export interface Component {
  /** As it is on disk. */
  readonly text: string;
  readonly scripts: readonly Script[];
  /** Each excerpt of the markup, with its offset in the plain source. In that order. */
  readonly copies: readonly (Excerpt & { readonly at: number })[];
  /** The names in its markup are members of the instance, as in Vue without `<script setup>`. */
  readonly namesMembers: boolean;
  /** Set where the markup is known only by its words. */
  readonly unparsed?: UnparsedMarkup;
  /** Why the file as a whole cannot be relied on, or edited. */
  readonly problem?: ComponentProblem;
}

export interface UnparsedMarkup {
  readonly why: string;
  /** The words that follow a dot. */
  readonly members: readonly Excerpt[];
  /** Where it names a template that is nowhere to be found. */
  readonly missingAt?: number;
}

export interface ComponentProblem {
  readonly isSyntax: boolean;
  readonly start: number;
  readonly message: string;
}

const components = new WeakMap<ts.SourceFile, Component>();

export function markAsComponent(file: ts.SourceFile, component: Component): ts.SourceFile {
  components.set(file, component);
  return file;
}

export const componentOf = (file: ts.SourceFile): Component | undefined => components.get(file);

/** The text that the user wrote, which for a component is not the text that was parsed. */
export const writtenTextOf = (file: ts.SourceFile): string => componentOf(file)?.text ?? file.text;

/** Whether the node stands for markup. It can be analysed like any other, and never edited. */
export function isInMarkup(node: ts.Node): boolean {
  return node.parent !== undefined && node.end > writtenTextOf(node.getSourceFile()).length;
}

/** Where an offset of the parsed text is in the text that the user wrote. */
export function writtenOffsetOf(file: ts.SourceFile, offset: number): number {
  const component = componentOf(file);
  if (!component || offset <= component.text.length) return offset;
  const { copies } = component;
  const copy = copies[Math.max(0, partitionPoint(copies, ({ at }) => at > offset) - 1)];
  return copy ? copy.start + Math.max(0, Math.min(offset - copy.at, copy.text.length)) : 0;
}

/** The spans of a file that the user wrote as code: all of it, or a component's scripts. */
export function codeSpansOf(file: ts.SourceFile): readonly Span[] {
  return componentOf(file)?.scripts ?? [{ start: 0, end: file.end }];
}

export function statementsWithin(file: ts.SourceFile, { start, end }: Span): ts.Statement[] {
  return file.statements.filter((statement) => start < statement.end && statement.end <= end);
}
