// The runtime needs iterators and promises from the standard library. This finds a project that lacks them.
import { firstOf, memoizeWeakly } from "../../collections.js";
import { ts } from "../../compiler.js";
import { withOverlay } from "../../workspace/overlay.js";
import { baseHost } from "../../workspace/parser.js";
import type { Project } from "../../workspace/projects.js";
import { PARTS, runtimeText } from "./text.js";

/** Why the runtime does not compile under the project's options, and the remedy. */
export const obstacleIn: (project: Project) => string | undefined = memoizeWeakly((project) => {
  const { lib, noLib, target = ts.ScriptTarget.Latest } = project.options;
  const isModern = lib
    ? lib.some((name) => /^lib\.es(6|\d{4}|next)(\.full)?\.d\.ts$/.test(name))
    : target > ts.ScriptTarget.ES5;
  // Any file can bring a library in with `/// <reference lib>`. Mostly it is a package of types, which costs less to ask.
  if ((isModern && !noLib) || !errorAmong(project, [])) return undefined;
  const error = errorAmong(project, project.fileNames);
  if (!error) return undefined;
  const cause = noLib
    ? '"noLib" is set. Reference the es2015 library'
    : lib
      ? 'its "lib" does not have it. Add "es2015" there'
      : `its target is ES5${project.compiler ? ` under TypeScript ${project.compiler.major}` : ""}, which does not bring it. Set "lib": ["es2015", "dom"]`;
  return `The runtime does not compile under ${project.configFile ?? project.folder}. It needs the ES2015 library, and ${cause}. (${error})`;
});

function errorAmong({ options, folder }: Project, files: readonly string[]): string | undefined {
  const [probe, text] = [`${folder}/unnull-runtime-probe.ts`, runtimeText(PARTS)];
  const host = withOverlay(baseHost(options, folder), new Map([[probe, text]]));
  const { getSourceFile } = host;
  host.getSourceFile = (file, settings) =>
    file === probe ? ts.createSourceFile(file, text, settings) : getSourceFile(file, settings);
  const program = ts.createProgram({ rootNames: [probe, ...files], options, host });
  return firstOf(
    program.getSemanticDiagnostics(program.getSourceFile(probe)),
    ({ code, messageText }) => `TS${code}: ${ts.flattenDiagnosticMessageText(messageText, " ").split(". ")[0]}`,
  );
}
