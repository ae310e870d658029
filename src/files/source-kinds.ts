// The kinds of file that hold code. Every list of endings comes from this table.
import path from "node:path";

export interface SourceKind {
  readonly name: string;
  readonly endings: readonly string[];
  /**
   * - `module`: the compiler reads it as it is.
   * - `component`: scripts and markup in one file, which becomes plain source before the compiler sees it.
   * - `document`: it holds code that is only searched for names.
   * - `page`: the same, but only where it has a `<script>` that can reach a module.
   */
  readonly form: "module" | "component" | "document" | "page";
}

const TYPESCRIPT: SourceKind = { name: "TypeScript", endings: ["ts", "tsx", "mts", "cts"], form: "module" };
const JAVASCRIPT: SourceKind = { name: "JavaScript", endings: ["js", "jsx", "mjs", "cjs"], form: "module" };

const KINDS: readonly SourceKind[] = [
  TYPESCRIPT,
  JAVASCRIPT,
  { name: "Vue", endings: ["vue"], form: "component" },
  { name: "Svelte", endings: ["svelte"], form: "component" },
  { name: "Astro", endings: ["astro"], form: "document" },
  { name: "MDX", endings: ["mdx"], form: "document" },
  { name: "mdsvex", endings: ["svx"], form: "document" },
  { name: "Glimmer", endings: ["gts", "gjs"], form: "document" },
  { name: "Marko", endings: ["marko"], form: "document" },
  { name: "Markdown", endings: ["md"], form: "page" },
  { name: "HTML", endings: ["html"], form: "page" },
];

const KIND_BY_ENDING = new Map(KINDS.flatMap((kind) => kind.endings.map((ending) => [`.${ending}`, kind])));

export function kindOf(file: string): SourceKind | undefined {
  return KIND_BY_ENDING.get(file.slice(file.lastIndexOf(".")));
}

/** Without their dots. */
export function endingsOf(...forms: SourceKind["form"][]): string[] {
  return KINDS.flatMap(({ form, endings }) => (forms.includes(form) ? endings : []));
}

export const TYPESCRIPT_ENDINGS: readonly string[] = TYPESCRIPT.endings;

export const isTypeScript = (file: string): boolean => kindOf(file) === TYPESCRIPT;
export const isJavaScript = (file: string): boolean => kindOf(file) === JAVASCRIPT;
export const isModuleFile = (file: string): boolean => kindOf(file)?.form === "module";
export const isComponentFile = (file: string): boolean => kindOf(file)?.form === "component";
export const isDeclarationFile = (file: string): boolean => /\.d\.([cm]|\w+\.)?ts$/.test(file);

/** A module or a component: what a program can hold. */
export const isCodeFile = (file: string): boolean => isModuleFile(file) || isComponentFile(file);
export const isTypeScriptSource = (file: string): boolean => isTypeScript(file) && !isDeclarationFile(file);

/** TypeScript with code in it, or a component, whose scripts may be. */
export const isTypedSource = (file: string): boolean => isTypeScriptSource(file) || isComponentFile(file);

/** As an import may spell it: `a` for `a.ts` and `a.d.ts`. A component keeps its ending. */
export function withoutExtension(file: string): string {
  return isModuleFile(file) ? file.replace(/(\.d)?\.\w+$/, "") : file;
}

/** `users` for `./users.js`, `~/lib/users` and `src/users/index.ts` alike. */
export function moduleKey(name: string): string {
  return path.basename(withoutExtension(name).replace(/\/index$/, ""));
}
