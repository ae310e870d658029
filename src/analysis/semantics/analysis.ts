import type { ts } from "../../compiler.js";
import { type Workspace, isOwnCode } from "../../workspace/workspace.js";
import { SiteIndex } from "../syntax/site-index.js";
import { Types } from "./types.js";

/** A bound program and its index. Nothing in it changes after it is built. */
export interface Analysis {
  readonly workspace: Workspace;
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  readonly types: Types;
  readonly index: SiteIndex;
  /** Leaves out the hazards that take a search of the whole program. Such a reading can only show that nothing converts. */
  readonly isRough?: boolean;
}

export function analyse(
  workspace: Workspace,
  program: ts.Program,
  files: readonly ts.SourceFile[] = program.getSourceFiles(),
): Analysis {
  const checker = program.getTypeChecker();
  return { workspace, program, checker, types: new Types(checker), index: new SiteIndex(files.filter(isOwnCode)) };
}
