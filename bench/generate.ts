// Synthetic inputs, for the shapes of work that no real package has enough of.
import path from "node:path";
import { HOME, prepared, put } from "./setup.js";

const FILES_PER_PACKAGE = 100;
const OPTIONS = { strict: true, target: "es2022", module: "nodenext", lib: ["es2023"], types: [], noEmit: true };

/** Fifty lines. The member names are the same everywhere, which is the hard case for an index of names. */
function feature(id: string, earlier: string): string {
  return `export interface Row${id} {
  id: number;
  name: string;
}

export interface Source${id} {
  readonly tag${id}: string;
  find(id: number): Row${id} | null;
}

export class Table${id} implements Source${id} {
  readonly tag${id} = "table";
  private readonly rows = new Map<number, Row${id}>();

  add(row: Row${id}): void {
    this.rows.set(row.id, row);
  }

  find(id: number): Row${id} | null {
    return this.rows.get(id) ?? null;
  }
}

export function parse${id}(json: string): [Error, null] | [null, Row${id}] {
  try {
    return [null, JSON.parse(json)];
  } catch {
    return [new Error("unreadable"), null];
  }
}

export function name${id}(source: Source${id}, json: string): string | undefined {
  const [error, wanted] = parse${id}(json);
  if (error) return undefined;
  const row = source.find(wanted.id);
  if (!row) return undefined;
  return row.name;
}

export function describe${id}(json: string): string {
  const table = new Table${id}();
  let total = 0;
  for (let id = 0; id < 3; id++) {
    table.add({ id, name: ${earlier} });
    total += id;
  }
  return \`\${name${id}(table, json) ?? "unknown"} \${total}\`;
}

// One feature ends here.
`;
}

/** Packages of 100 files with 200 lines each, each package importing the first. */
export function workspaceOf(lines: number): string {
  const root = path.join(HOME, `workspace-${lines}`);
  return prepared(root, () => {
    put(`${root}/package.json`, { private: true, workspaces: ["packages/*"] });
    for (let at = 0; at < lines / 200 / FILES_PER_PACKAGE; at++) {
      const folder = `${root}/packages/p${at}`;
      put(`${folder}/package.json`, { name: `p${at}`, private: true, type: "module", exports: "./dist/f0.js" });
      put(`${folder}/tsconfig.json`, { compilerOptions: OPTIONS, include: ["src"] });
      for (let file = 0; file < FILES_PER_PACKAGE; file++) {
        const [from, name] =
          file > 0 ? [`./f${file - 1}.js`, `describe${at}x${file - 1}a`] : at > 0 ? ["p0", "describe0x0a"] : [];
        const features = [..."abcd"].map((letter) =>
          feature(`${at}x${file}${letter}`, name ? `${name}(json)` : "json"),
        );
        put(`${folder}/src/f${file}.ts`, `${name ? `import { ${name} } from "${from}";\n` : ""}${features.join("")}`);
      }
    }
  });
}

/** One file with this many calls of one function: guarded variables, defaults and bridges in turn. */
export function fileWith(sites: number): string {
  const root = path.join(HOME, `sites-${sites}`);
  const site = (at: number): string =>
    [
      `  const row${at} = find(${at});\n  if (row${at}) out.push(row${at}.id);\n`,
      `  out.push(find(${at})?.id ?? 0);\n`,
      `  out.push(find(${at}));\n`,
    ][at % 3] ?? "";
  // The compiler gives up on a function's control flow at a depth of 2,000, so the sites are spread over a few.
  const groups = Array.from(
    { length: sites / 500 },
    (_, group) =>
      `export function all${group}(out: unknown[]): void {\n${Array.from({ length: 500 }, (__, at) => site(group * 500 + at)).join("")}}\n`,
  );
  return prepared(root, () => {
    put(`${root}/package.json`, { private: true, type: "module" });
    put(`${root}/tsconfig.json`, { compilerOptions: OPTIONS });
    put(
      `${root}/all.ts`,
      `function find(id: number): { id: number } | null {\n  return id ? { id } : null;\n}\n${groups.join("")}`,
    );
  });
}
