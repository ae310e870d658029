// A picture for each error class: where it is thrown, the functions that it passes, and where it stops.
import path from "node:path";
import { groupBy, remember, unique, uniqueBy } from "../../collections.js";
import { type PlacedFailure, keyOf, type Site } from "../../migrate/migration.js";
import { counted } from "../../wording.js";
import { type Context, idOf } from "./context.js";
import { type Cell, type Edge, cellsOf } from "./layers.js";
import { type Markup, markup } from "./markup.js";

/** In pixels. The lanes are the space between two boxes. */
const [WIDTH, HEIGHT, COLUMN_LANE, ROW_LANE, MARGIN] = [232, 46, 48, 18, 16];
/** A picture with more is scrolled, since it would be too small to read. */
const MOST_FITTED_COLUMNS = 5;
const MOST_STOPS_APART = 3;
const LONGEST_NAME = 28;
const LONGEST_CAPTION = 35;

const ROLES = {
  thrown: "thrown here",
  through: "returns it",
  handled: "handled",
  boundary: "at a boundary",
  bridged: "bridged",
};

interface Station {
  readonly sites: Site[];
  readonly role: keyof typeof ROLES;
}

export function failureCards(context: Context): Markup[] {
  const converted = context.report.transforms.filter(({ name }) => name === "throws").flatMap((it) => it.converted);
  const links = new Map(converted.map((site) => [keyOf(site), `#${idOf("change", site.selector)}`]));
  return context.report.failures.map((failure) => {
    const { error, thrownAt, through, stops } = failure;
    const id = idOf("failure", `${error} ${context.shown(thrownAt[0]?.file ?? "")}`);
    const files = [...thrownAt, ...through, ...stops.map(({ at }) => at)].map(({ file }) => file);
    const endings = unique(stops.map(({ how }) => how)).map(
      (how) => markup`<span class="tag ${how}">${stops.filter((stop) => stop.how === how).length} ${ROLES[how]}</span>`,
    );
    return markup`<article class="card item" id="${id}" tabindex="-1" ${context.facets(["throws"], files)}>
<header><h3><a href="#${id}">${error}</a></h3><span class="place">thrown at ${counted(thrownAt.length, "place")}, passes ${counted(through.length, "function")}</span><span class="figures">${endings}</span></header>
<div class="picture" tabindex="0" role="group" aria-label="The way of ${error}">${pictureOf(context, failure, links)}</div>
</article>
`;
  });
}

function pictureOf(context: Context, failure: PlacedFailure, links: ReadonlyMap<string, string>): Markup {
  const { stations, edges } = graphOf(failure);
  const cells = cellsOf([...stations.keys()], edges);
  const arrows = edges.flatMap((edge) => {
    const [from, to] = [cells.get(edge.from), cells.get(edge.to)];
    return from && to ? markup`<path class="arrow" d="${arrowBetween(from, to)}"/>` : [];
  });
  const boxes = [...stations].map(([key, station]) => {
    const box = boxOf(context, station, cells.get(key) ?? { column: 0, row: 0 });
    return links.has(key) ? markup`<a href="${links.get(key)}">${box}</a>` : box;
  });
  const last = (key: keyof Cell): number => Math.max(0, ...[...cells.values()].map((cell) => cell[key]));
  const { x, y } = cornerOf({ column: last("column"), row: last("row") });
  const [width, height] = [x + WIDTH + MARGIN, y + HEIGHT + MARGIN];
  return markup`<svg width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ${last("column") < MOST_FITTED_COLUMNS && markup`class="fitted"`}>${arrows}${boxes}</svg>`;
}

