// The view by change: a card for each, with its signature, its edits and what leaving it out would do.
import { groupBy } from "../../collections.js";
import type { ChangeDetails, Consequence, EditedLines, Signature } from "../../migrate/migration.js";
import { REVIEWS } from "../../vocabulary/reviews.js";
import { counted } from "../../wording.js";
import { type Context, idOf, nameOf } from "./context.js";
import { diffOf, sizeOf } from "./file-rows.js";
import { type Content, type Markup, joined, markup, prose } from "./markup.js";
import type { DiffRow } from "./rows.js";

/** Callers that take more rows than this are folded. */
const MOST_OPEN_ROWS = 80;
const MOST_RELATIVES = 12;

/** A consequence as the change that suffers it sees it. */
type Suffered = Consequence & { readonly cause: string };

export function changeCards(context: Context): Markup[] {
  const suffered = groupBy(
    context.changes.flatMap(({ selector, ifLeftOut = [] }) => ifLeftOut.map((it) => ({ ...it, cause: selector }))),
    ({ selector }) => selector,
  );
  return context.changes.map((change) => card(context, change, suffered.get(change.selector) ?? []));
}

function card(context: Context, change: ChangeDetails, suffered: readonly Suffered[]): Markup {
  const { selector, transform, sites, gain, bridges } = change;
  const id = idOf("change", selector);
  const [own, callers] = [excerptsOf(context, change, true), excerptsOf(context, change, false)];
  const rowsIn = (excerpts: readonly FileExcerpt[]): DiffRow[] => excerpts.flatMap(({ rows }) => rows);
  const files = sites.map(({ file }) => file);
  return markup`<article class="card change item" id="${id}" tabindex="-1" ${context.facets([transform], files)}>
<header>
${!context.report.isWritten && markup`<input class="scripted" type="checkbox" checked autocomplete="off" aria-label="Apply ${selector}">`}
<h3><a href="#${id}">${nameOf(change)}</a></h3>
<span class="tag">${transform}</span>
${sites[0] && context.place(sites[0])}
<span class="figures">
${gain !== undefined && markup`<span class="tag ${gain > 0 && "good"}" title="Uses that handle the result, minus bridges">gain ${gain > 0 && "+"}${gain}</span>`}
${bridges.length > 0 && markup`<span class="tag warn">${counted(bridges.length, "bridge")}</span>`}
${sizeOf([...new Set(rowsIn([...own, ...callers]))])}
</span>
</header>
${change.signature && signatureOf(change.signature)}
<ul class="notes">${notesOf(context, change, suffered)}</ul>
${own.length > 0 && markup`<details open><summary>Its own edits</summary>${own.map(({ shown }) => shown)}</details>`}
${
  callers.length > 0 &&
  markup`<details ${rowsIn(callers).length <= MOST_OPEN_ROWS && "open"}><summary>Callers and declarations, in ${counted(callers.length, "file")}</summary>${callers.map(({ shown }) => shown)}</details>`
}
<footer>Name for <code>--pick</code> and <code>--except</code>: <code class="selector">${selector}</code></footer>
</article>
`;
}

function signatureOf({ before, after, isInferred }: Signature): Markup {
  return markup`<dl class="signature">
<dt>Before</dt><dd><code class="source">${before}</code></dd>
<dt>After</dt><dd><code class="source">${after}</code>${isInferred && markup` <small>Its new return type is inferred too.</small>`}</dd>
</dl>`;
}

function notesOf(context: Context, change: ChangeDetails, suffered: readonly Suffered[]): Content {
  const { sites, reviews, ifLeftOut, isFreed } = change;
  const relatives = sites.slice(1, MOST_RELATIVES + 1).map(({ name }) => markup`<code>${name}</code>`);
  const more = sites.length - 1 - relatives.length;
  const wordingOf = (all: readonly Consequence[]): Content => {
    if (all.some(({ effect }) => effect === "impossible")) return "has to stay as it is too";
    if (all.some(({ effect }) => effect === "no-gain")) return "gains nothing";
    const places = all.map(({ at }) => context.place(at));
    return markup`gets a bridge at ${joined(places, ", ")}`;
  };
  const effects = [...groupBy(ifLeftOut ?? [], ({ selector }) => selector)].map(
    ([selector, all]) => markup`${context.linkTo(selector)} ${wordingOf(all)}`,
  );
  const choosing = [
    effects.length > 0 && markup`<li class="consequence">If you leave this out, ${joined(effects, "; ")}.</li>`,
    !ifLeftOut && markup`<li>Leaving this out may put bridges in the many other changes of the same function.</li>`,
    isFreed && markup`<li>Other changes nearby make this one possible. Without them it may stay as it is.</li>`,
    suffered.map(
      (it) =>
        markup`<li class="warn" hidden data-cause="${idOf("change", it.cause)}" data-effect="${it.effect}">Without ${context.linkTo(it.cause)}, this change ${wordingOf([it])}.</li>`,
    ),
  ];
  return [
    relatives.length > 0 &&
      markup`<li>Changes together with ${joined(relatives, ", ")}${more > 0 && ` and ${more} more`}.</li>`,
    reviews.map(
      (site) => markup`<li class="warn"><b>Review</b> ${context.place(site)} ${prose(REVIEWS[site.review])}</li>`,
    ),
    !context.report.isWritten && choosing,
  ];
}

interface FileExcerpt {
  readonly rows: readonly DiffRow[];
  readonly shown: Markup;
}

/** The rows of the change's own edits, or of those in its callers, file by file. */
function excerptsOf(context: Context, change: ChangeDetails, isOwn: boolean): FileExcerpt[] {
  const bridges = groupBy(change.bridges, ({ file }) => file);
  // A caller on one of the function's own lines is shown there.
  const lineOf = ({ file, firstLine }: EditedLines): string => `${file}:${firstLine}`;
  const ownLines = new Set(change.edits.filter((edit) => edit.isOwn).map(lineOf));
  const wanted = change.edits.filter((edit) => ownLines.has(lineOf(edit)) === isOwn);
  return [...groupBy(wanted, ({ file }) => file)].flatMap(([file, edits]) => {
    const rows = context.rows.get(file)?.of(edits) ?? [];
    if (rows.length === 0) return [];
    const lines = (bridges.get(file) ?? [])
      .map(({ line }) => line)
      .filter((line) => edits.some(({ firstLine, lastLine }) => firstLine <= line && line <= lastLine));
    const name = context.shown(file);
    return { rows, shown: markup`<h4><a href="#${idOf("file", name)}">${name}</a></h4>${diffOf(rows, lines)}` };
  });
}
