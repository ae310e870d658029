// `migrate --format html`, as text and in a real browser.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { CHROMIUM, openBrowser } from "../../bench/browser.js";
import { cellsOf } from "../../src/report/html/layers.js";
import { BIN, FIND, Sandbox, UNCALLED_FIND, project } from "../support/sandbox.js";

const SHOP = {
  "src/data/find.ts": `${UNCALLED_FIND}export const names = [find(2) ?? "a", find(3) ?? "b", find(4) ?? "c"];
console.log(find(5));
`,
  "src/web/it's.ts": `import { find } from "../data/find.js";
export function outer(): string | null {
  return find(1);
}
export const shown = outer() ?? "nothing";
`,
  "src/web/parse.ts": `export function parse(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return {};
  }
}
export function kept(): number | null {
  return null;
}
console.log("the blocker", kept);
`,
};

const many = (count: number) =>
  Array.from({ length: count }, (_, at) => FIND.replaceAll("find", `findWithARatherLongName${at}`)).join("");

async function pageOf(app: Sandbox, ...flags: string[]) {
  const { status, stdout, stderr } = await app.unnull("migrate", "--format", "html", ...flags);
  expect([status, stderr]).toEqual([0, ""]);
  return stdout;
}

test("the page of a written migration offers no choice", async () => {
  const html = await pageOf(project(SHOP), "--write");
  expect([html.includes("3 changes written to 4 files"), html.includes('type="checkbox"')]).toEqual([true, false]);
});

