// The view by file: the whole diff, as it would be written.
import { groupBy, unique } from "../../collections.js";
import { allOf } from "../report.js";
import { type Context, idOf } from "./context.js";
import { diffOf, sizeOf } from "./file-rows.js";
import { type Markup, joined, markup } from "./markup.js";

export function fileCards(context: Context): Markup[] {
  const byFile = <Item extends { readonly file: string }>(items: readonly Item[]): Map<string, Item[]> =>
    groupBy(items, ({ file }) => file);
  const bridges = byFile(allOf(context.report, "bridges"));
  const editors = byFile(context.changes.flatMap((change) => change.edits.map(({ file }) => ({ file, change }))));

  return context.report.files.map(({ file, isNew, runtime }) => {
    const name = context.shown(file);
    const id = idOf("file", name);
    const rows = context.rows.get(file)?.all ?? [];
    const changes = unique((editors.get(file) ?? []).map(({ change }) => change));
    const links = changes.map(({ selector }) => context.linkTo(selector));
    const kinds = changes.map(({ transform }) => transform);
    const bridged = (bridges.get(file) ?? []).map(({ line }) => line);
    const body = runtime
      ? markup`<ul class="notes"><li>The runtime, ${runtime.lines} lines. <code>--format patch</code> shows it.</li></ul>`
      : markup`<details open><summary>Diff</summary>${diffOf(rows, bridged)}</details>`;
    return markup`<article class="card item" id="${id}" tabindex="-1" ${context.facets(kinds, [file])}>
<header><h3><a href="#${id}">${name}</a></h3>${isNew && markup`<span class="tag good">new</span>`}<span class="figures">${!runtime && sizeOf(rows)}</span></header>
${body}
${links.length > 0 && markup`<footer>Edited by ${joined(links, ", ")}</footer>`}
</article>
`;
  });
}
