import type { ts } from "../../compiler.js";
import { isOwnCode } from "../../workspace/file-kinds.js";
import { type Workspace } from "../../workspace/workspace.js";
import { SiteIndex } from "../syntax/site-index.js";
import { Types } from "./types.js";

/** A bound program and its index. Nothing in it changes after it is built. */
export interface Analysis {
  readonly workspace: Workspace;
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  readonly types: Types;
  readonly index: SiteIndex;
  /** Skips the hazards that need a search of the whole program. A skip that it finds holds; a conversion may not. */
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
