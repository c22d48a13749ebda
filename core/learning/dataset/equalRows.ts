// Rows with equal inputs are copies, which must stay together, unless chance alone repeats them:
// in a table of a few categories new rows will equal old ones too, and a fair test has both.
import { countTo } from "../../base";
import { dataOf } from "../../data";
import type { Dataset } from "./dataset";
import { likeness, pairsWithin, targetMeasures } from "./likeness";
import { firstAlike, groupSizes } from "./rowHash";

const FEW_ROWS = 20;
/** Rows that fill half of their space repeat more often than this. */
const MOSTLY_DISTINCT = 0.8;
/** A row that is this share of the table is a usual case, and no copy. */
const USUAL_SHARE = 0.1;
const [FEW_LEVELS, MANY_LEVELS] = [4, 30];
const AGREEING = 0.9;

export interface EqualRows {
  /** For each row, the first of which it is a copy, or itself. */
  copyOf: Int32Array;
  /** How many rows are copies of an earlier one. */
  copies: number;
  /** Whether rows that were never seen can be expected to equal this one. */
  isUsual(this: void, row: number): boolean;
}

export function findEqualRows(dataset: Dataset): EqualRows {
  const rows = countTo(dataset.truth.length / dataset.goal.names.length);
  const firsts = firstAlike(dataset.columns.map(dataOf), rows);
  const sizes = groupSizes(firsts);
  const least = repeatsByChance(dataset, rows, firsts)
    ? 0
    : Math.max(FEW_ROWS, USUAL_SHARE * rows.length);
  const isUsual = (row: number): boolean => sizes[firsts[row]] > least;
  const copyOf = firsts.map((first, row) => (isUsual(row) ? row : first));
  const copies = copyOf.reduce((count, first, row) => count + Number(first !== row), 0);
  return { copyOf, copies, isUsual };
}

/** Whether the distinct rows fill at least half of the combinations that their columns allow. */
function repeatsByChance(dataset: Dataset, rows: Int32Array, firsts: Int32Array): boolean {
  const distinct = rows.filter((row) => firsts[row] === row);
  if (rows.length >= FEW_ROWS && distinct.length > MOSTLY_DISTINCT * rows.length) return false;
  const weights = groupSizes(firsts);
  const answersAgree = (): boolean =>
    rows.length < FEW_ROWS ||
    targetMeasures(dataset).every((each) => likeness(each, pairsWithin(rows, firsts)) > AGREEING);
  const columns = [];
  for (const column of dataset.columns) {
    const levels = firstAlike([dataOf(column)], distinct);
    const counts = new Float64Array(levels.length);
    levels.forEach((level, at) => (counts[level] += weights[distinct[at]]));
    const count = counts.filter(Boolean).length;
    // A measurement that alone tells rows apart does not repeat by chance.
    const isMeasured = column.kind !== "categorical" && count > distinct.length / 2;
    if (isMeasured && count > FEW_LEVELS && (count > MANY_LEVELS || answersAgree())) return false;
    const collisions = counts.reduce((total, size) => total + (size / rows.length) ** 2, 0);
    columns.push({ levels, count, choices: 1 / collisions });
  }
  let [space, parts] = [1, 1];
  let partOf: Int32Array = new Int32Array(distinct.length);
  for (const { levels, choices } of columns.sort((a, b) => b.count - a.count)) {
    partOf = firstAlike([partOf, levels], countTo(distinct.length));
    const now = groupSizes(partOf).filter(Boolean).length;
    // A column that follows from the others, as a price from a product, allows nothing more.
    if (now > parts) space *= choices;
    if (space > 2 * distinct.length) return false;
    parts = now;
  }
  return true;
}
