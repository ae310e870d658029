// Callers are looked for only under the root. This finds signs that the true workspace is larger.
import path from "node:path";
import { firstOf } from "../collections.js";
import { checkoutAround, git } from "../files/git.js";
import { absolute, ancestors, folderOf, isFile, isWithin, relative } from "../files/paths.js";
import { endingsOf } from "../files/source-kinds.js";
import type { Layout } from "./layout.js";
import { memberPatterns } from "./members.js";
import { isRelative } from "./module-names.js";
import { declaredRange, readPackageLeniently } from "./packages.js";

const SEARCHED = endingsOf("module", "component", "document")
  .map((ending) => `*.${ending}`)
  .concat("*package.json", "*tsconfig*.json");

/** A workspace above the root, in the same repository, that does not have it as a member. */
export function workspaceAbove({ root }: Layout): string | undefined {
  const top = checkoutAround(root);
  return ancestors(root)
    .slice(1)
    .filter((folder) => !top || isWithin(top, folder))
    .find((folder) => memberPatterns(folder).length > 0 || isFile(`${folder}/pnpm-workspace.yaml`));
}

/** A tracked file outside the root that imports something inside it, or depends on a package there. */
export function userOutside({ root, members }: Layout): string | undefined {
  const top = checkoutAround(root);
  if (!top || top === root) return undefined;
  const escaped = (text: string): string => text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
  const names = members.flatMap(({ manifest }) => (typeof manifest.name === "string" ? manifest.name : []));
  const modules = [`[^"']*/${escaped(path.basename(root))}`, ...names.map(escaped)];
  const pattern = `((from|import|require)[ (]*)?["'](${modules.join("|")})[/"']`;
  const outside = `:(exclude,literal)${relative(top, root)}`;
  const flags = ["-z", "-I", "-o", "-E", "--no-color", "--no-line-number", "--no-column"];
  const { output } = git(top, ["grep", ...flags, "-e", pattern, "--", ...SEARCHED, outside]);

  return firstOf(output.toString().matchAll(/^(.+)\0([^"']*)["'](?:file:|link:)?(.*).$/gm), (match) => {
    const [, name = "", keyword, module = ""] = match;
    const file = absolute(top, name);
    const folder = folderOf(file);
    if (!keyword && !name.endsWith(".json")) return undefined;
    if (!names.includes(module)) {
      const isPath = isRelative(module) || name.endsWith(".json");
      return isPath && isWithin(root, absolute(folder, module)) ? file : undefined;
    }
    const owner = keyword ? undefined : readPackageLeniently(folder);
    return keyword || (owner && declaredRange(owner, module)) ? file : undefined;
  });
}
