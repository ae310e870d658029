// A floor for a `check` that ran on TypeScript 7's API alone: it walks every file and asks for every return type,
// and applies none of the exemptions.
import type { Node } from "typescript/ast";
import { isFunctionLikeDeclaration, isVariableDeclaration } from "typescript/ast/is";
import { API } from "typescript/sync";

const api = new API({ cwd: process.cwd() });
const { fileNames, options } = api.parseConfigFile(`${process.cwd()}/tsconfig.json`);
const snapshot = api.createSnapshot({ createPrograms: [{ rootFiles: fileNames, compilerOptions: options }] });
const [project] = snapshot.getProjects();
let unions = 0;

function visit(node: Node): void {
  if (
    project &&
    isFunctionLikeDeclaration(node) &&
    ("name" in node && node.name ? true : isVariableDeclaration(node.parent))
  ) {
    const { checker } = project;
    if (checker.getReturnTypeOfSignature(checker.getSignatureFromDeclaration(node)).isUnionType()) unions++;
  }
  node.forEachChild(visit);
}

for (const file of fileNames) project?.program.getSourceFile(file)?.forEachChild(visit);
api.close();
console.log(`${unions} functions return a union`);
