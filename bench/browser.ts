// Chromium, for the benchmark and the tests of the HTML page.
import fs from "node:fs";
import path from "node:path";
import { type Browser, chromium } from "playwright-core";

/** `CHROMIUM` names one that is not on the PATH. */
export const CHROMIUM: string | undefined =
  process.env["CHROMIUM"] ??
  (process.env["PATH"] ?? "")
    .split(path.delimiter)
    .flatMap((folder) => ["chromium", "chromium-browser", "google-chrome"].map((name) => path.join(folder, name)))
    .find((file) => fs.existsSync(file));

export function openBrowser(): Promise<Browser> {
  return chromium.launch({ executablePath: CHROMIUM, args: ["--disable-gpu", "--disable-quic"] });
}
