// Finds the bodies of a declaration file's top-level interfaces and modules by counting braces, which is far quicker
// than parsing them.
import { isBuiltin } from "node:module";
import type { Span } from "../../vocabulary/span.js";

const COMMENT = String.raw`/\*[^]*?\*/|//.*`;
const STRING = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\x60[^\x60]*\x60`;
const tokens = (...patterns: string[]): RegExp => new RegExp([COMMENT, STRING, ...patterns].join("|"), "g");

const AT_TOP = tokens(
  String.raw`\{`,
  // No generic interface: its type parameters are among its members.
  String.raw`\binterface\s+([\w$]+)(?:\s+extends\b(?:[\w$.,\s]|<[^<>{}]*>)*|\s*)\{`,
  String.raw`\bdeclare\s+module\s*("[^"*\\]+"|'[^'*\\]+')\s*\{`,
);
const IMPORT = String.raw`\b(?:from|import|require)\s*\(?\s*["']([^"']*)["']`;
// The second group is what the program or the binder would miss outside the body: the type `this`, and augmentations.
const IN_INTERFACE = tokens("[{}]", IMPORT, String.raw`\b(this)\b(?!:)`);
const IN_MODULE = tokens("[{}]", IMPORT, String.raw`\b(global(?=\s*\{)|module(?=\s*["']))`);

interface Body extends Span {
  readonly isSelfContained: boolean;
}

/** The text between the braces of those that matter only once something asks for their members. */
export function selfContainedBodies(text: string): Span[] {
  const named: [string, Body][] = [];
  for (let position = 0, token; (token = tokenAt(AT_TOP, text, position));) {
    const [whole, interfaceName, moduleName] = token;
    const name = interfaceName ?? moduleName;
    position = token.index + whole.length;
    if (!name && whole !== "{") continue;
    const body = bodyFrom(position, text, moduleName ? IN_MODULE : IN_INTERFACE);
    if (!body) return [];
    if (name) named.push([name, body]);
    position = body.end + 1;
  }
  // The declarations of one name are bound together.
  const needed = new Set(named.filter(([, body]) => !body.isSelfContained).map(([name]) => name));
  return named.filter(([name]) => !needed.has(name)).map(([, body]) => body);
}

function bodyFrom(start: number, text: string, pattern: RegExp): Body | undefined {
  let isSelfContained = true;
  for (let depth = 1, position = start, token; (token = tokenAt(pattern, text, position));) {
    const [whole, imported, outward] = token;
    position = token.index + whole.length;
    if (outward || (imported !== undefined && !isBuiltin(imported))) isSelfContained = false;
    if (whole === "{") depth++;
    if (whole === "}" && --depth === 0) return { start, end: token.index, isSelfContained };
  }
  return undefined;
}

function tokenAt(pattern: RegExp, text: string, position: number): RegExpExecArray | null {
  pattern.lastIndex = position;
  return pattern.exec(text);
}
