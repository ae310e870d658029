// What `unnull init` says to a project that has ESLint.
import { firstOf } from "../collections.js";
import { namesIn } from "../files/disk.js";
import { readText } from "../files/encoding.js";
import { checkoutAround } from "../files/git.js";
import { ancestors, isWithin, relative } from "../files/paths.js";

const FLAT_CONFIG = /^eslint\.config\.[cm]?[jt]s$/;
const OLD_CONFIG = /^\.eslintrc(\.(c?js|json|ya?ml))?$/;

/** The lines to add to the nearest ESLint config. There are none if it has the plugin already. */
export function eslintAdvice(cwd: string, root: string): string[] {
  const top = checkoutAround(root) ?? root;
  const folders = ancestors(cwd).filter((folder) => folder === cwd || isWithin(top, folder));
  const nearest = (pattern: RegExp): string | undefined =>
    firstOf(folders, (folder) =>
      firstOf(namesIn(folder), (name) => (pattern.test(name) ? `${folder}/${name}` : undefined)),
    );
  const flat = nearest(FLAT_CONFIG);
  const config = flat ?? nearest(OLD_CONFIG);
  const text = flat ? readText(flat).text : "";
  if (!config || text.includes("unnull/eslint")) return [];

  const name = relative(cwd, config);
  const hasTypes = /\bprojectService\b|\bproject\s*:/.test(text);
  return [
    flat
      ? `To see misused Options and Results in the editor, add to ${name}:`
      : `unnull's ESLint rules need ESLint 9 and an eslint.config.js in place of ${name}. Add to that:`,
    /\bmodule\.exports\b/.test(text)
      ? '  const unnull = require("unnull/eslint").default;'
      : '  import unnull from "unnull/eslint";',
    "  // In the exported array, after typescript-eslint's own entries:",
    "  unnull.configs.recommended,",
    ...(hasTypes ? [] : ["  { languageOptions: { parserOptions: { projectService: true } } },"]),
  ];
}
