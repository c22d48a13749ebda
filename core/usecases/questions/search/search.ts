// Looks for inputs that meet a goal by running the rules. It is seeded, so only its end depends on time.
import { Random } from "../../../base";
import { Pacer } from "../../../learning";
import type { Example, Json } from "../../../rules";
import { anyValue, type Axis, isFarFetched, numberOf, rounded, valueAt } from "./axes";

/** Runs a row: 0 if it meets the goal. Without `attempt`, any other gap is just 1. */
export type Judge = (inputs: Example, attempt?: number) => number;

interface Point {
  inputs: Example;
  gap: number;
}

export const withValue = (inputs: Example, { name }: Axis, value: Json): Example => ({
  ...inputs,
  [name]: value,
});

export class Search {
  /** In seconds from its start. After it, no row is run, and none meets the goal. */
  until = Infinity;
  runs = 0;
  private readonly pacer = new Pacer();
  private readonly random = new Random(1);
  private attempt = 0;

  constructor(
    /** The inputs that it may choose. */
    readonly axes: readonly Axis[],
    readonly judge: Judge,
    /** Called several times a second. It may throw to end the search. */
    private readonly onPause: () => void,
  ) {}

  get seconds(): number {
    return this.pacer.seconds;
  }

  get isOver(): boolean {
    return this.seconds >= this.until;
  }

  /** How many rows there are, unknown inputs included. */
  get size(): number {
    const counts = this.axes.map(({ values, isFinite }) =>
      isFinite ? values.length + 1 : Infinity,
    );
    return counts.reduce((product, count) => product * count, 1);
  }

  async holds(inputs: Example): Promise<boolean> {
    return (await this.gapOf(inputs)) === 0;
  }

  async firstOf(rows: Iterable<Example>): Promise<Example | undefined> {
    for (const row of rows) {
      if (this.isOver) break;
      if (await this.holds(row)) return row;
    }
    return undefined;
  }

  /** Each way to give the inputs their listed values, or none. Those with the fewest unknown come first. */
  *everyRow(start: Example): Generator<Example> {
    const { axes } = this;
    function* fill(row: Example, at: number, unknowns: number): Generator<Example> {
      if (unknowns > axes.length - at) return;
      if (at === axes.length) return void (yield row);
      const axis = axes[at];
      for (const value of new Set([start[axis.name], ...axis.values]))
        if (value !== null) yield* fill(withValue(row, axis, value), at + 1, unknowns);
      if (unknowns > 0) yield* fill(withValue(row, axis, null), at + 1, unknowns - 1);
    }
    for (let unknowns = 0; unknowns <= axes.length; unknowns++) yield* fill(start, 0, unknowns);
  }

  /** Walks downhill from `starts`, and from rows at random, for about so many runs. */
  async descend(
    starts: readonly Example[],
    runs: number,
    { axes = this.axes, mayLose = true, isTame = false } = {},
  ): Promise<Example | undefined> {
    const { random } = this;
    const end = this.runs + runs;
    const patience = 40 + 25 * axes.length;
    // Only every third attempt makes inputs unknown, so that an example has none if it needs none.
    const draw = (axis: Axis, lossShare: number): Json =>
      mayLose && this.attempt % 3 === 0 && random.next() < lossShare
        ? null
        : anyValue(axis, random);
    while (this.runs < end && !this.isOver && axes.length > 0) {
      const attempt = this.attempt++;
      let inputs = starts[attempt === 0 ? 0 : random.below(starts.length)];
      for (const axis of attempt % 2 === 1 ? axes : [])
        inputs = withValue(inputs, axis, draw(axis, 0.06));
      let best: Point = { inputs, gap: await this.gapOf(inputs, attempt) };
      for (let idle = 0; best.gap > 0 && idle < patience && this.runs < end; idle++) {
        if (this.isOver) return undefined;
        const axis = axes[random.below(axes.length)];
        const move = random.next();
        let next: Point;
        if (move < 0.2 && axis.scale) next = await this.slide(best, axis, attempt);
        else {
          const other = axes[random.below(axes.length)];
          const isCopy =
            move > 0.95 &&
            !axis.domain &&
            other.type.kind === axis.type.kind &&
            !(isTame && isFarFetched(axis, best.inputs[other.name]));
          let moved = withValue(
            best.inputs,
            axis,
            isCopy ? best.inputs[other.name] : draw(axis, 0.12),
          );
          if (move > 0.8 && !isCopy) moved = withValue(moved, other, draw(other, 0.12));
          next = { inputs: moved, gap: await this.gapOf(moved, attempt) };
        }
        if (next.gap < best.gap * 0.999) idle = 0;
        if (next.gap <= best.gap) best = next;
      }
      if (best.gap === 0) return best.inputs;
    }
    return undefined;
  }

  /** Moves one number for as long as that helps, in steps that grow, and then shrink around the best. */
  private async slide(from: Point, axis: Axis, attempt: number): Promise<Point> {
    const { unit, grain } = axis.scale!;
    const finest = axis.type.kind === "integer" || this.random.next() < 0.8 ? grain : grain / 1000;
    let step = Math.max(finest, unit * 10 ** this.random.between(-3, 0));
    let best = from;
    for (let turns = 0; turns < 120 && Math.abs(step) >= finest / 2 && best.gap > 0; turns++) {
      const place = numberOf(axis, best.inputs[axis.name]);
      if (Number.isNaN(place) || (best === from && turns === 2)) break;
      const inputs = withValue(best.inputs, axis, valueAt(axis, rounded(place + step, finest)));
      const gap = await this.gapOf(inputs, attempt);
      if (gap < best.gap) [best, step] = [{ inputs, gap }, step * 2];
      else step *= best === from ? -1 : -0.5;
    }
    return best;
  }

  private async gapOf(inputs: Example, attempt?: number): Promise<number> {
    if (this.pacer.isDue) {
      await this.pacer.breathe();
      this.onPause();
    }
    this.runs++;
    return this.isOver ? Infinity : this.judge(inputs, attempt);
  }
}
