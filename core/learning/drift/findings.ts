// Whether an input has drifted. A change must be both beyond chance and large. Exports embed this file.
import { clamp, sum } from "../../base";
import { missingShareOf, quantilesOf } from "../dataset/distribution";
import type { CategoryInput, ModelInput, NumberInput } from "../model/model";
import { type Gauge, type Tally, trainedUpTo } from "./gauge";

/** The least change that matters, as Cohen's h: from 50% to 72%, or from none to 5%. */
const LARGE = 0.45;
/** Less will do where the model has to guess: from none to 1.6%. */
const LARGE_OUTSIDE = 0.25;
/** Nearly all rows lie where nearly none did, which no slow change explains. */
const UTTER = 2.6;
/** So many rows of a live run must change twice as much, since runs have their moods. */
const SHORT_RUN = 150;
const LEAST_ROWS = { outside: 4, other: 10, utter: 30 };
/** However slowly values change, as many rows as training had count as this many independent ones. */
const SLOWEST = 20;

/** A share of the rows that was `was` in training, and how large the change to `is` is. */
interface Change {
  was: number;
  is: number;
  size: number;
}

export type Finding = Change &
  (
    | { kind: "gaps" | "above" | "below" }
    | { kind: "far"; value: number }
    | { kind: "up to"; edge: number }
    | { kind: "category"; position: number }
  );

export interface Standard {
  /** Chance may give a finding once in e to this power. */
  doubt: number;
  /** The rows may be the start of something longer, rather than all there is. */
  isLive: boolean;
}

export function findDrift(gauge: Gauge, tally: Tally, standard: Standard): Finding | undefined {
  const { input, followsCalendar } = gauge;
  const { distribution } = input;
  const gaps = findGaps(gauge, tally, standard);
  if (gaps) return gaps;
  if (followsCalendar) return input.type === "date" ? findFar(input, gauge) : undefined;
  if (input.type === "category") {
    const isKnown = distribution ?? input.shares.some((share) => share !== input.shares[0]);
    return isKnown ? findNewShares(input, gauge, tally, standard) : undefined;
  }
  // A constant has no effect, and an imported model may not know the range.
  if (!(input.min < input.max)) return undefined;
  return (
    findOutside(gauge, tally, standard) ??
    (distribution && findShift(gauge, tally, standard)) ??
    findFar(input, gauge)
  );
}

function changeOf(was: number, is: number): Change {
  return { was, is, size: 2 * Math.abs(Math.asin(Math.sqrt(is)) - Math.asin(Math.sqrt(was))) };
}

/** The logarithm of how much likelier a share of m old and one of n new rows are apart than pooled. */
function evidenceIn(was: number, m: number, is: number, n: number): number {
  const pooled = (was * m + is * n) / (m + n);
  return (was && m * was * Math.log(was / pooled)) + (is && n * is * Math.log(is / pooled));
}

function evidenceOf({ was, is }: Change, m: number, n: number): number {
  return evidenceIn(was, m, is, n) + evidenceIn(1 - was, m, 1 - is, n);
}

function findGaps(gauge: Gauge, { counts, gaps }: Tally, standard: Standard): Finding | undefined {
  const { input, trainingRows } = gauge;
  const rows = sum(counts) + gaps;
  if (rows < LEAST_ROWS.other || (input.flagged && !input.distribution)) return undefined;
  const [was, is] = [missingShareOf(input), gaps / rows];
  // Gaps come in runs, so a stretch without any says nothing.
  if (standard.isLive && is < was) return undefined;
  const least = changeOf(clamp(is, was, was + (1 - was) * unseenShareOf(input)), is);
  const large = input.flagged ? leastChange(rows, standard) : LARGE;
  if (least.size < large || !(evidenceOf(least, trainingRows, rows) > standard.doubt))
    return undefined;
  return { kind: "gaps", was, is, size: least.size };
}

/** New categories turn up about as often as those that training saw only once. */
function unseenShareOf(input: ModelInput): number {
  if (input.type !== "category") return 0;
  return Math.min(1, sum(input.shares.filter((share) => wasSeenOnce(input, share))));
}

function wasSeenOnce({ distribution }: CategoryInput, share: number): boolean {
  return share < (distribution ? 1.5 / (distribution.rows * (1 - distribution.missing)) : 0.01);
}

function findOutside(gauge: Gauge, tally: Tally, standard: Standard): Finding | undefined {
  const { counts, under, over } = tally;
  const rows = sum(counts);
  const isTooMany = (count: number, worth: Worth): boolean => {
    const change = changeOf(0, count / rows);
    return change.size >= LARGE_OUTSIDE && evidenceOf(change, ...worth) > standard.doubt;
  };
  for (const [kind, count, well] of [
    ["above", counts[counts.length - 1], over],
    ["below", counts[0], under],
  ] as const) {
    if (count < LEAST_ROWS.outside) continue;
    // One long spell, or one customer's many rows, may set a record, but hardly by far.
    const isOutside =
      isTooMany(count, worthOf(gauge, rows, standard)) ||
      isUtter(changeOf(0, count / rows), rows) ||
      (well >= LEAST_ROWS.outside && isTooMany(well, [gauge.trainingRows, rows]));
    if (isOutside) return { kind, ...changeOf(0, count / rows) };
  }
  return undefined;
}

