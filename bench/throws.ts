// What `--throws` adds to a preview, and how that grows with the number of functions that a failure passes.
import { projectOf, times } from "./growth.js";
import { measure, migrate } from "./measure.js";
import { installPackage } from "./setup.js";
import { printTable } from "./tables.js";

const CLASSES = 5;
const FUNCTIONS_IN_A_FILE = 10;

/** One chain of calls through all the functions, so that every union depends on all that come before it. */
function chainOf(count: number): string {
  const classes = times(CLASSES, (at) => `Failure${at}`);
  const step = (at: number): string =>
    [
      `export function step${at}(n: number): number {`,
      `  if (n === ${at}) throw new ${classes[at % CLASSES]}();`,
      ...(at === 0 ? ["  return n;"] : [`  const earlier = step${at - 1}(n);`, "  return earlier + 1;"]),
      "}\n",
    ].join("\n");
  const file = (at: number): string => {
    const first = at * FUNCTIONS_IN_A_FILE;
    const earlier = at === 0 ? "" : `import { step${first - 1} } from "./steps${at - 1}";\n`;
    return `import { ${classes.join(", ")} } from "./errors";\n${earlier}${times(FUNCTIONS_IN_A_FILE, (inner) => step(first + inner)).join("")}`;
  };
  const files = count / FUNCTIONS_IN_A_FILE;
  const route = `(n: number) => {\n  try {\n    return step${count - 1}(n);\n  } catch (error) {\n    if (error instanceof Failure0) return -1;\n    throw error;\n  }\n}`;
  return projectOf(`failures-${count}`, [
    [
      "errors.ts",
      classes.map((name, at) => `export class ${name} extends Error {\n  readonly code = ${at};\n}\n`).join(""),
    ],
    ...times(files, (at) => [`steps${at}.ts`, file(at)] as const),
    [
      "main.ts",
      `import { Failure0 } from "./errors";\nimport { step${count - 1} } from "./steps${files - 1}";\nexport const routes = [${route}];\n`,
    ],
  ]);
}

export function benchThrows(runs: number): void {
  const [plain, throws] = measure([migrate(), migrate("--throws")], installPackage("matrix"), runs);
  const [few, many] = [500, 5_000].flatMap((count) => measure([migrate("--throws")], chainOf(count), runs));
  printTable(
    ["`--throws`", "Seconds", "Peak MB"],
    [
      ["matrix-js-sdk, against a default preview", plain, throws] as const,
      ["A chain of 5,000 functions, against 500", few, many] as const,
    ].map(([title, base, own]) => {
      const cell = (key: "seconds" | "megabytes", digits: number): string =>
        base && own ? `${own[key].toFixed(digits)} (${(own[key] / base[key]).toFixed(2)} x)` : "";
      return [title, cell("seconds", 1), cell("megabytes", 0)];
    }),
  );
}
