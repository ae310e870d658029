import { type Files, project } from "../../support/sandbox.js";

/** A project whose bundler resolves imports, with these of unnull's dev dependencies installed. */
export function app(files: Files, installed: Record<string, string> = {}) {
  const sandbox = project(files, { module: "preserve", noUnusedLocals: false, experimentalDecorators: true });
  for (const [name, from] of Object.entries(installed)) sandbox.install(name, from);
  return sandbox;
}

export const VUE = { vue: "vue" };
export const SVELTE = { svelte: "svelte" };
export const SVELTE_4 = { svelte: "svelte-4" };

/** Functions that a default run converts, unless something else uses them. */
export const functions = (...names: string[]) =>
  names
    .map(
      (name) =>
        `export function ${name}(id = 0): string | null {\n  return id ? "x" : null;\n}\nconsole.log(${name}() ?? "");\n`,
    )
    .join("");

/** The same as the methods of one class. */
export const classWith = (name: string, ...methods: string[]) =>
  `export class ${name} {\n  size = 0;\n  is${name} = true;\n${methods.map((it) => `  ${it}(): string | null {\n    return this.size ? "x" : null;\n  }\n`).join("")}}\n` +
  methods.map((it) => `console.log(new ${name}().${it}() ?? "");\n`).join("");

export const namesWhere = (outcomes: Record<string, string>, holds: (outcome: string) => boolean) =>
  Object.keys(outcomes)
    .filter((name) => holds(outcomes[name]))
    .sort();

export const converted = ({ outcomes }) => namesWhere(outcomes, (outcome) => outcome === "converted");
