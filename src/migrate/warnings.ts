// What the user should know about the input before trusting the result.
import type { Analysis } from "../analysis/semantics/analysis.js";
import { unresolvedImports } from "../analysis/semantics/unresolved.js";
import { unique } from "../collections.js";
import type { Warn } from "../errors.js";
import { relative } from "../files/paths.js";
import { someOf } from "../wording.js";
import { isStrictAbout } from "../workspace/compiler-options.js";
import { plugAndPlayAround } from "../workspace/members.js";
import { userOutside, workspaceAbove } from "../workspace/outsiders.js";
import { warnAboutUnreadable } from "../workspace/unreadable.js";
import type { Workspace } from "../workspace/workspace.js";

const NAMED_AT_MOST = 5;

export function warnAboutInput(analysis: Analysis, warn: Warn): void {
  const { workspace, index } = analysis;
  warnAboutUnreadable(workspace, index.files, "stays as it is, and so does whatever it names", warn);
  warnAboutOutsiders(workspace, warn);
  const missing = unique(unresolvedImports(analysis).map(({ text }) => text));
  if (missing.length > 0) {
    const question = plugAndPlayAround(workspace.layout.root) ? "" : " Are the dependencies installed?";
    warn(
      `UNRESOLVED IMPORTS: no types for ${someOf(missing, NAMED_AT_MOST)}.${question} What they make uncertain is skipped.`,
    );
  }
  for (const { configFile, options, fileNames } of workspace.layout.chosen) {
    if (!configFile || fileNames.length === 0 || isStrictAbout(options, "strictNullChecks")) continue;
    warn(
      `${relative(workspace.cwd, configFile)} has strictNullChecks off. The code is analysed with it on, and verified under the project's own options.`,
    );
  }
}

function warnAboutOutsiders({ layout, cwd }: Workspace, warn: Warn): void {
  const [user, above] = [userOutside(layout), workspaceAbove(layout)];
  const sign = user
    ? `${relative(cwd, user)} uses this code, but is in no workspace with it`
    : above && `this package is no member of the workspace in ${above}`;
  if (sign)
    warn(
      `CALLERS MAY BE MISSED: ${sign}. Only ${layout.root} is searched. List the packages in one workspace, or give each tsconfig with --project and the folder to convert as a path.`,
    );
}
