// A file cannot be read or may not be edited.
import { say } from "./wording.js";

export const FILE_REASONS = {
  "syntax-error": say("It is in, or is named in, a file with syntax errors.", "Mend the syntax error."),
  "unreadable-component": say(
    "It is in, or is named in, a component whose scripts cannot be read as one module.",
    "Give its scripts one language, and declare each name in only one of them.",
  ),
  "reactive-statement": say(
    "Converting it would change what one of Svelte's `$:` statements declares, or what that depends on.",
    "Move the body of that statement into a function.",
  ),
  "file-too-large": say("It is named in a file past the size or nesting limit.", "Split that file."),
  "generated-file": say("It is in, or is used by, a generated file.", "Change the generator."),
  "git-ignored": say("It is in, or is used by, a file that git ignores.", "Track that file, or delete it."),
  "outside-workspace": say(
    "It is in, or is used by, a file outside the workspace or under `node_modules`.",
    "Run unnull where that file belongs.",
  ),
  "other-repository": say(
    "It is in, or is used by, a file of another git repository, such as a submodule.",
    "Migrate that repository on its own, from a tsconfig inside it.",
  ),
  ignored: say(
    "An `unnull-ignore` comment or an `ignore` glob covers it or a use of it.",
    "Remove the comment or the glob.",
  ),
  "no-runtime": say(
    "It needs the runtime, which does not compile in that project, or a part that an edited copy lacks.",
    "Give that project the ES2015 library, or restore the copy.",
  ),
  "import-cycle": say(
    "A cycle of imports can call it before its own file has loaded, when no import can be used yet.",
    "Import it from its own file there, or break the cycle.",
  ),
  "global-script": say(
    "It needs an import in a file that is not an ES module.",
    "Make that file a module: add `export {}`.",
  ),
} as const;
