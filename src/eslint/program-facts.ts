import { Types } from "../analysis/semantics/types.js";
import type { Facts } from "../check/facts.js";
import { memoize } from "../collections.js";
import { ts } from "../compiler.js";
import { absolute, folderOf, isDependency, relative } from "../files/paths.js";
import { isGeneratedFile, isTestFile } from "../workspace/file-kinds.js";
import { nearestPackage, type Package } from "../workspace/packages.js";

/** What the rules know of a program that typescript-eslint made. */
export function programFacts(program: ts.Program, cwd: string): Facts {
  const checker = withLaterMethods(program.getTypeChecker());
  const packageAt = memoize(nearestPackage);
  const packageOf = (file: string): Package | undefined => packageAt(folderOf(file));
  const root = packageAt(absolute(cwd))?.folder ?? absolute(cwd);
  const nameOf = ({ fileName }: ts.SourceFile): string => relative(packageOf(fileName)?.folder ?? root, fileName);
  const { strict = Number.parseInt(ts.version) >= 6, strictNullChecks = strict } = program.getCompilerOptions();
  return {
    workspace: { layout: { root }, packageOf },
    program,
    checker,
    types: new Types(checker),
    isTest: (file) => isTestFile(nameOf(file)),
    isForeign: memoize(
      (file: ts.SourceFile) =>
        isDependency(file.fileName) || program.isSourceFileDefaultLibrary(file) || isGeneratedFile(nameOf(file), file),
    ),
    hasStrictNulls: () => strictNullChecks,
    typesShowNulls: strictNullChecks,
  };
}

/** TypeScript 5.0 lacks these two. To the rules, `any` says as little as `unknown`, and a bigint is like a number. */
function withLaterMethods(checker: ts.TypeChecker): ts.TypeChecker {
  return Object.assign({ getUnknownType: checker.getAnyType, getBigIntType: checker.getNumberType }, checker);
}
