// How an outcome differs between the bands and categories of each other column.
import { countOf, countUpTo, Random, ReckonError, showNumber, suggestName } from "../../base";
import { dataOf, findColumn, noSuchColumn } from "../columns";
import { blocksOf, type BlockSource, type DataSet } from "../dataSet";
import type { Column, ColumnInfo, Table } from "../table";
import { formatDate } from "../values/dates";
import { quoted } from "../values/words";

const BANDS = 10;
const MOST_CATEGORIES = 12;
const MOST_CLASSES = 100;
/** The commonest categories are looked for among the first so many. */
const MOST_WORDS = 100_000;
/** The bands of a longer table are cut by a sample. Every row is counted. */
const SAMPLED_ROWS = 10_000;

/** Without `positive`, the outcome is a quantity. */
export interface Outcome {
  column: string;
  /** The class whose rate is wanted. */
  positive?: string;
}

/** Some rows that have an outcome. */
export interface OutcomeTally {
  rows: number;
  /** How many are of the positive class, if there is one. */
  positives?: number;
  /** The outcome's mean, which for a class is its rate from 0 to 1. Null without rows. */
  mean: number | null;
}

export interface Band extends OutcomeTally {
  holds: "range" | "category" | "others" | "missing";
  /** Such as `18 to 24`, the category, `(other)` or `(missing)`. */
  label: string;
  /** The least and the greatest value of a range. Dates are ISO 8601. */
  from?: number | string;
  to?: number | string;
}

export interface OutcomeSplit extends Outcome, OutcomeTally {
  /** If the outcome has classes: all of them, the commonest first. */
  classes?: string[];
  columns: { name: string; bands: Band[] }[];
}

/**
 * Text, categories and numbers with two values have `classes`, the commonest first. Unless one is
 * named, the positive one says yes, or else is the second commonest: the rarer of two.
 */
export async function outcomeOf(
  data: Table | BlockSource,
  { column: name, positive }: Outcome,
): Promise<Outcome & Pick<OutcomeSplit, "classes">> {
  const infos: readonly ColumnInfo[] = data.columns;
  const names = infos.map((info) => info.name);
  if (!names.includes(name)) throw noSuchColumn(name, names);
  const { type, kind } = infos[names.indexOf(name)];
  if (type === "date") {
    throw new ReckonError(`${quoted(name)} holds dates, which have no rate and no mean.`, {
      hint: "Choose a column of categories or of numbers as the outcome.",
    });
  }
  const hasClasses = type === "text" || kind === "categorical" || positive !== undefined;
  const most = hasClasses ? MOST_CLASSES : 2;
  const counts = new Map<string | number, number>();
  for await (const block of blocksOf(data, { only: [name] })) {
    countValues(findColumn(block, name), counts, most + 1);
    if (counts.size > most) break;
  }
  if (!hasClasses && counts.size !== 2) return { column: name };
  if (counts.size > most || counts.size === 0) {
    const amount = counts.size > 0 ? `more than ${countOf(most, "different value")}` : "no values";
    throw new ReckonError(`${quoted(name)} has ${amount}, so it has no class to give a rate of.`, {
      hint: "Choose a column with a few categories, or one of numbers.",
    });
  }
  const classes = commonest(counts).map(String);
  if (positive !== undefined && !classes.includes(positive)) {
    throw new ReckonError(`${quoted(name)} has no class ${quoted(positive)}.`, {
      hint: suggestName(positive, classes),
    });
  }
  const isAnswer = classes.length === 2 && classes.some((each) => /^(0|false|no?)$/i.test(each));
  const yes = classes.find((each) => isAnswer && /^(1|true|y(es)?)$/i.test(each));
  return { column: name, positive: positive ?? yes ?? classes[1] ?? classes[0], classes };
}

/** In two passes and bounded memory. Rows without an outcome are left out. */
export async function splitByOutcome(
  data: Table | DataSet,
  { column, positive }: Outcome,
): Promise<OutcomeSplit> {
  const infos: readonly ColumnInfo[] = data.columns;
  const splitters = infos.map((info) => (info.name === column ? undefined : new Splitter(info)));
  const random = new Random(1);
  for await (const block of blocksOf(data)) {
    const sampled: number[] = [];
    for (let row = 0; row < block.rowCount; row++)
      if (random.next() * data.rowCount < SAMPLED_ROWS) sampled.push(row);
    block.columns.forEach((each, at) => splitters[at]?.survey(each, sampled));
  }
  const all = new Sum();
  for await (const block of blocksOf(data)) {
    const outcomes = outcomesOf(findColumn(block, column), positive);
    for (const outcome of outcomes) if (!Number.isNaN(outcome)) all.add(outcome, 0);
    block.columns.forEach((each, at) => splitters[at]?.count(each, outcomes));
  }
  const tallyOf = ({ rows, total }: Sum): OutcomeTally => ({
    rows,
    ...(positive !== undefined && { positives: total }),
    mean: rows > 0 ? total / rows : null,
  });
  const columns = splitters.flatMap((each) =>
    each ? { name: each.info.name, bands: each.bands(tallyOf) } : [],
  );
  return { column, ...(positive !== undefined && { positive }), ...tallyOf(all), columns };
}

