// What the reports of models and of rulesets have in common.
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import { extent, nice, ticks } from "d3-array";
import { type Html, markup, page, type Part, table } from "../../base/html";
import { describeNotice, type Notice } from "../../base/notices";
import { formatNumber } from "../../base/numberText";
import { countOf } from "../../base/words";

export interface Section {
  title: string;
  /** How to read it. */
  hint?: string;
  content: Part;
}

/** A figure at the top of a report. */
export interface Headline {
  value: string;
  label: string;
  note?: string;
  tone?: "good" | "warning" | "bad";
}

interface Report {
  title: string;
  introduction: Part;
  headlines: Headline[];
  sections: (Section | false | undefined)[];
  style?: string;
}

const MOST_ROWS = 200;

const STYLE = `
.headlines { display: flex; flex-wrap: wrap; gap: .6rem; margin: 1.2rem 0; }
.headlines div { flex: 0 1 9.3rem; padding: .6rem .9rem; border: 1px solid var(--line); border-radius: 8px; }
.headlines small { display: block; line-height: 1.35; }
.headlines b { display: block; font-size: 1.3rem; font-variant-numeric: tabular-nums; }
nav a { display: inline-block; margin-right: 1.1em; font-size: .87em; } @media print { nav { display: none; } }
.good { color: var(--good); } .warning { color: var(--warning); } .bad { color: var(--bad); }
section { overflow-x: auto; }
`;

export function reportPage({
  title,
  introduction,
  headlines,
  style = "",
  ...rest
}: Report): string {
  const sections = rest.sections.filter((section) => !!section);
  const tiles = headlines.map(
    ({ value, label, note, tone }) =>
      markup`<div><b class="${tone}">${value}</b><small>${label}</small><small>${note}</small></div>`,
  );
  const links = sections.map(({ title }, at) => markup`<a href="#part-${at}">${title}</a>`);
  const parts = sections.map(
    ({ title, hint, content }, at) =>
      markup`<section id="part-${at}"><h2>${title}</h2>${hintOf(hint)}${content}</section>\n`,
  );
  const body = markup`${introduction}<div class="headlines">${tiles}</div><nav>${links}</nav>\n${parts}`;
  return page(title, body, STYLE + CHART_STYLE + style);
}

const hintOf = (hint?: string): Part => hint !== undefined && markup`<p><small>${hint}</small></p>`;

export function subsection({ title, hint, content }: Section): Html {
  return markup`<h3>${title}</h3>${hintOf(hint)}${content}\n`;
}

/** A table of the first rows, which says how many it leaves out. Without rows it is nothing. */
export function shortTable<Item>(
  header: string[],
  items: readonly Item[],
  cellsOf: (item: Item) => Part[],
): Part {
  const more = items.length - MOST_ROWS;
  return [
    items.length > 0 && table(header, items.slice(0, MOST_ROWS).map(cellsOf)),
    more > 0 && hintOf(`And ${countOf(more, "more row")}.`),
  ];
}

/** Without the remedies that are options, which a reader of the page cannot set. */
export function warningList(notices: readonly Notice[]): Part {
  const items = notices.map((each) => {
    const remedies = each.remedies.filter(({ options }) => !options);
    return markup`<li>${describeNotice({ ...each, remedies })}</li>`;
  });
  return items.length > 0 && markup`<ul class="warning">${items}</ul>`;
}

export const code = (text: Part): Html => markup`<code>${text}</code>`;

/** What `sha256sum` gives for a file that holds `text`. */
export const fingerprint = (text: string): Html => code(bytesToHex(sha256(utf8ToBytes(text))));

interface Point {
  x: number;
  y: number;
}

export interface Series {
  points: Point[];
  shape: "line" | "guide" | "dots" | "mark";
  /** Any whole number: the colours repeat. */
  color?: number;
  /** For the legend. */
  label?: string;
}

const [WIDTH, HEIGHT, LEFT, TOP, BOTTOM] = [440, 280, 72, 14, 234];
/** Of a digit in a tick's label, in a wide font. */
const DIGIT_WIDTH = 7;
const COLORS = 6;

