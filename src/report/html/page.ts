// `--format html`: one page that loads nothing. Its script and style are in `browser/`, and the build bundles them.
import { hash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { PACKAGE_ROOT } from "../../version.js";
import { allOf, type Report } from "../report.js";
import { answerOf } from "./answer.js";
import { changeCards } from "./changes.js";
import { choiceBar } from "./choosing.js";
import { Context } from "./context.js";
import { failureCards } from "./failures.js";
import { fileCards } from "./files.js";
import { Markup, markup } from "./markup.js";
import { skipCards, skipGroups } from "./skips.js";

interface View {
  readonly id: string;
  readonly title: string;
  readonly count: number;
  readonly cards: readonly Markup[];
}

export function htmlReport(report: Report): string {
  const context = new Context(report);
  const [script, style] = [bundled("main.js"), bundled("page.css")];
  const allowed = (source: string): string => `'sha256-${hash("sha256", source, "base64")}'`;
  const policy = `default-src 'none'; script-src ${allowed(script)}; style-src ${allowed(style)}; base-uri 'none'; form-action 'none'`;
  const skipped = allOf(report, "skipped").length;
  const failures = failureCards(context);
  const views: View[] = [
    { id: "changes", title: "Changes", count: context.changes.length, cards: changeCards(context) },
    { id: "files", title: "Files", count: report.files.length, cards: fileCards(context) },
    ...(failures.length > 0 ? [{ id: "failures", title: "Failures", count: failures.length, cards: failures }] : []),
    { id: "skips", title: "Skipped", count: skipped, cards: skipCards(context) },
  ];
  const isChoosing = !report.isWritten && context.changes.length > 0;
  const project = path.basename(report.root);
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>unnull: ${project}</title>
<style>${new Markup(style)}</style>
</head>
<body>
${isChoosing && markup`<a class="skip-link" href="#command">Go to the command</a>`}
<header class="column top"><p class="brand"><b>unnull</b> ${report.isWritten ? "migration" : "preview"} of ${project}</p>
${answerOf(context)}
</header>
${toolbar(context, views)}
<main class="column">${views.map((view) => section(view, isChoosing))}</main>
${isChoosing && choiceBar(context)}
<script>${new Markup(script)}</script>
</body>
</html>
`.source;
}

function bundled(name: string): string {
  return fs.readFileSync(new URL(`dist/src/report/html/browser/${name}`, PACKAGE_ROOT), "utf8");
}

function toolbar({ report, folders }: Context, views: readonly View[]): Markup {
  const select = (facet: string, options: readonly (readonly [value: string | number, label: string])[]): Markup =>
    markup`<select name="${facet}" aria-label="Filter by ${facet}" autocomplete="off"><option value="">All ${facet}s</option>${options.map(([value, label]) => markup`<option value="${value}">${label}</option>`)}</select>`;
  const transforms = report.transforms.map(({ name }) => [name, name] as const);
  const reasons = skipGroups(report).map(([reason]) => [reason, reason] as const);
  return markup`<div id="toolbar"><div class="column">
<nav aria-label="Views">${views.map(({ id, title, count }) => markup`<a href="#${id}">${title} <span class="count">${count}</span></a>`)}</nav>
<form id="filters" class="scripted" role="search">
<input name="search" type="search" placeholder="Search names, paths, code" aria-label="Search" aria-keyshortcuts="/" autocomplete="off">
${select("transform", transforms)}${select("folder", [...folders.entries()])}${select("reason", reasons)}
</form>
</div></div>`;
}

function section({ id, title, cards }: View, isChoosing: boolean): Markup {
  const ticking = markup`<span class="scripted"><button id="tick" type="button">Tick all shown</button> <button id="untick" type="button">Untick all shown</button></span>`;
  const isByGain = id === "changes" && cards.length > 1;
  return markup`<section class="view" id="${id}" aria-labelledby="${id}-title">
<div class="heading"><h2 id="${id}-title">${title}${isByGain && markup` <small>most gain first</small>`}</h2>${id === "changes" && isChoosing && ticking}</div>
${cards.length > 0 ? cards : markup`<p class="empty">None.</p>`}
<p class="empty unmatched" hidden>Nothing here matches. <button type="reset" form="filters">Clear the filters</button></p>
</section>
`;
}
