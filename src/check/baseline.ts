import path from "node:path";
import { compareText, groupBy } from "../collections.js";
import { messageOf, quietly, UserError } from "../errors.js";
import { replaceFile } from "../files/disk.js";
import { readText } from "../files/encoding.js";
import { absolute, isFile, realPath, relative } from "../files/paths.js";
import type { Entry } from "./outcome.js";

const VERSION = 1;
const CONFLICT = /^<{7}.*\r?\n([^]*?)^(?:\|{7}[^]*?)?^={7}\r?\n([^]*?)^>{7}.*$/gm;

export function readBaseline(file: string, mayHaveConflicts: boolean): Entry[] {
  const { text } = readText(file);
  const hasConflicts = /^(<{7}|>{7})( |\r?$)/m.test(text);
  if (hasConflicts && !mayHaveConflicts)
    throw new UserError(
      `The baseline ${file} has merge conflict markers. Run the same command with --update-baseline.`,
    );
  const entries = hasConflicts ? eitherSideOf(text, file) : parsed(text, file);
  return entries.map((entry) => ({ ...entry, file: absolute(path.dirname(file), entry.file) }));
}

function corrupt(file: string, cause: string): UserError {
  return new UserError(
    `The baseline ${file} is corrupt: ${cause}. Restore it from git, or delete it and run the same command with --update-baseline.`,
  );
}

function refuseLaterVersion(version: number, file: string): void {
  if (version > VERSION)
    throw new UserError(
      `The baseline ${file} has format version ${version}, and this unnull reads up to version ${VERSION}. Upgrade unnull.`,
    );
}

function parsed(text: string, file: string): Entry[] {
  let content: { version?: unknown; findings?: unknown };
  try {
    content = { ...(JSON.parse(text) as object) };
  } catch (error) {
    throw corrupt(file, messageOf(error));
  }
  const { version, findings } = content;
  if (typeof version === "number") refuseLaterVersion(version, file);
  if (version !== VERSION) throw corrupt(file, 'it has no known "version"');
  if (!Array.isArray(findings)) throw corrupt(file, 'it has no list of "findings"');
  const odd = findings.findIndex((entry) => !isEntry(entry));
  if (odd >= 0) throw corrupt(file, `finding ${odd + 1} lacks a file, rule, scope or hash`);
  return findings.filter(isEntry);
}

function isEntry(value: unknown): value is Entry {
  const fields: Record<string, unknown> = { ...(value as object) };
  return ["file", "rule", "scope", "hash"].every((key) => typeof fields[key] === "string");
}

/** The entries on both sides of a merge conflict. An update for some paths must keep those of the other paths. */
function eitherSideOf(text: string, file: string): Entry[] {
  for (const [, version] of text.matchAll(/"version":\s*(\d+)/g)) refuseLaterVersion(Number(version), file);
  const [ours = [], theirs = []] = ["$1", "$2"].map((side) =>
    (text.replace(CONFLICT, side).match(/\{.*\}/g) ?? [])
      .map((line): unknown => quietly(() => JSON.parse(line)))
      .filter(isEntry),
  );
  const seen = groupBy(ours, lineOf);
  return [...ours, ...theirs.filter((entry) => !seen.get(lineOf(entry))?.pop())];
}

function lineOf({ file, rule, scope, hash }: Entry): string {
  return `{ ${Object.entries({ file, rule, scope, hash })
    .map(([key, value]) => `"${key}": ${JSON.stringify(value)}`)
    .join(", ")} }`;
}

/** An earlier release did not read Vue and Svelte components, so its baselines lack their findings and this mark. */
export function coversComponents(file: string): boolean {
  return !isFile(file) || /"components":\s*true/.test(readText(file).text);
}

export function writeBaseline(file: string, entries: readonly Entry[], hasComponents = coversComponents(file)): void {
  const mark = hasComponents ? '  "components": true,\n' : "";
  const lines = entries
    .map((entry) => `    ${lineOf({ ...entry, file: relative(path.dirname(file), entry.file) })}`)
    .sort(compareText);
  const list = lines.length > 0 ? `[\n${lines.join(",\n")}\n  ]` : "[]";
  try {
    replaceFile(realPath(file), Buffer.from(`{\n  "version": ${VERSION},\n${mark}  "findings": ${list}\n}\n`));
  } catch (error) {
    throw new UserError(`Cannot write the baseline ${file}: ${messageOf(error)}`);
  }
}
