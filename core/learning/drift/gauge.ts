// Counts the new values of one input beside what training had. Exports embed this file.
import { clamp, countUpTo, sum } from "../../base";
import { DAY, needsHistory, quantityOf, usesOf } from "../../data";
import { quantilesOf } from "../dataset/distribution";
import { columnOf, type ModelInput } from "../model/model";

/** Rows are seldom independent and quantiles come from a sample, so more count for no more. */
const MOST_TRAINING_ROWS = 2048;
/** For a model that does not say. */
const ASSUMED_TRAINING_ROWS = 50;
/** How much of its `reach` puts a value well outside the range. */
const WELL = 0.5;
const FAR_FUTURE = 50 * 365 * DAY;

/** The new values of an input over some rows. */
export interface Tally {
  /** By slot. */
  counts: Float64Array;
  gaps: number;
  total: number;
  /** How many were well below the training range, and well above it. */
  under: number;
  over: number;
}

/**
 * A category has a slot of its own. A number's slots are, in turn: below the first edge, on it,
 * between that and the second, and so on to above the last. The edges are the quantiles and the range.
 */
export class Gauge implements Tally {
  readonly counts: Float64Array;
  gaps = 0;
  total = 0;
  under = 0;
  over = 0;
  lowest = Infinity;
  highest = -Infinity;
  readonly edges: number[];
  /** A unit of distance below the range and one above it, which are longer beyond a long tail. */
  readonly reach = { below: 0, above: 0 };
  readonly trainingRows: number;
  /** It is a date or a part of one, which moves on by itself. */
  readonly followsCalendar: boolean;
  /** Sums of the squared steps between values, and of their distances from the first and the squares of those. */
  private readonly moves = { first: NaN, latest: NaN, steps: 0, apart: 0, squares: 0 };

  constructor(readonly input: ModelInput) {
    const { distribution } = input;
    this.trainingRows = clamp(distribution?.rows ?? ASSUMED_TRAINING_ROWS, 1, MOST_TRAINING_ROWS);
    const uses = usesOf([columnOf(input)], needsHistory);
    this.followsCalendar =
      new Set(uses.map(({ column }) => column.name)).size === 1 &&
      ["date", "day"].includes(quantityOf(uses[0]));
    if (input.type === "category") {
      this.edges = [];
      this.counts = new Float64Array(input.categories.length);
      return;
    }
    const { min, max } = input;
    const quantiles = quantilesOf(input);
    const at = (share: number): number => quantiles[Math.floor(share * quantiles.length)];
    const reachOf = (end: number, shoulder: number): number => {
      const side = Math.abs(end - at(0.5));
      const tail = clamp((side / (3 * Math.abs(shoulder - at(0.5))) || 0) ** 2, 1, 30);
      return tail * Math.max(side, max / 2 - min / 2);
    };
    this.reach = { below: reachOf(min, at(0.1)), above: reachOf(max, at(0.9)) };
    if (input.type === "date") this.reach.above += FAR_FUTURE;
    const inner = quantiles.filter((each) => each > min && each < max);
    this.edges = [...new Set([min, ...inner, max])];
    this.counts = new Float64Array(2 * this.edges.length + 1);
  }

  add(value: number): void {
    if (Number.isNaN(value)) return void this.gaps++;
    let slot = value;
    const { edges, moves } = this;
    if (edges.length > 0) {
      const passed = countUpTo(edges, value);
      slot = 2 * passed - +(passed > 0 && edges[passed - 1] === value);
      this.total += value;
      if (passed === 0) this.under += +(edges[0] - value > WELL * this.reach.below);
      else if (passed === edges.length)
        this.over += +(value - edges[passed - 1] > WELL * this.reach.above);
      if (value < this.lowest) this.lowest = value;
      if (value > this.highest) this.highest = value;
    }
    this.counts[slot]++;
    if (Number.isNaN(moves.first)) moves.first = moves.latest = value;
    moves.steps += (value - moves.latest) ** 2;
    moves.apart += value - moves.first;
    moves.squares += (value - moves.first) ** 2;
    moves.latest = value;
  }

  /** A place from which `since` can count. */
  mark(): Tally {
    const { counts, gaps, total, under, over } = this;
    return { counts: counts.slice(), gaps, total, under, over };
  }

  since(mark: Tally): Tally {
    return {
      counts: this.counts.map((count, slot) => count - mark.counts[slot]),
      gaps: this.gaps - mark.gaps,
      total: this.total - mark.total,
      under: this.under - mark.under,
      over: this.over - mark.over,
    };
  }

  /** As a distribution's `persistence`, of the new values. Unknown while they are all equal. */
  get persistence(): number | undefined {
    const { steps, apart, squares } = this.moves;
    if (steps === 0) return undefined;
    return clamp(1 - steps / (2 * (squares - apart ** 2 / sum(this.counts))) || 0, 0, 1);
  }
}

/** The share of training's values in the slots up to and with `slot`, as far as the quantiles tell. */
export function trainedUpTo({ input, edges }: Gauge, slot: number): number {
  if (input.type === "category" || slot === 0) return 0;
  if (slot >= 2 * edges.length - 1) return 1;
  const quantiles = quantilesOf(input);
  return countUpTo(quantiles, edges[(slot - 1) >> 1]) / quantiles.length;
}
