// The workspace under Windows' rules for paths, on a disk that has only the drive C:.
import { expect, test, vi } from "vitest";
import { nearestConfig } from "../../src/workspace/layout.js";
import { listFiles } from "../../src/workspace/listing.js";
import { workspaceRootOf } from "../../src/workspace/members.js";
import { workspaceAbove } from "../../src/workspace/outsiders.js";
import { Parts } from "../../src/workspace/reach/parts.js";
import { pathMatcher } from "../../src/workspace/scope.js";

const FILES = vi.hoisted(() => ({
  "C:/bare/tsconfig.json": "{}",
  "C:/bare/src/a.ts": "",
  "C:/shop/package.json": '{ "workspaces": ["apps/*"] }',
  "C:/shop/apps/web/package.json": "{}",
  "C:/shop/tools/package.json": "{}",
}));

vi.mock("node:path", async (original) => ({ default: (await original<typeof import("node:path")>()).win32 }));
vi.mock("node:fs", async (original) => {
  const inside = (folder: string) =>
    Object.keys(FILES).flatMap((file) => {
      const start = folder.replace(/\/?$/, "/");
      return file.startsWith(start) ? file.slice(start.length).split("/")[0] : [];
    });
  const statSync = (file: string) => ({ isFile: () => file in FILES, isDirectory: () => inside(file).length > 0 });
  const disk = {
    statSync,
    existsSync: (file: string) => file in FILES || inside(file).length > 0,
    readFileSync: (file: string) => Buffer.from(FILES[file]),
    readdirSync: (folder: string) =>
      [...new Set(inside(folder))].map((name) => ({ name, ...statSync(folder.replace(/\/?$/, "/") + name) })),
    realpathSync: { native: (file: string) => file.replaceAll("/", "\\") },
  };
  return { default: { ...(await original<object>()), ...disk } };
});

test("a tsconfig is found above a folder that is in no package", () => {
  expect(nearestConfig("C:/bare/src")).toEqual(["C:/bare/tsconfig.json"]);
});

test("a workspace is found above a member, and above a stranger outside git", () => {
  expect(workspaceRootOf("C:/shop/apps/web")).toBe("C:/shop");
  expect(workspaceAbove({ root: "C:/shop/tools" } as never)).toBe("C:/shop");
});

test("a drive's root is listed with single slashes", () => {
  expect(listFiles("C:/", new Set(["C:/shop"]))).toEqual(["C:/bare/src/a.ts", "C:/bare/tsconfig.json"]);
});

test("paths and globs may be written with backslashes", () => {
  const matches = (pattern: string) => pathMatcher("C:/bare", [pattern])("C:/bare/src/a.ts");
  expect(["src\\a.ts", ".\\src", "src\\*.ts", "lib\\*.ts"].map(matches)).toEqual([true, true, true, false]);
});

test("a file is in its package's part", () => {
  const folder = "C:/shop/apps/web";
  const parts = new Parts({ root: "C:/shop", members: [{ folder, manifest: {} }], packageFolders: [folder] } as never);
  expect([`${folder}/src/a.ts`, "C:/shop/a.ts", "D:/a.ts"].map(parts.of)).toEqual([folder, "top", "rest"]);
});
