// Shapes of work whose cost could grow faster than the job. Each is compared with a run that has no such cost.
import fs from "node:fs";
import path from "node:path";
import { type Command, type Measurement, UNNULL, measure, migrate } from "./measure.js";
import { HOME, OPTIONS, prepared, put, sh } from "./setup.js";
import { printTable } from "./tables.js";

const CHECK: Command = { label: "`unnull check`", args: [UNNULL, "check"], statuses: [0] };
const BODY = '(id: number): string | undefined {\n  return id > 0 ? "found" : undefined;\n}\n';

export const times = <Item>(count: number, item: (at: number) => Item): Item[] =>
  Array.from({ length: count }, (_, at) => item(at));

export function projectOf(
  name: string,
  files: readonly (readonly [string, string])[],
  finish?: (at: string) => void,
): string {
  const folder = path.join(HOME, `growth-${name}`);
  return prepared(folder, () => {
    put(`${folder}/package.json`, { private: true, type: "module" });
    put(`${folder}/tsconfig.json`, { compilerOptions: { ...OPTIONS, lib: ["es2023"], types: [] }, include: ["src"] });
    for (const [file, text] of files) put(`${folder}/src/${file}`, text);
    finish?.(folder);
  });
}

const usedFunction = (at: number): string =>
  `function find${at}${BODY}export const found${at} = find${at}(1) ?? "none";\n`;

function subclasses(count: number): string {
  const subclass = (at: number): string =>
    `import { Store } from "./store";\nclass Store${at} extends Store {\nfind${BODY}}\nexport const found = new Store${at}().find(1) ?? "none";\n`;
  return projectOf(`subclasses-${count}`, [
    ["store.ts", "export abstract class Store {\n  abstract find(id: number): string | undefined;\n}\n"],
    ...times(count, (at) => [`store${at}.ts`, subclass(at)] as const),
  ]);
}

function routes(isRenamed: boolean): string {
  const pages = times(2_500, (at) => [`pages/${at}/page.ts`, `export function load${BODY}`] as const);
  return projectOf(isRenamed ? "routes-renamed" : "routes", pages, (folder) => {
    sh(folder, process.execPath, UNNULL, "check", "--update-baseline");
    if (isRenamed) fs.renameSync(`${folder}/src/pages`, `${folder}/src/routes`);
  });
}

export function benchShapes(runs: number): void {
  const smallFiles = projectOf(
    "small-files",
    times(3_000, (at) => [`file${at}.ts`, usedFunction(at)]),
  );
  const oneFile = projectOf("one-file", [["all.ts", times(1_000, usedFunction).join("")]]);
  const inEach = (command: Command, folders: string[]): Measurement[] =>
    folders.flatMap((folder) => measure([command], folder, runs));
  const sliced = (folder: string): Measurement[] => measure([migrate(), migrate("--limit", "4000")], folder, runs);
  const shapes: [string, string, Measurement[]][] = [
    ["3,000 subclasses of one method", "300 subclasses", inEach(migrate(), [subclasses(300), subclasses(3_000)])],
    ["`--limit 4000`, 3,000 small files", "No limit", sliced(smallFiles)],
    ["`--limit 4000`, 1,000 functions in one file", "No limit", sliced(oneFile)],
    ["`check`, a folder of 2,500 routes renamed", "Not renamed", inEach(CHECK, [routes(false), routes(true)])],
  ];
  printTable(
    ["Shape", "Compared with", "Seconds", "Peak MB"],
    shapes.map(([title, baseTitle, [base, own]]) => {
      const cell = (key: "seconds" | "megabytes", digits: number): string =>
        base && own ? `${own[key].toFixed(digits)} (${(own[key] / base[key]).toFixed(2)} x)` : "";
      return [title, baseTitle, cell("seconds", 1), cell("megabytes", 0)];
    }),
  );
}
