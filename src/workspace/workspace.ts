import { memoize } from "../collections.js";
import type { ts } from "../compiler.js";
import type { Warn } from "../errors.js";
import { undoInterruptedWrite } from "../files/journal/recovery.js";
import { folderOf, isDependency, isWithin, relative } from "../files/paths.js";
import { isGeneratedFile, isInJavaScript, isOptedOut, isOwnCode, isTestFile, unreadableBecause } from "./file-kinds.js";
import { discoverLayout, type Layout } from "./layout.js";
import { PLUG_AND_PLAY_REMEDY, plugAndPlayAround } from "./members.js";
import type { Overlay } from "./overlay.js";
import type { Package } from "./packages.js";
import { ProgramLoader } from "./program.js";
import { pathMatcher, scopeOf, type Selection, withoutUnusable } from "./scope.js";

/** Why no byte of a file may change. */
export type Freeze =
  | "syntax-error"
  | "unreadable-component"
  | "generated-file"
  | "git-ignored"
  | "ignored"
  | "outside-workspace"
  | "other-repository";

/** The files of a run and what is known of them before any is parsed. */
export interface Workspace {
  readonly cwd: string;
  readonly layout: Layout;
  readonly loader: ProgramLoader;
  isInScope(file: string): boolean;
  /** For a file that no project can list: whether the paths, or else the chosen projects' folders, have it. */
  isAskedFor(file: string): boolean;
  isIgnored(file: string): boolean;
  isTest(file: string): boolean;
  isInTest(node: ts.Node): boolean;
  packageOf(file: string): Package | undefined;
  /** The folder of the file's package, or else the root. */
  homeOf(file: string): string;
  freezeOf(file: ts.SourceFile): Freeze | undefined;
  /** The same workspace as it would be with these texts written. */
  withTexts(overlay: Overlay): Workspace;
  /** The same run on more or fewer of the workspace's packages. */
  withLayout(layout: Layout): Workspace;
}

export function openWorkspace(selection: Selection, warn: Warn): Workspace {
  const discover = (): Layout => discoverLayout(selection.cwd, selection.projects, warn);
  const found = discover();
  const layout = withoutUnusable(undoInterruptedWrite(found.root, warn) ? discover() : found, selection, warn);
  if (plugAndPlayAround(layout.root))
    warn(
      `Yarn Plug'n'Play is not supported, so dependencies have no types here and no formatter runs. ${PLUG_AND_PLAY_REMEDY}`,
    );
  return workspaceOf(selection, layout, new ProgramLoader(layout));
}

function workspaceOf(selection: Selection, layout: Layout, loader: ProgramLoader): Workspace {
  const isIgnored = pathMatcher(selection.ignoreBase, selection.ignore);
  const packageOf = (file: string): Package | undefined => loader.resolver.packageAt(folderOf(file));
  const homeOf = (file: string): string => {
    const home = packageOf(file)?.folder;
    return home && isWithin(layout.root, home) ? home : layout.root;
  };
  const nameOf = (file: string): string => relative(homeOf(file), file);
  const isTest = memoize((file: string) => isTestFile(nameOf(file)));
  return {
    cwd: selection.cwd,
    layout,
    loader,
    isInScope: scopeOf(selection, layout, loader),
    isAskedFor: pathMatcher(
      selection.cwd,
      selection.paths.length > 0 ? selection.paths : layout.chosen.map(({ folder }) => folder),
    ),
    isIgnored,
    withTexts: (overlay) => workspaceOf(selection, layout, loader.withTexts(overlay)),
    withLayout: (other) => workspaceOf(selection, other, loader.withTexts(loader.overlay, other)),
    isTest,
    isInTest: (node) => isTest(node.getSourceFile().fileName),
    packageOf,
    homeOf,
    freezeOf: memoize((file: ts.SourceFile): Freeze | undefined => {
      const { fileName } = file;
      if (!isWithin(layout.root, fileName) || isDependency(fileName) || !layout.seesCallersOf(fileName))
        return "outside-workspace";
      if (layout.isInOtherRepository(fileName)) return "other-repository";
      if (isIgnored(fileName) || isOptedOut(file)) return "ignored";
      if (layout.isGitIgnored(fileName)) return "git-ignored";
      if (isGeneratedFile(nameOf(fileName), file)) return "generated-file";
      return unreadableBecause(file);
    }),
  };
}

/** Whether the file's own functions and statements are looked at, rather than only its calls. */
export function isSubject(workspace: Workspace, file: ts.SourceFile): boolean {
  const { fileName } = file;
  return isOwnCode(file) && !isInJavaScript(file) && workspace.isInScope(fileName) && !workspace.isTest(fileName);
}