function boxOf(context: Context, { role, sites }: Station, cell: Cell): Markup {
  const { x, y } = cornerOf(cell);
  const { name = "", file = "", line = 0 } = sites[0] ?? {};
  const isCrowd = role !== "thrown" && sites.length > 1;
  // The class is the first to go from a name that is too long.
  const title = isCrowd ? counted(sites.length, "call") : name.length > LONGEST_NAME ? name.replace(/^.*\./, "") : name;
  const where = isCrowd
    ? `in ${counted(unique(sites.map((site) => site.file)).length, "file")}`
    : `${path.basename(file)}:${line}`;
  const all = sites.map((site) => `${site.name}, ${context.shown(site.file)}:${site.line}`).join("\n");
  return markup`<g class="${role}" transform="translate(${x} ${y})"><title>${all}</title><rect width="${WIDTH}" height="${HEIGHT}" rx="7"/><text x="10" y="19">${shortened(title, LONGEST_NAME)}</text><text class="caption" x="10" y="36">${ROLES[role]} · ${shortened(where, LONGEST_CAPTION - ROLES[role].length)}</text></g>`;
}

/** By their keys. The throws of one function share a box, and so do its calls where many end alike. */
function graphOf(failure: PlacedFailure): { stations: Map<string, Station>; edges: Edge<string>[] } {
  const { thrownAt, through, stops, edges } = failure;
  const holderOf = (thrown: Site): Site =>
    through.findLast(({ file, name, line }) => file === thrown.file && name === thrown.name && line <= thrown.line) ??
    thrown;
  const boxes = new Map(thrownAt.map((site) => [keyOf(site), keyOf(holderOf(site))]));
  const stations = new Map<string, Station>();
  const add = (key: string, site: Site, role: Station["role"]): void => {
    const station = remember(stations, key, () => ({ role, sites: [] }));
    if (station.role === role) station.sites.push(site);
  };
  for (const site of thrownAt) add(keyOf(holderOf(site)), site, "thrown");
  for (const site of through) add(keyOf(site), site, "through");
  const sources = new Map(edges.map(({ from, to }) => [keyOf(to), keyOf(from)]));
  for (const [key, alike] of groupBy(stops, ({ at, how }) => `${how} ${sources.get(keyOf(at))}`)) {
    const isCrowd = alike.length > MOST_STOPS_APART;
    for (const { at, how } of alike) {
      if (isCrowd) boxes.set(keyOf(at), key);
      add(isCrowd ? key : keyOf(at), at, how);
    }
  }

  const keyOfBox = (site: Site): string => boxes.get(keyOf(site)) ?? keyOf(site);
  const between = edges
    .map(({ from, to }) => ({ from: keyOfBox(from), to: keyOfBox(to) }))
    .filter(({ from, to }) => from !== to && stations.has(from) && stations.has(to));
  return { stations, edges: uniqueBy(between, ({ from, to }) => `${from} ${to}`) };
}

function cornerOf({ column, row }: Cell): { x: number; y: number } {
  return { x: MARGIN + column * (WIDTH + COLUMN_LANE), y: MARGIN + row * (HEIGHT + ROW_LANE) };
}

/** An arrow that has to pass other columns runs in the lane above its target, so that it crosses no box. */
function arrowBetween(from: Cell, to: Cell): string {
  const [start, end] = [cornerOf(from), cornerOf(to)];
  const [x1, y1, x2, y2] = [start.x + WIDTH, start.y + HEIGHT / 2, end.x, end.y + HEIGHT / 2];
  const [half, lane] = [COLUMN_LANE / 2, end.y - ROW_LANE / 2];
  const head = "m-6 -4l6 4l-6 4";
  if (to.column === from.column + 1)
    return `M${x1} ${y1}C${x1 + half} ${y1} ${x2 - half - 6} ${y2} ${x2 - 6} ${y2}h6${head}`;
  return `M${x1} ${y1}h${half / 2}V${lane}H${x2 - Math.min(half, MARGIN - 2)}V${y2}H${x2}${head}`;
}

/** Keeps the end, which tells most: `…ervice.ts:120`. */
function shortened(text: string, length: number): string {
  return text.length > length ? `…${text.slice(1 - length)}` : text;
}
