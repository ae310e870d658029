// Our parser is TypeScript 6. A project's own compiler may have other defaults, or know values that ours does not.
import { ts } from "../compiler.js";
import { type CompilerVersion, isOlderThan } from "./compiler-version.js";

const { ModuleKind, ModuleResolutionKind, ScriptTarget } = ts;

const UNKNOWN_VALUE = 6046;
/** `module` knows no year past 2022, and `moduleResolution` no Node.js past 16. */
const LAST_KNOWN_YEAR = 2022;
const LAST_KNOWN_NODE = 16;

/** TypeScript 6 changed these defaults, so a project on 5 or older needs them spelled out. */
export function withDefaultsOf(compiler: CompilerVersion | undefined, options: ts.CompilerOptions): ts.CompilerOptions {
  if (!compiler) return { types: ["*"], ...options };
  if (!isOlderThan(compiler, "6.0")) return options;

  const isNode =
    options.module !== undefined && options.module >= ModuleKind.Node16 && options.module < ModuleKind.Preserve;
  const nodeTarget = options.module === ModuleKind.NodeNext ? ScriptTarget.ESNext : ScriptTarget.ES2022;
  const target = options.target ?? (isNode ? nodeTarget : ScriptTarget.ES5);
  const module = options.module ?? (target > ScriptTarget.ES5 ? ModuleKind.ES2015 : ModuleKind.CommonJS);
  const isModern = isNode || module === ModuleKind.Preserve;
  return {
    strict: false,
    types: ["*"],
    noUncheckedSideEffectImports: false,
    target,
    module,
    ...(isModern ? {} : { moduleResolution: ModuleResolutionKind.Node10, esModuleInterop: false }),
    ...(isOlderThan(compiler, "4.4") ? { useUnknownInCatchVariables: false } : {}),
    ...options,
  };
}

/**
 * The text of a tsconfig with each value that is newer than our parser, such as `es2026` or `node24`, replaced by the
 * newest that it knows. Undefined if it has none. A misspelt value stays the error it is.
 */
export function withKnownValues(text: string, complaints: readonly ts.Diagnostic[]): string | undefined {
  const known = complaints
    .filter(({ code }) => code === UNKNOWN_VALUE)
    .sort((a, b) => (b.start ?? 0) - (a.start ?? 0))
    .reduce((rest, { start = 0, length = 0 }) => {
      const newest = newestFor(rest.slice(start + 1, start + length - 1).toLowerCase());
      return newest ? `${rest.slice(0, start)}${`"${newest}"`.padEnd(length)}${rest.slice(start + length)}` : rest;
    }, text);
  return known === text ? undefined : known;
}

function newestFor(value: string): string | undefined {
  if (Number(/^node(\d\d)$/.exec(value)?.[1]) > LAST_KNOWN_NODE) return "nodenext";
  const year = Number(/^es(20\d\d)(\.\w+)?$/.exec(value)?.[1]);
  return year > LAST_KNOWN_YEAR || /^esnext\.\w+$/.test(value) ? "esnext" : undefined;
}

export function isStrictAbout(
  options: ts.CompilerOptions,
  flag: "strictNullChecks" | "useUnknownInCatchVariables",
): boolean {
  return options[flag] ?? options.strict !== false;
}