/** For each row its quantity, or 1 and 0 for the positive class and the rest. Missing is NaN. */
function outcomesOf(column: Column, positive: string | undefined): Float64Array {
  if (column.type !== "text" && positive === undefined) return column.values;
  const keys = dataOf(column);
  const isText = column.type === "text";
  const wanted = isText ? column.dictionary.indexOf(positive!) : Number(positive);
  return new Float64Array(keys.length).map((_, row) =>
    (isText ? keys[row] < 0 : Number.isNaN(keys[row])) ? NaN : Number(keys[row] === wanted),
  );
}

/** Adds a column's values to `counts`. Once that has `room` keys, the counts of numbers stop. */
function countValues(column: Column, counts: Map<string | number, number>, room: number): void {
  if (column.type === "text") {
    const byCode = new Int32Array(column.dictionary.length);
    for (const code of column.codes) if (code >= 0) byCode[code]++;
    column.dictionary.forEach((word, code) => {
      if (byCode[code] > 0 && (counts.size < room || counts.has(word)))
        counts.set(word, (counts.get(word) ?? 0) + byCode[code]);
    });
    return;
  }
  const { values } = column;
  for (let row = 0; row < values.length && counts.size < room; row++)
    if (!Number.isNaN(values[row])) counts.set(values[row], (counts.get(values[row]) ?? 0) + 1);
}

const commonest = (counts: Map<string | number, number>): (string | number)[] =>
  [...counts].sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1)).map(([key]) => key);

class Sum {
  rows = 0;
  total = 0;
  least = Infinity;
  most = -Infinity;

  add(outcome: number, value: number): void {
    this.rows++;
    this.total += outcome;
    if (value < this.least) this.least = value;
    if (value > this.most) this.most = value;
  }
}

/** One column's bands. Survey every block, and then count every block. */
class Splitter {
  private readonly counts = new Map<string | number, number>();
  private readonly sample: number[] = [];
  private readonly missing = new Sum();
  /** The categories that get a band, or where each range but the first begins. */
  private keys: (string | number)[] = [];
  /** One for each key, and one more. */
  private sums: Sum[] = [];

  constructor(readonly info: ColumnInfo) {}

  survey(column: Column, sampled: number[]): void {
    if (column.type === "text") return countValues(column, this.counts, MOST_WORDS);
    countValues(column, this.counts, MOST_CATEGORIES + 1);
    for (const row of sampled)
      if (!Number.isNaN(column.values[row])) this.sample.push(column.values[row]);
  }

  count(column: Column, outcomes: Float64Array): void {
    if (this.sums.length === 0) this.plan();
    const { keys, sums, missing } = this;
    const values = dataOf(column);
    const ofCode =
      column.type === "text" && column.dictionary.map((word) => sums.at(keys.indexOf(word))!);
    for (let row = 0; row < values.length; row++) {
      if (Number.isNaN(outcomes[row])) continue;
      const value = values[row];
      if (ofCode ? value < 0 : Number.isNaN(value)) missing.add(outcomes[row], 0);
      else
        (ofCode ? ofCode[value] : sums[countUpTo(keys as number[], value)]).add(
          outcomes[row],
          value,
        );
    }
  }

  bands(tallyOf: (sum: Sum) => OutcomeTally): Band[] {
    const bands = this.sums.map((sum, at): Band | undefined => {
      if (sum.rows === 0) return undefined;
      if (this.info.type !== "text") return { ...this.rangeOf(sum), ...tallyOf(sum) };
      return at < this.keys.length
        ? { holds: "category", label: String(this.keys[at]), ...tallyOf(sum) }
        : { holds: "others", label: "(other)", ...tallyOf(sum) };
    });
    if (this.missing.rows > 0)
      bands.push({ holds: "missing", label: "(missing)", ...tallyOf(this.missing) });
    return bands.filter((band) => band !== undefined);
  }

  private plan(): void {
    const { counts, info, sample } = this;
    if (info.type === "text") this.keys = commonest(counts).slice(0, MOST_CATEGORIES);
    else if (counts.size > MOST_CATEGORIES) this.keys = cutsOf(Float64Array.from(sample).sort());
    else this.keys = Array.from(Float64Array.from(counts.keys(), Number).sort().subarray(1));
    this.sums = Array.from({ length: this.keys.length + 1 }, () => new Sum());
  }

  private rangeOf({ least, most }: Sum): Omit<Band, keyof OutcomeTally> {
    const { type, zoned } = this.info;
    const [from, to] = [least, most].map((end) =>
      type === "date" ? formatDate(end, false, zoned) : end,
    );
    const ends = [from, to].map((end) => (typeof end === "number" ? showNumber(end) : end));
    return { holds: "range", label: [...new Set(ends)].join(" to "), from, to };
  }
}

/** Tenths of the sorted values. A value that spans two cuts, as 0 often does, gets a band of its own. */
function cutsOf(sorted: Float64Array): number[] {
  if (sorted.length === 0) return [];
  const tenths = Array.from(
    { length: BANDS },
    (_, at) => sorted[Math.floor((at * sorted.length) / BANDS)],
  );
  const justAbove = (value: number): number =>
    value + (Math.abs(value) * Number.EPSILON || Number.MIN_VALUE);
  const cuts = tenths.map((value, at) => (value === tenths[at - 1] ? justAbove(value) : value));
  return [...new Set(cuts.slice(1))];
}
