// A part is what a run loads whole or not at all: a package, the files directly in the root, or the files in no package.
import { memoize } from "../../collections.js";
import { absolute, folderOf, isFile, isWithin } from "../../files/paths.js";
import type { Layout } from "../layout.js";

/** The folder of a package, or one of the two parts that are in none. */
export type Part = string;

/** The files directly in the root: mostly settings, which name every package and which every package extends. */
export const TOP: Part = "top";
/** The files in folders that belong to no package. */
export const REST: Part = "rest";

export class Parts {
  readonly packages: readonly Part[];
  private readonly root: string;

  constructor({ root, members, packageFolders }: Layout) {
    const homes = members.map(({ folder }) => folder).filter((folder) => folder !== root);
    const isNx = isFile(`${root}/nx.json`);
    const isApart = (folder: string): boolean =>
      homes.includes(folder) ||
      (isNx && isFile(`${folder}/project.json`)) ||
      (homes.length > 0 && isFile(`${folder}/package.json`) && !homes.some((home) => isWithin(home, folder)));
    this.root = root;
    this.packages = packageFolders.filter((folder) => folder !== root && isApart(folder));
  }

  /** The part that a file or folder is in. It need not exist. */
  readonly of: (file: string) => Part = memoize((file: string) => {
    if (this.packages.includes(file)) return file;
    const folder = folderOf(file);
    if (folder === this.root) return TOP;
    const part = isWithin(this.root, folder) ? this.of(folder) : REST;
    return part === TOP ? REST : part;
  });

  /** The parts that have a path which begins like this. */
  startingWith(prefix: string): Part[] {
    const inside = this.of(absolute(`${prefix}_`));
    return [inside, ...(inside === TOP ? [REST] : []), ...this.packages.filter((at) => `${at}/`.startsWith(prefix))];
  }
}
