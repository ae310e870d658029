// The top of the page: what converts, what stays and why, the size of the diff, and what to review.
import { REASONS } from "../../vocabulary/reasons/index.js";
import { REVIEWS } from "../../vocabulary/reviews.js";
import { counted } from "../../wording.js";
import { remarks } from "../overview.js";
import { allOf } from "../report.js";
import type { Context } from "./context.js";
import { sizeOf } from "./file-rows.js";
import { type Content, type Markup, markup, prose } from "./markup.js";
import { skipGroups } from "./skips.js";

const REASONS_SHOWN = 5;
const MOST_OPEN_REVIEWS = 4;

export function answerOf(context: Context): Markup {
  const { report, changes, rows } = context;
  const { files, isWritten, warnings } = report;
  const total = (key: Parameters<typeof allOf>[1]): number => allOf(report, key).length;
  const tile = (figure: Content, label: Content): Markup => markup`<li><strong>${figure}</strong>${label}</li>`;
  const headline =
    files.length === 0
      ? "Nothing to change"
      : `${counted(changes.length, "change")} ${isWritten ? "written to" : "in"} ${counted(files.length, "file")}`;
  return markup`<h1>${headline}</h1>
<p class="lead">${files.length > 0 && "No new type error. "}${!isWritten && "Nothing has been written. "}${remarks(report, (flag) => `\`${flag}\``).map((remark) => [prose(remark), " "])}</p>
${warnings.map((warning) => markup`<p class="warning"><b>Warning</b> ${warning}</p>`)}
<ul class="tiles">
${tile(total("converted"), `${total("converted") === 1 ? "site" : "sites"} converted`)}
${tile(total("skipped"), markup`<a href="#skips">skipped</a>`)}
${tile(sizeOf([...rows.values()].flatMap(({ all }) => all)), "lines, the runtime aside")}
${tile(total("bridges"), total("bridges") === 1 ? "bridge" : "bridges")}
${tile(total("reviews"), "to review")}
</ul>
<div class="panels">${converting(context)}${staying(context)}</div>
${toReview(context)}`;
}

function converting({ report }: Context): Markup {
  const rows = report.transforms.map(({ name, converted, skipped, bridges }) => {
    const sites = converted.length + skipped.length;
    return markup`<tr><th scope="row">${name}</th><td class="bar"><progress value="${converted.length}" max="${sites || 1}" aria-hidden="true"></progress></td><td>${converted.length} of ${sites}</td><td>${bridges.length}</td></tr>`;
  });
  return markup`<section class="panel"><h2>What converts</h2>
<table><thead><tr><th>Transform</th><td></td><th>Sites</th><th>Bridges</th></tr></thead><tbody>${rows}</tbody></table>
<p><small>A bridge, such as <code>.toNull()</code>, gives a caller the value that it had before.</small></p>
</section>`;
}

function staying({ report }: Context): Markup {
  const groups = skipGroups(report).sort(([, a], [, b]) => b.length - a.length);
  const item = ([reason, sites]: (typeof groups)[number]): Markup =>
    markup`<li><b>${sites.length}</b><span><a href="#reason-${reason}">${reason}</a> <small>${prose(REASONS[reason].meaning)}</small></span></li>`;
  const items = groups.slice(0, REASONS_SHOWN).map(item);
  const more = groups.length - items.length;
  return markup`<section class="panel"><h2>What stays, and why</h2>
${groups.length > 0 ? markup`<ul class="reasons">${items}</ul>` : markup`<p>Nothing is skipped.</p>`}
${more > 0 && markup`<p><small><a href="#skips">${counted(more, "more reason")}</a></small></p>`}
</section>`;
}

function toReview(context: Context): Content {
  const items = context.changes.flatMap(({ selector, reviews }) =>
    reviews.map(
      (site) => markup`<li>${context.linkTo(selector)} ${context.place(site)} ${prose(REVIEWS[site.review])}</li>`,
    ),
  );
  return (
    items.length > 0 &&
    markup`<details class="panel reviews" ${items.length <= MOST_OPEN_REVIEWS && "open"}><summary>${counted(items.length, "site")} marked for review</summary><ul>${items}</ul></details>`
  );
}
