// The parts that the strings of a file may name: `"@shop/core/money"`, `"../../core/src"`, `"packages/*/src/*.ts"`.
import path from "node:path";
import { groupBy, unique } from "../../collections.js";
import { absolute, isDependency, isFolder, isWithin, relative } from "../../files/paths.js";
import type { Layout } from "../layout.js";
import { isRelative, packageNameOf, withoutRegistry } from "../module-names.js";
import type { Package } from "../packages.js";
import { type Part, type Parts, REST, TOP } from "./parts.js";

// The closing quote is left for the next match, so a stray apostrophe hides nothing.
const STRING = /["'`]([^"'`\s]{1,300})(?=["'`])/g;
const PREFIX = /^(?:[!^]|<rootDir>\/|\$\{[^}]*\}\/|(?:file|link|portal|workspace):)/;
const WILDCARD = /[*{$(]/;

export class Mentions {
  private readonly root: string;
  private readonly isOutput: (folder: string) => boolean;
  private readonly byName: ReadonlyMap<string, Package[]>;

  constructor(
    private readonly parts: Parts,
    { root, members, output }: Layout,
  ) {
    const named = members.filter(({ manifest }) => typeof manifest.name === "string");
    this.root = root;
    this.isOutput = output.isInOutputFolder;
    this.byName = groupBy(named, ({ manifest }) => manifest.name ?? "");
  }

  in(file: string, text: string): Part[] {
    const isSettings = /\.jsonc?$|rc$|\.config\.\w+$/.test(file);
    const strings = new Set<string>();
    for (const { 1: value = "", index } of text.matchAll(STRING)) {
      // A plain word such as "server" is a package's name only in settings, or where a function is given it.
      if (isSettings || /[/@.-]/.test(value) || /[(=]/.test(text[index - 1] ?? "")) strings.add(value);
    }
    const found = [...strings].flatMap((value) => this.of(value, file));
    // `path.join(__dirname, "..", "core")`
    const climbs = [...strings].some((value) => /^\.\.(\/\.\.)*\/?$/.test(value));
    const isNamed = (folder: string): boolean =>
      text.includes(path.basename(folder)) &&
      [...text.matchAll(STRING)].some(([, value = ""]) => value.split("/").includes(path.basename(folder)));
    return unique([...found, ...(climbs ? this.parts.packages.filter(isNamed) : [])]);
  }

  of(written: string, file: string): Part[] {
    const value = withoutRegistry(written.replace(PREFIX, ""));
    const [start = ""] = value.split(WILDCARD, 1);
    const isPattern = start !== value;
    const at = (base: string): Part[] => {
      const location = absolute(base, start);
      if (isDependency(`${location}/`)) return [];
      if (isPattern) return this.parts.startingWith(start.endsWith("/") ? `${location}/` : location);
      if (!isWithin(this.root, location) || location === this.root) return [];
      const part = this.parts.of(location);
      if (part !== REST && (part !== TOP || !isFolder(location))) return [part];
      // Every project of an Nx workspace names `dist` and `coverage` in the root, which hold no source.
      const top = absolute(this.root, relative(this.root, location).split("/")[0] ?? "");
      return isFolder(top) && !this.isOutput(top) ? [REST] : [];
    };
    if (isRelative(value)) return at(path.dirname(file));
    const fromRoot = start.includes("/") && start !== "/" ? at(this.root) : [];
    return [...fromRoot.filter((part) => part !== TOP && part !== REST), ...this.packagesNamed(start, isPattern)];
  }

  /** `isPattern` stands for a name that is completed at run time, as `@shop/plugin-${name}` is. */
  private packagesNamed(start: string, isPattern: boolean): Part[] {
    const completed = isPattern && start.length > 2 ? [...this.byName.keys()].filter((at) => at.startsWith(start)) : [];
    const names = [packageNameOf(start).replace(/(?<=.)@.*/, ""), ...completed];
    return names
      .flatMap((name) => this.byName.get(name) ?? [])
      .flatMap(({ folder }) => (folder === this.root ? [TOP, REST] : folder));
  }
}
