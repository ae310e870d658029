import { Types } from "../analysis/semantics/types.js";
import type { ts } from "../compiler.js";
import { isDependency } from "../files/paths.js";
import { isStrictAbout } from "../workspace/compiler-options.js";
import type { Freeze, Workspace } from "../workspace/workspace.js";
import type { Facts } from "./facts.js";

const FOREIGN: readonly (Freeze | undefined)[] = ["generated-file", "git-ignored", "other-repository"];

export function workspaceFacts(workspace: Workspace, program: ts.Program): Facts {
  const checker = program.getTypeChecker();
  return {
    workspace,
    program,
    checker,
    types: new Types(checker),
    isTest: ({ fileName }) => workspace.isTest(fileName),
    isForeign: (file) => isDependency(file.fileName) || FOREIGN.includes(workspace.freezeOf(file)),
    hasStrictNulls: ({ fileName }) => isStrictAbout(workspace.loader.projectOf(fileName).options, "strictNullChecks"),
    typesShowNulls: true,
  };
}