test("changes on neighbouring lines each show their own lines alone", async () => {
  const line = (name: string) =>
    `function ${name}(): 1 | null { return null; } export const ${name}s = ${name}() ?? 0;\n`;
  const html = await pageOf(project({ "src/a.ts": line("one") + line("two") }));
  const cards = html.match(/<article class="card change[^]*?<\/article>/g);
  expect(cards.map((card) => card.match(/(?<=<(ins|del)[^>]*>)\w+ \w+/g))).toEqual([
    ["function one", "function one"],
    ["function two", "function two"],
  ]);
});

test("with --throws, each error class has a picture of its way", async () => {
  const source = `export class Missing extends Error {}
export function load(id: number): string {
  if (id < 0) throw new Missing();
  return "note";
}
export function read(id: number): number {
  return load(id).length;
}
export function has(id: number): boolean {
  try {
    return read(id) > 0;
  } catch (error) {
    if (error instanceof Missing) return false;
    throw error;
  }
}
console.log(has(1));
`;
  const [picture] = (await pageOf(project({ "src/a.ts": source }), "--throws")).match(/<svg[^]*<\/svg>/);
  expect([picture.match(/[^>]+(?=<\/text>)/g), picture.match(/class="arrow"/g).length]).toEqual([
    ["load", "thrown here · a.ts:3", "read", "returns it · a.ts:6", "has", "handled · a.ts:11"],
    2,
  ]);
});

test("a graph is laid out from left to right, also with a cycle", () => {
  const edges = ["ab", "bc", "cb", "ad", "cd", "ae"].map(([from, to]) => ({ from, to }));
  const cells = [...cellsOf([..."abcde"], edges)].map(([node, { column, row }]) => `${node}${column}${row}`);
  expect(cells.sort()).toEqual(["a00", "b10", "c20", "d30", "e11"]);
});

// Vitest hides what a file prints through `console` when it has nothing to report on it.
if (!CHROMIUM)
  process.stderr.write("\nNo Chromium was found, so the tests of the HTML page in a browser are left out.\n");

describe.skipIf(!CHROMIUM)("in a browser", () => {
  let browser;
  let shop: string;
  beforeAll(async () => {
    [browser, shop] = await Promise.all([openBrowser(), pageOf(project(SHOP))]);
  });
  afterAll(() => browser?.close());

  /** Fails the test if the page loads anything or has an error. */
  async function opened(html: string, options = {}, hash = "") {
    const url = pathToFileURL(new Sandbox({ "page.html": html }).path("page.html")).href;
    const page = await browser.newPage(options);
    const problems: string[] = [];
    page.on("request", (request) => request.url().startsWith(url) || problems.push(request.url()));
    page.on("pageerror", (error) => problems.push(error.message));
    page.on("console", (message) => problems.push(message.text()));
    onTestFinished(async () => {
      await page.close();
      if (problems.length > 0) throw new Error(problems.join("\n"));
    });
    await page.goto(url + hash);
    return page;
  }

  const shown = (page, selector: string) => page.locator(`${selector}:visible`).allTextContents();
  const card = (page, name: string) => page.locator(".change", { has: page.locator(`h3 a:text-is("${name}")`) });

  /** The names that the command converts when a shell runs it. */
  function runIn(app: Sandbox, command: string) {
    const script = `unnull() { "$NODE" "$BIN" "$@"; }; ${command} --format json`;
    const env = { ...process.env, NODE: process.execPath, BIN };
    const { transforms } = JSON.parse(execFileSync("sh", ["-c", script], { cwd: app.root, env, encoding: "utf8" }));
    return transforms.flatMap(({ converted }) => converted.map(({ name }) => name));
  }

  test("unticking a change gives the command that writes exactly the others, also after a reload", async () => {
    const app = project(SHOP);
    const page = await opened(await pageOf(app, "--runtime", "src/my lib.ts"), {
      permissions: ["clipboard-read", "clipboard-write"],
    });
    await card(page, "outer").getByRole("checkbox").uncheck();
    await page.reload();
    expect(await page.textContent("#chosen")).toBe("2 of 3 changes chosen · adds 1 bridge");
    expect(await shown(page, ".notes .warn")).toEqual([
      "Without outer, this change gets a bridge at src/web/it's.ts:3.",
    ]);

    await page.getByRole("button", { name: "Copy", exact: true }).click();
    await page.getByRole("button", { name: "Copied" }).waitFor();
    const command = await page.evaluate("navigator.clipboard.readText()");
    expect(command).toBe(await page.textContent("#command"));
    expect(runIn(app, command)).toEqual(["find", "parse"]);
    expect(app.read("src/web/it's.ts")).toContain("outer(): string | null {\n  return find(1).toNull();");
    expect([app.read("src/data/find.ts"), app.read("src/web/parse.ts"), app.has("src/my lib.ts")]).toEqual([
      expect.stringContaining("Option<string>"),
      expect.stringContaining("Try.run"),
      true,
    ]);
  });

  test("a ticked change is written although it gains nothing without an unticked one", async () => {
    const source = `export function size(json: string): number | null {
  try {
    return Number(JSON.parse(json));
  } catch {
    return null;
  }
}
export const sizes = [size("1") ?? 0, size("2") ?? 0];
`;
    const app = project({ "src/a.ts": source });
    const page = await opened(await pageOf(app));
    await page.getByRole("checkbox", { name: "size@nullable" }).uncheck();
    expect(await shown(page, ".notes .warn")).toEqual(["Without size, this change gains nothing."]);
    runIn(app, await page.textContent("#command"));
    expect(app.read("src/a.ts")).toMatch(/: number \| null {\n {2}return Try.run/);
  });

  test("a long choice goes through a file, and lets in nothing that was over the limit", async () => {
    const app = project({ "src/a.ts": many(60) });
    const page = await opened(await pageOf(app, "--limit", "310"));
    const names = await page.locator(".change h3").allTextContents();
    await page.getByRole("checkbox").first().uncheck();
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#save")]);
    fs.copyFileSync(await download.path(), app.path(download.suggestedFilename()));
    expect([names.length, runIn(app, await page.textContent("#command"))]).toEqual([51, names.slice(1)]);
  });

  test("changes come by gain, with their signatures, highlighted edits and marked bridges", async () => {
    const page = await opened(shop);
    const find = card(page, "find");
    expect(await shown(page, ".change h3")).toEqual(["find", "outer", "parse"]);
    expect(await shown(find, "dd")).toEqual(["find(id: number): string | null", "find(id: number): Option<string>"]);
    expect([await shown(find, ".bridged"), await shown(find, ".bridged mark")]).toEqual([
      ["console.log(find(5).toNull());"],
      [".toNull()"],
    ]);
    expect(await find.locator("ins .hljs-keyword").first().textContent()).toBe("export");
  });

  test("search and the filters narrow each view, and a skip has its blocker's line and remedy", async () => {
    const page = await opened(shop);
    await page.keyboard.press("/");
    await page.keyboard.type("JSON.parse");
    expect(await shown(page, "h3")).toEqual(["parse"]);
    await page.getByRole("searchbox").clear();
    await page.selectOption("[name=folder]", { label: "src/web" });
    await page.selectOption("[name=transform]", "nullable");
    expect([await shown(page, "h3"), await shown(page, ".count")]).toEqual([["outer"], ["1 of 3", "1 of 4", "1"]]);
    await page.selectOption("[name=reason]", "passed-as-value");
    expect(await shown(page, ".group")).toEqual([
      expect.stringMatching(/RemedyWrap it[^]*kept[^]*parse.ts:11console.log\("the blocker", kept\);/),
    ]);
  });

  test("a link leads to its change, where the keyboard alone unticks it", async () => {
    const id = shop.match(/(?<=<h3><a href=")#change-\w+(?=">parse)/)[0];
    const page = await opened(shop, {}, id);
    await page.keyboard.press("Tab");
    await page.keyboard.press("Space");
    expect(await page.textContent("#command")).toBe("unnull migrate --write --except 'src/web/parse.ts#parse'");
  });

  test("without scripts, in a narrow window, every view can be read", async () => {
    const page = await opened(shop, { javaScriptEnabled: false, viewport: { width: 320, height: 600 } });
    expect([await shown(page, "h3"), await shown(page, "input"), await shown(page, "#command")]).toEqual([
      expect.arrayContaining(["find", "src/web/parse.ts", "passed-as-value"]),
      [],
      ["unnull migrate --write"],
    ]);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(320);
  });

  test("source, names and paths stay text", async () => {
    const tag = "</script><b id=x>&amp;<!--";
    const source = `export class Tags {\n  "${tag}"(): string | null {\n    return null; // ${tag}\n  }\n}\nconsole.log(new Tags()["${tag}"]() ?? 0);\n`;
    const page = await opened(await pageOf(project({ 'src/<i id="x">/a.ts': source })));
    await page.locator("ins .hljs-comment").first().waitFor();
    expect([await page.locator("#x").count(), await shown(page, "h3"), await shown(page, "ins")]).toEqual([
      0,
      [`Tags.${tag}`],
      expect.arrayContaining([`    return Option.none(); // ${tag}`]),
    ]);
    expect(await page.getAttribute("meta[http-equiv]", "content")).toMatch(/^default-src 'none'; script-src 'sha256-/);
  });
});
