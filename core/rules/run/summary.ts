import { exactJson, isDecimal, type NumberRange } from "../../base";
import type { Type } from "../language/types";
import type { Json } from "../runtime/outside";

const MOST_VALUES = 8;
const NUMBERS = ["integer", "double", "decimal"];

/** What one output came to over the rows of a table. */
export interface OutputSummary {
  name: string;
  unknown: number;
  /** The commonest values with their counts, unless the output is a number with many values or long fractions. */
  commonest: [value: Json, count: number][];
  /** Rows with a known value that `commonest` leaves out. */
  others: number;
  /** It has a total if the output is a Decimal whose values are all whole cents. */
  range?: NumberRange;
}

/** Prices and rates such as 4.5 are worth counting, and scores such as 0.99994 are not. */
const isLongFraction = (value: Json): boolean =>
  isDecimal(value) && Number(Number(value).toFixed(2)) !== Number(Number(value).toPrecision(12));

/** A power of two, so that the sum neither overflows nor loses a digit by it. */
const SCALE = 2 ** -32;

/** Sums up an output as its rows come. A number's values are counted only while they are few. */
export class OutputTally {
  private readonly counts = new Map<Json, [value: Json, count: number]>();
  private readonly figures = { known: 0, unknown: 0, min: Infinity, max: -Infinity, sum: 0 };
  private areNumbers = true;
  /** NaN once a value is no whole number of cents, or the sum has over 15 digits. */
  private cents = 0;

  constructor(
    private readonly name: string,
    private readonly type: Type,
  ) {}

  add(value: Json): void {
    const { counts, figures } = this;
    if (value === null) return void figures.unknown++;
    figures.known++;
    if (isDecimal(value)) {
      const number = Number(value);
      figures.min = Math.min(figures.min, number);
      figures.max = Math.max(figures.max, number);
      figures.sum += number * SCALE;
      const cents = Math.round(number * 100);
      const isExact = cents / 100 === value && Math.abs(cents) + Math.abs(this.cents) < 1e15;
      this.cents += isExact ? cents : NaN;
      if (counts.size > MOST_VALUES && NUMBERS.includes(this.type.kind)) return;
    } else this.areNumbers = false;
    const key = typeof value === "object" ? exactJson(value) : value;
    const entry = counts.get(key);
    if (entry) entry[1]++;
    else counts.set(key, [value, 1]);
  }

  /** `shown` readies a value for showing. */
  summary(shown = (value: Json): Json => value): OutputSummary {
    const { name, areNumbers } = this;
    const { known, unknown, min, max, sum } = this.figures;
    const counts = [...this.counts.values()];
    const isSpread =
      counts.length > MOST_VALUES ||
      (counts.length > 1 && counts.some(([value]) => isLongFraction(value)));
    if (isSpread && areNumbers) {
      const range = { min, mean: sum / known / SCALE, max };
      const isMoney = this.type.kind === "decimal" && !Number.isNaN(this.cents);
      const total = isMoney ? this.cents / 100 : undefined;
      return { name, unknown, commonest: [], others: 0, range: { ...range, total } };
    }
    const commonest = counts
      .sort((a, b) => b[1] - a[1])
      .slice(0, MOST_VALUES)
      .map(([value, count]): [Json, number] => [
        typeof value === "object" && !isDecimal(value) ? exactJson(value) : shown(value),
        count,
      ]);
    const others = commonest.reduce((left, [, count]) => left - count, known);
    return { name, unknown, commonest, others };
  }
}
