// The HTML page of a large migration: its size, what it adds to the preview, and how soon it answers.
import path from "node:path";
import { pathToFileURL } from "node:url";
import { CHROMIUM, openBrowser } from "./browser.js";
import { measure, migrate } from "./measure.js";
import { HOME, PACKAGES, installPackage, put } from "./setup.js";
import { printTable } from "./tables.js";

/** Runs in the page: milliseconds from an input to the frame that shows its result. */
const answerTo = (field: string, value: string): string => `new Promise((done) => {
  const [start, field] = [performance.now(), document.querySelector("[name=${field}]")];
  field.value = "${value}";
  field.dispatchEvent(new Event("input", { bubbles: true }));
  requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
})`;

const FILTERS = [
  ["search", "room"],
  ["search", ""],
  ["transform", "try-catch"],
  ["transform", ""],
  ["folder", "2"],
  ["folder", ""],
] as const;

export async function benchPage(runs: number): Promise<void> {
  const commands = ["text", "html"].map((format) => migrate("--all", "--format", format));
  const [text, html] = measure(commands, installPackage("matrix"), runs);
  if (!text || !html) return;
  const file = path.join(HOME, "page.html");
  put(file, html.output);
  printTable(
    [`The page for ${PACKAGES.matrix.title}, with \`--all\``, ""],
    [
      ["Size", `${(Buffer.byteLength(html.output) / 1e6).toFixed(1)} MB`],
      ["Time", `${html.seconds.toFixed(1)} s, ${(html.seconds / text.seconds).toFixed(2)} x the text preview`],
      [
        "The slowest filter",
        CHROMIUM ? `${(await slowestFilter(file, runs)).toFixed(0)} ms` : "Chromium is not installed",
      ],
    ],
  );
}

export async function slowestFilter(file: string, runs: number): Promise<number> {
  const browser = await openBrowser();
  const slowest: number[] = [];
  try {
    for (let run = 0; run < runs; run++) {
      const page = await browser.newPage();
      await page.goto(pathToFileURL(file).href);
      const times: number[] = [];
      for (const [field, value] of FILTERS) times.push(await page.evaluate<number>(answerTo(field, value)));
      slowest.push(Math.max(...times));
      await page.close();
    }
  } finally {
    await browser.close();
  }
  return slowest.sort((a, b) => a - b)[runs >> 1] ?? 0;
}