const isUtter = ({ size }: Change, rows: number): boolean =>
  size >= UTTER && rows >= LEAST_ROWS.utter;

function leastChange(rows: number, { isLive }: Standard): number {
  return LARGE * (isLive ? 1 + SHORT_RUN / rows : 1);
}

type Worth = [old: number, fresh: number];

/**
 * How many independent rows the values of training and the new ones are worth. A week of an input
 * that follows the seasons is little evidence. But a whole file that is merely sorted is as good as
 * any, which shows in that training's rows were not so.
 */
function worthOf(gauge: Gauge, rows: number, { isLive }: Standard): Worth {
  const { input, trainingRows, persistence } = gauge;
  const usual = input.distribution?.persistence ?? 0;
  const ratio = isLive ? Math.max(persistence ?? 0, usual) : Math.min(persistence ?? 1, usual);
  const old = Math.max(1, (input.distribution?.rows ?? trainingRows) * (1 - missingShareOf(input)));
  const share = Math.max((1 - ratio) / (1 + ratio), Math.min(1, SLOWEST / old));
  return [Math.min(trainingRows, old * share), rows * share];
}

function findShift(gauge: Gauge, { counts }: Tally, standard: Standard): Finding | undefined {
  const rows = sum(counts);
  if (rows < LEAST_ROWS.other) return undefined;
  const worth = worthOf(gauge, rows, standard);
  const blur = 0.5 / quantilesOf(gauge.input as NumberInput).length;
  let best: Finding | undefined;
  for (let at = 0, upTo = 0; at < gauge.edges.length - 1; at++) {
    upTo += counts[2 * at] + counts[2 * at + 1];
    const [was, is] = [trainedUpTo(gauge, 2 * at + 1), upTo / rows];
    const least = changeOf(clamp(is, was - blur, was + blur), is);
    if (least.size < (best?.size ?? leastChange(rows, standard))) continue;
    const isSure = evidenceOf(least, ...worth) > standard.doubt;
    if (!isSure && (standard.isLive || !isUtter(least, rows))) continue;
    best = { kind: "up to", edge: gauge.edges[at], was, is, size: least.size };
  }
  return best;
}

function findNewShares(
  input: CategoryInput,
  gauge: Gauge,
  { counts }: Tally,
  standard: Standard,
): Finding | undefined {
  const rows = sum(counts);
  if (rows < LEAST_ROWS.other) return undefined;
  // A category that was seen once need not come again.
  const due = input.shares.map((share, at) =>
    counts[at] === 0 && wasSeenOnce(input, share) ? 0 : share,
  );
  const total = sum(due);
  const shares = due.map((share) => share / total);
  let [overlap, position] = [0, 0];
  const gainOf = (at: number): number => counts[at] / rows - shares[at];
  shares.forEach((share, at) => {
    overlap += Math.sqrt((share * counts[at]) / rows);
    if (gainOf(at) > gainOf(position)) position = at;
  });
  const size = 2 * Math.acos(Math.min(1, overlap));
  if (size < leastChange(rows, standard)) return undefined;
  const [m, n] = worthOf(gauge, rows, standard);
  const change = changeOf(shares[position], counts[position] / rows);
  const { doubt } = standard;
  const ofAll = sum(shares.map((share, at) => evidenceIn(share, m, counts[at] / rows, n)));
  // Chance adds about a half for each category.
  const isSure =
    ofAll > 0.6 * shares.length + Math.sqrt(shares.length * doubt) + doubt ||
    (change.size >= LARGE && evidenceOf(change, m, n) > doubt + Math.log(shares.length / 2));
  return isSure
    ? { kind: "category", position, was: input.shares[position], is: change.is, size }
    : undefined;
}

/** A value so far outside the range that one is enough. The more new rows, the likelier a record. */
function findFar({ min, max, distribution }: NumberInput, gauge: Gauge): Finding | undefined {
  const { lowest, highest, reach, trainingRows } = gauge;
  const rows = sum(gauge.counts);
  const times = Math.min(20, 1 + (60 * rows) / (distribution?.rows ?? trainingRows));
  const isHigh = highest - max > times * reach.above;
  if (!isHigh && !(min - lowest > times * reach.below)) return undefined;
  return { kind: "far", value: isHigh ? highest : lowest, ...changeOf(0, 1 / rows) };
}
