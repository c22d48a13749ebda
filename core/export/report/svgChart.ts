import { extent, nice, ticks } from "d3-array";
import { type Html, markup } from "../../base/html";
import { formatNumber } from "../../base/numberText";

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

export const CHART_STYLE = `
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
