// Finds the order of time among a table's rows, and how much a row's answer says of the next one's.
import { timesOfDayFor } from "../../analytics";
import { ascendingOrder, countTo, Random } from "../../base";
import { type Column, dataOf, readQuantities, type Table } from "../../data";
import type { Dataset } from "./dataset";
import { wordsOf } from "./inputColumns";
import { type Pairs, pairsWhere, pairsWithin, targetLikeness } from "./likeness";
import { firstAlike, groupSizes } from "./rowHash";

const LEAST_TIMES = 10;
const MOST_TRIED = 8;
/** A late entry here and there leaves a log in order. */
const NEARLY_ALL = 0.98;
/** The likeness from which neighbours give the answer away, in a file that is in order and in another. */
const [TELLING, TELLING_IF_SHUFFLED] = [0.3, 0.5];

const CLOCK = /^(timestamp|datetime|unixtime|epoch|ts|date)$/;
/** These may as well be durations, so they count only if the rows are in their order. */
const PERIOD = /^(t|time|tick|step|period|instant|seconds?|minute|hour|day|week|month|year)$/;
/** These count too if they mostly rise, as when one series follows another in the file. */
const UNENDING = /^(t|time|tick|step|period|year)$/;
const MOSTLY = 0.8;
/** As seconds since 1970, this is in 2001. */
const UNIX_TIMES = 1e9;
const BIRTH = /birth|^(dob|born)$/;

export interface TimeOrder {
  column: string;
  /** The time of each row of a table with the same columns, or nothing if it lacks them. */
  read(this: void, table: Table): Float64Array | undefined;
  /** The rows from the earliest to the latest. Those without a time come first. */
  order: Int32Array;
  /** For each row, the one before it in its series, or −1. */
  previous: Int32Array;
  /** The file is oldest first or newest first. */
  isSorted: boolean;
  /** Neighbours give the answer away. */
  isTelling: boolean;
}

/** Of the columns that tell time, the one whose neighbours are most alike. */
export function findTimeOrder(table: Table, dataset: Dataset): TimeOrder | undefined {
  const found = table.columns
    .filter((column) => !dataset.goal.names.includes(column.name) && mayTellTime(column, dataset))
    .slice(0, MOST_TRIED)
    .flatMap((column) => orderBy(column, table, dataset) ?? []);
  const rank = ({ isTelling, isSorted, alike }: (typeof found)[number]): number =>
    4 * Number(isTelling) + 2 * Number(isSorted) + alike;
  return found.sort((a, b) => rank(b) - rank(a)).at(0);
}

const holdsDates = ({ type, openOrders }: Column): boolean => type === "date" || !!openOrders;

function mayTellTime(column: Column, { columns }: Dataset): boolean {
  const words = wordsOf(column.name);
  if (words.some((word) => BIRTH.test(word))) return false;
  if (holdsDates(column)) return true;
  // A lone input is the x of a curve.
  if (columns.length === 1 && columns[0].name === column.name) return false;
  return column.type !== "text" && words.some((word) => CLOCK.test(word) || PERIOD.test(word));
}

function timesIn(table: Table, name: string): Float64Array | undefined {
  const column = table.columns.find((each) => each.name === name);
  if (column?.type === "text") {
    // Of two ways to read 03/04, the one that jumps about less.
    const travel = (times: Float64Array): number =>
      times.reduce((total, time, row) => total + (Math.abs(time - times[row - 1]) || 0), 0);
    return column.openOrders
      ?.map((dateOrder) => readQuantities(table, { ...column, preparation: { dateOrder } }, "date"))
      .sort((a, b) => travel(a) - travel(b))[0];
  }
  const hours = column && timesOfDayFor(column, table);
  if (!hours) return column?.values;
  const ofDay = readQuantities(table, hours, "time");
  return column.values.map((day, row) => day + (ofDay[row] || 0));
}

function orderBy(
  column: Column,
  table: Table,
  dataset: Dataset,
): (TimeOrder & { alike: number }) | undefined {
  const { name } = column;
  const times = timesIn(table, name)!;
  const known = times.filter((time) => !Number.isNaN(time));
  let [rises, falls] = [0, 0];
  for (let at = 1; at < known.length; at++) {
    if (known[at] > known[at - 1]) rises++;
    if (known[at] < known[at - 1]) falls++;
  }
  const isNamed = (pattern: RegExp): boolean => wordsOf(name).some((word) => pattern.test(word));
  const isClock = holdsDates(column) || isNamed(CLOCK) || known.every((time) => time > UNIX_TIMES);
  const inOrder = Math.max(rises, falls) / (rises + falls);
  const isSorted = inOrder >= (isClock ? NEARLY_ALL : 1);
  const isTime = isSorted || isClock || (isNamed(UNENDING) && inOrder >= MOSTLY);
  if (!isTime || known.length < times.length / 2) return undefined;

  // Rows of one time follow the file, if that follows time.
  const ties = countTo(times.length);
  if (!isSorted) new Random(1).shuffle(ties);
  else if (falls > rises) ties.reverse();
  const keys = Float64Array.from(ties, (row) =>
    Number.isNaN(times[row]) ? -Infinity : times[row],
  );
  const order = ascendingOrder(keys).map((at) => ties[at]);
  const moments = order.filter((row, at) => times[row] > times[order[at - 1]]).length + 1;
  if (moments < LEAST_TIMES) return undefined;

  // In a shuffled file, rows of one day may be alike for being of one batch.
  const successive = (pairs: Pairs): Pairs =>
    pairsWhere(pairs, (row, before) => times[row] > times[before]);
  const series = moments < NEARLY_ALL * known.length ? seriesIn(table, dataset, times, order) : [];
  const [{ pairs, alike }] = [new Int32Array(order.length), ...series]
    .map((groups) => pairsWithin(order, groups))
    .map((pairs) => ({
      pairs,
      alike: targetLikeness(dataset, isSorted ? pairs : successive(pairs)),
    }))
    .sort((a, b) => b.alike - a.alike);
  const previous = new Int32Array(order.length).fill(-1);
  pairs[0].forEach((row, at) => (previous[row] = pairs[1][at]));
  const isTelling = alike >= (isSorted ? TELLING : TELLING_IF_SHUFFLED);
  const read = (other: Table): Float64Array | undefined => timesIn(other, name);
  return { column: name, read, order, previous, isSorted, isTelling, alike };
}

/** The ways to part `order` into series with one row at a time, as each shop has one for each day. */
function seriesIn(
  { columns }: Table,
  { goal }: Dataset,
  times: Float64Array,
  order: Int32Array,
): Int32Array[] {
  const countOf = (groups: Int32Array): number => groupSizes(groups).filter(Boolean).length;
  return columns
    .filter(
      ({ name, type }) => (type === "text" || type === "integer") && !goal.names.includes(name),
    )
    .slice(0, MOST_TRIED)
    .map((column) => firstAlike([dataOf(column)], order))
    .filter((groups) => {
      if (countOf(groups) * LEAST_TIMES > order.length) return false;
      const [rows, before] = pairsWithin(order, groups);
      return (
        rows.filter((row, at) => times[row] > times[before[at]]).length >= NEARLY_ALL * rows.length
      );
    });
}

/** The order of the file, for rows that are said to be in time and have no column for it. */
export function fileOrder(dataset: Dataset): Pick<TimeOrder, "order" | "previous" | "isTelling"> {
  const order = countTo(dataset.truth.length / dataset.goal.names.length);
  const alike = targetLikeness(dataset, [order.subarray(1), order.subarray(0, -1)]);
  return { order, previous: order.map((row) => row - 1), isTelling: alike >= TELLING };
}
