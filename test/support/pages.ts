import fs from "node:fs";
import path from "node:path";
import { REPO } from "./sandbox.js";

const manual = fs.readdirSync(`${REPO}/docs`, { recursive: true, encoding: "utf8" });

export const PAGES = ["README.md", ...manual.filter((name) => name.endsWith(".md")).map((name) => `docs/${name}`)];
export const read = (name: string) => fs.readFileSync(path.join(REPO, name), "utf8");

export function blocks(page: string, tag: string) {
  return [...read(page).matchAll(new RegExp(`^\`\`\`\\w+ ${tag}(.*)\\n([^]*?)^\`\`\``, "gm"))].map(
    ([, extra, text]) => ({ extra: extra.trim(), text }),
  );
}
