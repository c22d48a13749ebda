// A finding as a notice. Exports embed this file.
import {
  clamp,
  countOf,
  formatNumber,
  notice,
  type Notice,
  type ShareChange,
  sum,
} from "../../base";
import { DAY, formatDate } from "../../data";
import { meanOf, missingShareOf, quantilesOf } from "../dataset/distribution";
import type { CategoryInput, NumberInput } from "../model/model";
import type { Finding } from "./findings";
import { type Gauge, type Tally, trainedUpTo } from "./gauge";

const MOST_BARS = 5;
const REMEDY = "Check that it is given as it was in training, or train on newer rows.";

/** `isLatest` says that the tally leaves out earlier rows. */
export function driftNotice(gauge: Gauge, tally: Tally, found: Finding, isLatest: boolean): Notice {
  const { input } = gauge;
  const [present, rows] = [sum(tally.counts), sum(tally.counts) + tally.gaps];
  const of = `of ${isLatest ? "the last " : ""}${countOf(found.kind === "gaps" ? rows : present, "row")}`;
  const change = `in ${percent(found.is)} ${of}`;
  const against = `${change}, against ${percent(found.was)} in training.`;
  const gap = input.type === "category" ? "missing or unseen" : "missing";

  function describe(): string {
    if (found.kind === "gaps") return `${gap} ${against}`;
    if (found.kind === "category") {
      return `"${(input as CategoryInput).categories[found.position]}" ${against}`;
    }
    const number = input as NumberInput;
    const plain = writerOf(number);
    const range = `its training range of ${plain(number.min)} to ${plain(number.max)}`;
    if (found.kind === "far") {
      return `${plain(found.value)}${rows > 1 ? " in a row" : ""}, far outside ${range}.`;
    }
    const means = `Its mean was ${plain(meanOf(number))}, and is ${plain(tally.total / present)}.`;
    if (found.kind === "up to") return `at most ${plain(found.edge)} ${against} ${means}`;
    return `${found.kind} ${range} ${change}. ${means}`;
  }

  const bars = (input.type === "category" ? categoryBars(input, tally) : numberBars(gauge, tally))
    .map(({ label, was, is }) => ({ label, was: was * (1 - missingShareOf(input)), is: is / rows }))
    .concat({ label: gap, was: missingShareOf(input), is: tally.gaps / rows })
    .filter(({ was, is }) => was > 0 || is > 0);
  return {
    ...notice("drift", `"${input.name}" is ${describe()}`, { remedies: [{ text: REMEDY }] }),
    drift: { column: input.name, rows, shares: bars },
  };
}

/** For the inputs that get no notice of their own. */
export function moreDriftNotice(names: readonly string[]): Notice {
  const listed = names.slice(0, 5).map((name) => `"${name}"`);
  const count = countOf(names.length, "more input has", "more inputs have");
  const rest = names.length > listed.length ? " and others" : "";
  return notice("drift", `${count} drifted: ${listed.join(", ")}${rest}.`);
}

/** A function that writes an input's values as they would be typed. */
function writerOf({ type }: NumberInput): (value: number) => string {
  return (value) =>
    type === "date"
      ? formatDate(clamp(Math.floor(value / DAY), -1e8, 1e8) * DAY)
      : formatNumber(value).replaceAll(",", "");
}

function percent(share: number): string {
  return `${(100 * share).toFixed(share > 0 && share < 0.1 ? 1 : 0)}%`;
}

/** Of the values that are present: `was` is a share and `is` a count. */
function categoryBars({ categories, shares }: CategoryInput, { counts }: Tally): ShareChange[] {
  const rows = sum(counts) || 1;
  const all = categories
    .map((label, at) => ({ label, was: shares[at], is: counts[at] }))
    .sort((a, b) => Math.max(b.was, b.is / rows) - Math.max(a.was, a.is / rows));
  if (all.length <= MOST_BARS + 1) return all;
  const rest = all.splice(MOST_BARS);
  const [was, is] = [sum(rest.map(({ was }) => was)), sum(rest.map(({ is }) => is))];
  return [...all, { label: `${rest.length} others`, was, is }];
}

/** As `categoryBars`, for about equal parts of training's values and for what lies outside. */
function numberBars(gauge: Gauge, { counts }: Tally): ShareChange[] {
  const { edges } = gauge;
  const input = gauge.input as NumberInput;
  const plain = writerOf(input);
  const quantiles = input.distribution ? quantilesOf(input) : [];
  const cuts = new Set([input.max]);
  for (let part = 1; part < MOST_BARS; part++) {
    cuts.add(quantiles[Math.floor((part * quantiles.length) / MOST_BARS)]);
  }
  const bars = [{ label: `below ${plain(input.min)}`, was: 0, is: counts[0] }];
  let from = -1;
  edges.forEach((edge, at) => {
    if (!cuts.has(edge)) return;
    const [first, last] = [Math.max(1, 2 * from + 2), 2 * at + 1];
    const start = from < 0 ? plain(edges[0]) : `over ${plain(edges[from])}`;
    bars.push({
      label: at === 0 ? plain(edge) : `${start} to ${plain(edge)}`,
      was: trainedUpTo(gauge, last) - trainedUpTo(gauge, first - 1),
      is: sum(counts.subarray(first, last + 1)),
    });
    from = at;
  });
  return [...bars, { label: `above ${plain(input.max)}`, was: 0, is: counts[counts.length - 1] }];
}
