import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { FIND, Sandbox, project } from "../support/sandbox.js";

const IMPORT = 'import { Option } from "./option-result.js";\n';
const CONVERTED =
  'export function find(id: number): Option<string> {\n  return id ? Option.some("found") : Option.none();\n}\nexport const findOrNone = find(1).unwrapOr("none");\n';

describe("every byte outside an edit stays", () => {
  const utf16 = (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le");
  const plain = (text: string) => Buffer.from(text);
  const FORMS: Record<string, [head: string, encode: (text: string) => Buffer]> = {
    "with bom": ["// café\n\n", (text) => plain(`\uFEFF${text}`)],
    "utf16 le": ["// 茶 ☕\n\n", utf16],
    "utf16 be": ["// 茶 ☕\n\n", (text) => utf16(text).swap16()],
    "windows 1252": ["// caf\xE9 \x80 \x93\x81\n\n", (text) => Buffer.from(text, "latin1")],
    crlf: ["// header\n\n", (text) => plain(text.replaceAll("\n", "\r\n"))],
    mixed: ["// one\r\n// two\n\n", plain],
    "no final newline": ["", (text) => plain(text.trimEnd())],
    "naïve 😀": ["/* 😀 é */\n\n", plain],
    shebang: ["#!/usr/bin/env node\n", plain],
    licence: ["/**\n * Copyright the owner.\n */\n", plain],
    reference: ['/// <reference lib="es2023" />\n', plain],
  };
  const files = Object.fromEntries(
    Object.entries(FORMS).map(([name, [head, encode]]) => [`src/${name}.ts`, encode(head + FIND)]),
  );
  const written = project(files);
  const patched = project(files).commit();

  test.sequential("--write succeeds", async () =>
    expect((await written.migrate(["--write"])).files).toHaveLength(Object.keys(FORMS).length + 1),
  );

  test.each(Object.keys(FORMS))("%s", (name) => {
    const [head, encode] = FORMS[name];
    expect(fs.readFileSync(written.path(`src/${name}.ts`), "latin1")).toBe(
      encode(`${head}${IMPORT}\n${CONVERTED}`).toString("latin1"),
    );
  });

  test("git apply of the patch gives the same bytes", async () => {
    patched.git(
      "apply",
      new Sandbox({ "it.patch": (await patched.unnull("migrate", "--format", "patch")).bytes }).path("it.patch"),
    );
    expect(patched.snapshot()).toEqual(written.snapshot());
  });

  test("a directive stays first, and a doc comment stays with its function", async () => {
    const app = project({ "src/a.ts": `"use client";\n\n${FIND}`, "src/b.ts": `/** Finds. */\n${FIND}` });
    await app.migrate(["--write"]);
    expect([app.read("src/a.ts"), app.read("src/b.ts")]).toEqual([
      `"use client";\n\n${IMPORT}\n${CONVERTED}`,
      `${IMPORT}\n/** Finds. */\n${CONVERTED}`,
    ]);
  });

  test("modes and links stay, and a linked file is edited once", async () => {
    const app = project({
      "src/real.ts": FIND,
      "src/use.ts": 'import { find } from "./link.js";\nconsole.log(find(1));\n',
    }).link("src/link.ts", "real.ts");
    fs.chmodSync(app.path("src/real.ts"), 0o751);
    await app.migrate(["--write", "--all"]);
    expect([
      app.read("src/real.ts"),
      fs.statSync(app.path("src/real.ts")).mode & 0o777,
      fs.readlinkSync(app.path("src/link.ts")),
      app.read("src/use.ts"),
      app.tsc(),
    ]).toEqual([`${IMPORT}\n${CONVERTED}`, 0o751, "real.ts", expect.stringContaining("toNull()"), ""]);
  });
});

describe("--write", () => {
  const app = () => project({ "src/a.ts": FIND, "src/b.ts": FIND, "src/z.ts": FIND });

  /** Runs `--write` with `fault` carried out just before the last source file would be put in place. */
  function writeWith(sandbox: Sandbox, fault: string, moment = "z.ts") {
    const hook = `import fs from "node:fs";\nconst rename = fs.renameSync;\nlet done = false;\nfs.renameSync = (from, to) => {\n  if (!done && to.endsWith("${moment}")) { done = true; ${fault} }\n  return rename(from, to);\n};\n`;
    return sandbox.run(["migrate", "--write", "--runtime", "src/new/folder/fp.ts"], {
      node: ["--import", pathToFileURL(new Sandbox({ "hook.mjs": hook }).path("hook.mjs")).href],
    });
  }

  test("refuses files with uncommitted changes, unless --allow-dirty", async () => {
    const sandbox = app()
      .commit()
      .write({ "src/a.ts": `${FIND}// edited\n`, "src/new.ts": FIND, "notes.txt": "unrelated" });
    const before = sandbox.snapshot();
    const { status, stderr } = await sandbox.unnull("migrate", "--write");
    expect([status, stderr, sandbox.snapshot()]).toEqual([
      2,
      expect.stringMatching(/src\/a.ts\n {2}src\/new.ts\n.*--allow-dirty/),
      before,
    ]);
    expect((await sandbox.migrate(["--write", "src/b.ts"])).written).toBe(true);
    expect((await sandbox.migrate(["--write", "--allow-dirty"])).files).toHaveLength(3);
  });

  test("refuses a file that changed since it was read, and keeps that change", () => {
    const sandbox = app();
    const before = sandbox.snapshot();
    const { status, stderr } = writeWith(sandbox, 'fs.appendFileSync("src/z.ts", "// mine\\n");', "a.ts");
    expect([status, stderr, sandbox.snapshot()]).toEqual([
      2,
      expect.stringContaining("src/z.ts has changed since it was read"),
      { ...before, "src/z.ts": `${FIND}// mine\n` },
    ]);
  });

  test.each([
    ["a write error", 'throw new Error("ENOSPC: no space left on device");', /no space left.*Every file is as it was/],
    ["Ctrl-C", 'process.kill(process.pid, "SIGINT");', /Interrupted by SIGINT.*Every file is as it was/],
  ])("leaves the tree as it was after %s", (_, fault, message) => {
    const sandbox = app();
    const before = sandbox.snapshot();
    const { status, stderr } = writeWith(sandbox, fault);
    expect([status, stderr, sandbox.snapshot(), sandbox.has("src/new")]).toEqual([
      2,
      expect.stringMatching(message),
      before,
      false,
    ]);
  });

  test("is undone by the next run after a kill", async () => {
    const sandbox = app();
    const before = sandbox.snapshot();
    expect(writeWith(sandbox, 'process.kill(process.pid, "SIGKILL");').signal).toBe("SIGKILL");
    expect(sandbox.read("src/a.ts")).toContain("Option");
    expect([(await sandbox.migrate()).stderr, sandbox.snapshot()]).toEqual([
      expect.stringContaining("has been undone"),
      before,
    ]);
  });

  test("does not undo what someone has edited since the kill", async () => {
    const sandbox = app();
    writeWith(sandbox, 'process.kill(process.pid, "SIGKILL");');
    const { stderr } = await sandbox.write({ "src/a.ts": "export const mine = 1;\n" }).migrate();
    expect([stderr, sandbox.read("src/a.ts"), sandbox.read("src/b.ts")]).toEqual([
      expect.stringContaining("changed since: src/a.ts"),
      "export const mine = 1;\n",
      FIND,
    ]);
  });
});
