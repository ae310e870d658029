import type { TargetName } from "../choices.js";
import { ts } from "../compiler.js";
import { UserError, type Warn } from "../errors.js";
import { ancestors, isFile } from "../files/paths.js";
import { PLUG_AND_PLAY_REMEDY, plugAndPlayAround } from "../workspace/members.js";
import { declaredRange, installedPackage, majorOf, nearestPackage } from "../workspace/packages.js";
import type { Project } from "../workspace/projects.js";
import { builtin } from "./builtin.js";
import { effect } from "./effect.js";
import { neverthrow } from "./neverthrow.js";
import type { Target } from "./target.js";
import { trueMyth } from "./true-myth.js";

/** Each library's targets, by its installed major version. */
const LIBRARIES: Record<Exclude<TargetName, "builtin">, Record<number, Target>> = {
  neverthrow: { 8: neverthrow },
  "true-myth": { 9: trueMyth },
  effect: { 3: effect(3), 4: effect(4) },
};

/** What a target imports besides its library's main entry. */
const SUBPATHS: Partial<Record<TargetName, string[]>> = { "true-myth": ["true-myth/result", "true-myth/task"] };

const INSTALLERS = { "pnpm-lock.yaml": "pnpm add", "yarn.lock": "yarn add", "bun.lock": "bun add" };

export function targetFor(name: TargetName, folder: string): Target {
  if (name === "builtin") return builtin;
  const majors = Object.keys(LIBRARIES[name]);
  const version = installedPackage(name, folder)?.manifest.version;
  const target = LIBRARIES[name][majorOf(version)];
  if (target) return target;
  if (!version && plugAndPlayAround(folder))
    throw new UserError(
      `The target ${name} cannot be read, because Yarn Plug'n'Play is not supported. ${PLUG_AND_PLAY_REMEDY}`,
    );
  const installer = Object.entries(INSTALLERS).find(([lock]) =>
    ancestors(folder).some((at) => isFile(`${at}/${lock}`)),
  )?.[1];
  const problem = version ? `needs version ${majors.join(" or ")}, and ${version} is installed` : "is not installed";
  throw new UserError(
    `The target ${name} ${problem} in ${folder}. Run there: ${installer ?? "npm install"} ${name}@${majors.at(-1)}`,
  );
}

/** An older `moduleResolution` ignores `exports`, which is the only way into some libraries or into parts of them. */
export function requireResolvable(name: TargetName, { folder, options, configFile }: Project, warn: Warn): void {
  if (name === "builtin") return;
  const importer = `${folder}/index.ts`;
  // Asking for a mode would turn `exports` on under the old resolution too.
  const mode = options.moduleResolution === ts.ModuleResolutionKind.Node10 ? undefined : ts.ModuleKind.ESNext;
  const isMissing = (module: string): boolean =>
    !ts.resolveModuleName(module, importer, options, ts.sys, undefined, undefined, mode).resolvedModule;
  const cause = `does not resolve under the "moduleResolution" of ${configFile ?? folder}`;
  const remedy = 'Set it to "bundler" or "nodenext", or use the builtin target.';
  if (isMissing(name)) throw new UserError(`The target ${name} ${cause}. ${remedy}`);
  const subpath = SUBPATHS[name]?.find(isMissing);
  if (subpath) warn(`${subpath} ${cause}, so the changes that import it are withdrawn. ${remedy}`);
}

/** The libraries that the package depends on itself and that could serve as its target. */
export function librariesInUse(folder: string): string[] {
  const owner = nearestPackage(folder);
  const isUsable = ([name, targets]: [string, Record<number, Target>]): boolean => {
    const installed = installedPackage(name, folder);
    // A library that the manifest does not list may be another package's dependency, unless the manifest lists none.
    const isAlone =
      installed?.folder === `${owner?.folder}/node_modules/${name}` &&
      !owner?.manifest.dependencies &&
      !owner?.manifest.devDependencies;
    const isDirect = isAlone || (owner !== undefined && declaredRange(owner, name) !== undefined);
    return isDirect && majorOf(installed?.manifest.version) in targets;
  };
  return Object.entries(LIBRARIES)
    .filter(isUsable)
    .map(([name]) => name);
}
