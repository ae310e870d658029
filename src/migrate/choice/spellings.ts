// The names by which `--pick` and `--except` know a site. For a try statement in `load`:
//
//   load                             everything in a function of that name
//   src/a.ts#load                    the same, in one file
//   src/a.ts#load@try-catch          its try statements
//   src/a.ts#load@try-catch:parse    those whose first call is to `parse`
//   src/a.ts:12:3                    the site at that place
//   src/a.ts:12:3@try-catch
//
// Only the last two change when lines move.
import { lastNameOf } from "../../analysis/syntax/expressions.js";
import { ts } from "../../compiler.js";
import { absolute, isFile, realPath, relative } from "../../files/paths.js";
import { siteOf } from "../sites.js";

/** The most general first. */
export function spellingsOf(node: ts.Node, transform: string, cwd: string): string[] {
  const { file, name, line, column } = siteOf(node);
  const path = shownPath(cwd, file);
  const callee = ts.isFunctionLike(node) ? undefined : firstCalleeIn(node);
  return [
    name,
    `${path}#${name}`,
    `${path}#${name}@${transform}`,
    ...(callee ? [`${path}#${name}@${transform}:${callee}`] : []),
    `${path}:${line}:${column}`,
    `${path}:${line}:${column}@${transform}`,
  ].map(escaped);
}

/** A name as `spellingsOf` has it. The user's path starts at `folder`. */
export function normalised(given: string, folder: string, cwd: string): string {
  for (const { index } of given.matchAll(/#|:\d+:\d+/g)) {
    const file = absolute(folder, given.slice(0, index));
    if (isFile(file)) return escaped(shownPath(cwd, realPath(file)) + given.slice(index));
  }
  return escaped(given);
}

/** On a command line, `-` would start a flag and `@` the name of a list. */
function shownPath(cwd: string, file: string): string {
  return relative(cwd, file).replace(/^[-@\s]/, "./$&");
}

/** Commas and line breaks separate names. */
function escaped(name: string): string {
  return name.replace(/[,\p{Cc}]/gu, encodeURIComponent);
}

/** The innermost call, so that `find(id)` keeps its name when it becomes `find(id).toNull()`. */
function firstCalleeIn(node: ts.Node): string | undefined {
  const own = ts.isCallOrNewExpression(node) ? lastNameOf(node.expression) : undefined;
  return ts.forEachChild(node, firstCalleeIn) ?? own;
}
