// Reads `fixtures/<transform>/`, as docs/inside/development.md describes it.
import fs from "node:fs";
import path from "node:path";
import { REPO } from "./sandbox.js";

const EXPECTATION = /^\/\/ (skips|reviews|flags|installs|alone)\b:? ?(.*)\n/gm;

export interface Fixture {
  /** Its path under `fixtures/`, without an ending. */
  name: string;
  files: Record<string, string>;
  /** Where each of its files is kept. */
  paths: Record<string, string>;
  skips: string[];
  reviews: string[];
  flags: string[];
  installs: string[];
  isAlone: boolean;
}

const isInput = (file: string) => !/\.after\.\w+$/.test(file);

export const recordedPathOf = (file: string) => file.replace(/\.\w+$/, ".after$&");

function read(name: string, paths: Record<string, string>): Fixture {
  const texts = Object.entries(paths).map(([file, at]) => [file, fs.readFileSync(at, "utf8")]);
  const said = new Map(
    texts
      .flatMap(([, text]) => [...text.matchAll(EXPECTATION)])
      .map(([, key, words]) => [key, words.match(/\S+/g) ?? []]),
  );
  return {
    name,
    files: Object.fromEntries(texts.map(([file, text]) => [file, text.replace(EXPECTATION, "").replace(/\n+$/, "\n")])),
    paths,
    skips: said.get("skips") ?? [],
    reviews: said.get("reviews") ?? [],
    flags: said.get("flags") ?? [],
    installs: said.get("installs") ?? [],
    isAlone: said.has("alone"),
  };
}

/** A folder with a `main.ts` is one fixture, and so is each other file. */
export function fixturesIn(folder: string): Fixture[] {
  const root = path.join(REPO, "fixtures", folder);
  if (fs.existsSync(`${root}/main.ts`)) {
    const files = fs.readdirSync(root, { recursive: true, encoding: "utf8" }).sort();
    const inputs = files.filter((file) => isInput(file) && fs.statSync(`${root}/${file}`).isFile());
    return [read(folder, Object.fromEntries(inputs.map((file) => [file, `${root}/${file}`])))];
  }
  return fs.readdirSync(root, { withFileTypes: true }).flatMap((entry) => {
    const name = `${folder}/${entry.name}`;
    if (entry.isDirectory()) return fixturesIn(name);
    return isInput(name) ? read(name.replace(/\.ts$/, ""), { "main.ts": `${root}/${entry.name}` }) : [];
  });
}