const CHART_STYLE = `
figure { display: inline-block; vertical-align: top; width: ${WIDTH}px; max-width: 100%; margin: .5rem 1rem .5rem 0; break-inside: avoid; }
figcaption { padding-left: ${LEFT}px; font-size: 12px; } figcaption span { display: inline-block; margin-right: 1em; }
svg { font-size: 11px; } svg text { fill: currentColor; } svg line { stroke: var(--line); }
polyline { fill: none; stroke: currentColor; stroke-width: 1.75; } circle { fill: currentColor; }
.color0 { color: var(--accent); } .color1 { color: var(--warning); } .color2 { color: var(--teal); }
.color3 { color: var(--pink); } .color4 { color: var(--purple); } .color5 { color: var(--good); }
.guide { color: var(--soft); } .guide polyline { stroke-width: 1; stroke-dasharray: 4; } .dots { opacity: .55; }
`;

/** Round values, evenly spaced, that enclose `values`. */
function ticksFor(values: number[]): number[] {
  const [least = 0, most = 1] = extent(values);
  const end = most - least > 1e-300 ? most : least + Math.max(Math.abs(least) / 5, 0.2);
  return ticks(...nice(least, end, 4), 4);
}

/** A chart that needs no script. Points that are not finite are left out. */
export function svgChart(name: string, titles: { x: string; y: string }, all: Series[]): Html {
  const series = all.map((each) => ({
    ...each,
    points: each.points.filter(({ x, y }) => Number.isFinite(x + y)),
  }));
  const points = series.flatMap((each) => each.points);
  const [xs, ys] = [ticksFor(points.map(({ x }) => x)), ticksFor(points.map(({ y }) => y))];
  const scale = (ticks: number[], from: number, to: number) => (value: number) =>
    (from + ((to - from) * (value - ticks[0])) / (ticks.at(-1)! - ticks[0])).toFixed(1);
  const widthOf = (ticks: number[]): number =>
    DIGIT_WIDTH * Math.max(...ticks.map((tick) => formatNumber(tick, 6).length));
  const left = Math.max(LEFT, widthOf(ys) + 23);
  const right = WIDTH - Math.max(20, widthOf(xs) / 2);
  const [across, up] = [scale(xs, left, right), scale(ys, BOTTOM, TOP)];
  const stride = Math.ceil(((widthOf(xs) + 4) * (xs.length - 1)) / (right - left));
  const labelled = xs.filter((_, at) => at % stride === 0);

  const draw = ({ points, shape, color = 0 }: Series): Html => {
    const marks =
      shape === "line" || shape === "guide"
        ? markup`<polyline points="${points.map(({ x, y }) => `${across(x)},${up(y)} `)}"/>`
        : points.map(
            ({ x, y }) =>
              markup`<circle cx="${across(x)}" cy="${up(y)}" r="${shape === "mark" ? 4.5 : 2}"/>`,
          );
    return markup`<g class="color${color % COLORS} ${shape}">${marks}</g>`;
  };
  const legend = series
    .filter(({ label }) => label)
    .map(({ label, color = 0 }) => markup`<span class="color${color % COLORS}">■ ${label}</span>`);

  return markup`<figure><svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${name}">
${ys.map((y) => markup`<line x1="${left}" x2="${right}" y1="${up(y)}" y2="${up(y)}"/><text x="${left - 6}" y="${up(y)}" dy="4" text-anchor="end">${formatNumber(y, 6)}</text>`)}
${labelled.map((x) => markup`<text x="${across(x)}" y="${BOTTOM + 16}" text-anchor="middle">${formatNumber(x, 6)}</text>`)}
<text x="${(left + right) / 2}" y="${HEIGHT - 10}" text-anchor="middle">${titles.x}</text>
<text transform="translate(12 ${(TOP + BOTTOM) / 2}) rotate(-90)" text-anchor="middle">${titles.y}</text>
${series.map(draw)}</svg><figcaption>${legend}</figcaption></figure>`;
}
