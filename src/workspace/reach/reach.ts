// A run on some packages of a workspace reads those, every package that can reach them, and what all of these need.
import { closureOf, memoize, once } from "../../collections.js";
import { isWithin } from "../../files/paths.js";
import { isTypedSource } from "../../files/source-kinds.js";
import type { Layout } from "../layout.js";
import type { Project } from "../projects.js";
import type { Workspace } from "../workspace.js";
import { Links } from "./links.js";
import { type Part, Parts, REST, TOP } from "./parts.js";

export class Reach {
  private readonly parts: Parts;
  private readonly links = once(() => new Links(this.parts, this.whole));

  constructor(private readonly whole: Workspace) {
    this.parts = new Parts(whole.layout);
  }

  /** What is needed to find every caller of the code in scope, and of the code in these further files. */
  layoutFor(further: readonly string[]): Layout {
    const { cwd, layout, loader, isInScope } = this.whole;
    if (this.parts.packages.length === 0) return layout;
    const files = [...loader.listedFiles, ...layout.looseFiles];
    const subjects = new Set([...files.filter(isInScope), ...further].map(this.parts.of));
    const listing = new Set(loader.listedFiles.map(this.parts.of));
    if ([...listing].every((part) => subjects.has(part) || part === TOP || part === REST)) return layout;

    const { from, open } = this.links();
    const needsOf = (part: Part): Iterable<Part> => from.get(part) ?? [];
    // Source that no tsconfig lists is converted with the project that imports it, if the run starts above it.
    const below = layout.looseFiles.filter((file) => isTypedSource(file) && isWithin(cwd, file));
    const unlisted = new Set(below.map(this.parts.of));
    const adopted = [...closureOf(subjects, needsOf)].filter(
      (part) => part !== TOP && unlisted.has(part) && !listing.has(part),
    );
    const reaching = closureOf([...subjects, ...adopted], (part) => [
      ...open,
      ...[...from].flatMap(([user, targets]) => (targets.has(part) ? user : [])),
    ]);
    const read = closureOf([...reaching, TOP, REST], needsOf);
    const isIn = (parts: ReadonlySet<Part>) => (file: string) => parts.has(this.parts.of(file));
    const isRead = (file: string): boolean => isIn(read)(file) || isIn(read)(loader.resolver.links.get(file) ?? file);
    return narrowed(this.whole, isRead, isIn(reaching));
  }
}

function narrowed(
  { layout, isInScope }: Workspace,
  isRead: (file: string) => boolean,
  seesCallersOf: (file: string) => boolean,
): Layout {
  const narrow = memoize((project: Project): Project[] => {
    const fileNames = project.fileNames.filter(isRead);
    return fileNames.length > 0 || project.fileNames.length === 0 ? [{ ...project, fileNames }] : [];
  });
  const projects = layout.projects.flatMap(narrow);
  const chosen = layout.chosen.flatMap(narrow);
  return {
    ...layout,
    projects,
    chosen: chosen.length > 0 ? chosen : projects.filter(({ fileNames }) => fileNames.some(isInScope)),
    looseFiles: layout.looseFiles.filter(isRead),
    templateFiles: layout.templateFiles.filter(isRead),
    looseDeclarations: () => layout.looseDeclarations().filter(isRead),
    seesCallersOf,
  };
}
