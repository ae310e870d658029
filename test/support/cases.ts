// Reads `fixtures/cases/*.before.txt`. The format is described in docs/development.md.
import fs from "node:fs";
import path from "node:path";
import { REPO } from "./sandbox.js";

const FOLDER = path.join(REPO, "fixtures/cases");

const field = (text: string, key: string) => new RegExp(`^${key}: (.*)$`, "m").exec(text)?.[1];

export const GROUPS = fs
  .readdirSync(FOLDER)
  .filter((file) => file.endsWith(".before.txt"))
  .map((file) => {
    const [preamble, ...blocks] = fs.readFileSync(path.join(FOLDER, file), "utf8").split(/^=== /m);
    const cases = blocks.map((block) => {
      const [head, ...sections] = block.split(/^--- /m);
      return {
        name: head.split("\n")[0],
        skips: field(head, "skips")?.split(" ") ?? [],
        reviews: field(head, "reviews")?.split(" ") ?? [],
        files: Object.fromEntries(
          sections.map((text) => [text.slice(0, text.indexOf("\n")), text.slice(text.indexOf("\n") + 1)]),
        ),
      };
    });
    return {
      name: file.replace(".before.txt", ""),
      afterFile: path.join(FOLDER, file.replace("before", "after")),
      only: field(preamble, "only"),
      cases,
      programs: Object.fromEntries(cases.map(({ name, files }) => [name, files])),
    };
  });

/** The values of one field of a report's sites, for the sites within one case. */
export function reported(report, list: "skipped" | "reviews", key: string, name: string): string[] {
  const sites = report.transforms.flatMap((transform) => transform[list]);
  return sites
    .filter(({ file }) => file.startsWith(`src/${name}/`))
    .map((site) => site[key])
    .sort();
}
