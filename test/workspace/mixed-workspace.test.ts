// fixtures/workspace has a Next.js-style app, a NestJS-style server and a library, each with its usual tsconfig.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { REPO, Sandbox } from "../support/sandbox.js";

const DECORATORS = ["Controller", "Get", "Injectable", "Param", "Query"];

/** As much of the two frameworks as the fixture uses. */
const FRAMEWORKS = {
  "node_modules/next/index.d.ts": "export interface NextConfig { reactStrictMode?: boolean }\n",
  "node_modules/next/navigation.d.ts": "export function notFound(): never;\n",
  "apps/web/.next/types/routes.d.ts": "export {};\n",
  "node_modules/@nestjs/common/index.d.ts": [
    ...DECORATORS.map((name) => `export function ${name}(path?: string): (...targets: any[]) => void;`),
    "export class NotFoundException extends Error {}",
  ].join("\n"),
  "node_modules/@nestjs/common/index.js": [
    ...DECORATORS.map((name) => `exports.${name} = () => () => {};`),
    "exports.NotFoundException = class extends Error {};",
  ].join("\n"),
};

const REQUESTS = `
const { CouponsRepository } = require("./apps/api/dist/coupons.repository");
const { PricesController } = require("./apps/api/dist/prices.controller");
const prices = new PricesController(new CouponsRepository());
const asked = [["kettle", "WELCOME"], ["kettle", "OTHER"], ["sample", ""], ["teapot", ""]];
Promise.all(asked.map(async ([slug, coupon]) => [await prices.price(slug, coupon).catch(() => 404), prices.title(slug)]))
  .then((answers) => console.log(JSON.stringify(answers)));
`;

test("an app, a server and a library are migrated from the root, and each still builds", async () => {
  const repo = new Sandbox(FRAMEWORKS)
    .install("@types/react")
    .link("node_modules/@shop/catalog", "../../packages/catalog")
    .link("apps/api/node_modules/typescript", path.join(REPO, "node_modules/typescript-5"));
  fs.cpSync(path.join(REPO, "fixtures/workspace"), repo.root, { recursive: true });

  const { outcomes, files } = await repo.migrate(["--write"]);
  expect(outcomes).toEqual({
    findProduct: "converted",
    "CouponsRepository.percentOff": "converted",
    parseQuantity: "converted",
    "PricesController.title": "decorated",
    generateMetadata: "framework-export",
  });
  const runtimes = files.map(({ file }) => file).filter((file) => file.endsWith("option-result.ts"));
  expect(runtimes.map((file) => file.split("/", 2).join("/"))).toEqual(["apps/api", "apps/web", "packages/catalog"]);
  expect(runtimes[1]).not.toContain("/app/");

  const builds = [["packages/catalog"], ["apps/api", "typescript-5"], ["apps/web"]];
  expect(builds.map(([folder, compiler]) => repo.tsc(["-p", folder], compiler))).toEqual(["", "", ""]);
  expect(JSON.parse(execFileSync(process.execPath, ["-e", REQUESTS], { cwd: repo.root, encoding: "utf8" }))).toEqual([
    [3510, "Kettle"],
    [3900, "Kettle"],
    [0, "Free sample"],
    [404, null],
  ]);
}, 120_000);
