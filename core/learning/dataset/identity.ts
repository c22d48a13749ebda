// Finds the column that says whose row it is. A category recurs in new rows, and an identity need
// not: a model that recognises a customer has learnt nothing about the next one.
import { ascendingOrder, clamp, countTo, Random } from "../../base";
import { type Column, dataOf, type Table } from "../../data";
import type { Dataset } from "./dataset";
import { wordsOf } from "./inputColumns";
import {
  likeness,
  measureOf,
  type Pairs,
  pairsWhere,
  pairsWithin,
  targetLikeness,
} from "./likeness";
import { firstAlike, groupSizes } from "./rowHash";
import { spreadOf } from "./spread";

const SAMPLED_CELLS = 1_000_000;
const [FEW, SEVERAL, MANY] = [5, 20, 50];
const LEAST_PAIRS = 10;
const LARGEST_SHARE = 0.35;
const MOST_COMPARED = 40;
const [SOMEWHAT, ALIKE, SAME] = [0.25, 0.5, 0.9];

const SUFFIX = /^(id|uuid|guid|key|no|nr|num|number|code|name|ref)$/;
const BEING =
  /^(customer|cust|client|user|member|subscriber|account|acct|patient|subject|participant|respondent|person|student|employee|driver|player|speaker|author|household|device|sensor|machine|meter|engine|vehicle|animal|session|serial|email|imei|uid|uuid|guid)(id)?$/;
const CATEGORY =
  /^(type|kind|category|cat|class|segment|brand|make|model|product|item|sku|store|shop|branch|department|city|town|county|district|neighbou?rhood|region|area|zone|state|province|country|zip|zipcode|postcode|postal|year|month|week|day|hour)(id)?$/;

/** What a name suggests. It sets how much evidence is needed, and is never enough. */
function hintIn(name: string): "being" | "key" | "none" | "category" {
  const words = wordsOf(name);
  const stem = words.findLast((word) => !SUFFIX.test(word));
  if (stem === undefined) return words.length > 0 ? "key" : "none";
  if (BEING.test(stem)) return "being";
  if (CATEGORY.test(stem)) return "category";
  return /^(id|uuid|guid|key)$/.test(words.at(-1)!) ? "key" : "none";
}

export function isPresent(column: Column, row: number): boolean {
  return column.type === "text" ? column.codes[row] >= 0 : !Number.isNaN(column.values[row]);
}

/** For each row, the first with its value in `column`. A row without a value stands alone. */
export function groupsBy(column: Column): Int32Array {
  const data = dataOf(column);
  const firsts = firstAlike([data], countTo(data.length));
  return firsts.map((first, row) => (isPresent(column, row) ? first : row));
}

export interface Identity {
  column: Column;
  /** False for numbers that may be a quantity which each customer happens to have, as an income. */
  isLabel: boolean;
  /** The rows of one value tend to have the same answer. */
  isTelling: boolean;
}

/** The column of `table`, input or not, that identifies a customer or a device, judged on `rows`. */
export function findIdentity(
  table: Table,
  dataset: Dataset,
  rows: Int32Array,
): Identity | undefined {
  const { goal, columns: inputs } = dataset;
  const candidates = table.columns
    .map((column) => ({ column, hint: hintIn(column.name) }))
    .filter(
      ({ column: { name, type, kind, openOrders, strayWords, preparation }, hint }) =>
        (type === "text" || (type === "integer" && (kind !== "discrete" || hint !== "none"))) &&
        hint !== "category" &&
        !(openOrders ?? strayWords ?? preparation?.derived) &&
        !goal.names.includes(name) &&
        inputs.some((input) => input.name !== name),
    );
  if (candidates.length === 0) return undefined;
  const size = clamp(Math.floor(SAMPLED_CELLS / candidates.length), 2000, 50_000);
  const sample = new Random(1).shuffle(rows.slice()).subarray(0, size);
  const rank = ({ column, hint }: (typeof candidates)[number]): number =>
    ["being", "key", "none"].indexOf(hint) + (column.type === "text" ? 0 : 0.5);
  const found = candidates
    .sort((a, b) => rank(a) - rank(b))
    .find(({ column, hint }) => identifies(column, hint, dataset, sample));
  if (!found) return undefined;
  const { column, hint } = found;
  const pairs = pairsWithin(sample, firstAlike([groupsBy(column)], sample));
  return {
    column,
    isLabel: hint !== "none" || column.kind === "categorical",
    isTelling: targetLikeness(dataset, pairs) >= SOMEWHAT,
  };
}

function identifies(column: Column, hint: string, dataset: Dataset, sample: Int32Array): boolean {
  const rows = sample.filter((row) => isPresent(column, row));
  const groups = firstAlike([dataOf(column)], rows);
  const sizes = groupSizes(groups).filter(Boolean);
  const count = sizes.length;
  if (count < FEW || rows.length - count < LEAST_PAIRS) return false;
  if (sizes.some((size) => size > LARGEST_SHARE * rows.length)) return false;

  const isText = column.type === "text";
  const isCode = !isText || column.dictionary.slice(0, MANY).every((word) => /\d/.test(word));
  const areSmall = count >= SEVERAL && rows.length <= count * SEVERAL;
  if (hint === "being" && areSmall) return true;

  const pairs = pairsWithin(rows, groups);
  const shared = targetLikeness(dataset, pairs);
  const others = dataset.columns.filter(({ name }) => name !== column.name).slice(0, MOST_COMPARED);
  /** How many inputs tell one value's rows from the others'. */
  const marks = (least: number): number => {
    // Rows with nearly the same quantity are alike too, but not those with nearly the same label.
    const nearby = isText || hint !== "none" ? undefined : nearbyPairs(column, rows);
    return others
      .map(measureOf)
      .filter((each) => likeness(each, pairs) - (nearby ? likeness(each, nearby, 0) : 0) >= least)
      .length;
  };
  if (hint === "being") {
    // A few words are rather kinds, as phone and tablet are.
    const areKinds = isText && !isCode && count < SEVERAL && !areLettered(column.dictionary);
    return !areKinds && (shared > 0 || marks(SOMEWHAT) > 0);
  }
  if (shared < SOMEWHAT) return false;
  const isMarked = (): boolean => marks(ALIKE) >= Math.min(2, others.length / 2);
  if (hint === "key") return (areSmall && shared >= ALIKE) || (count > FEW && isMarked());
  if (isText && isCode)
    return (areSmall && count >= MANY && shared >= SAME) || (count >= 2 * FEW && isMarked());
  if (isText) return count >= MANY && shared >= SAME && isMarked();
  return (
    count >= SEVERAL &&
    shared >= ALIKE &&
    (count >= MANY || looksNumbered(column.values, rows)) &&
    isMarked()
  );
}

/** As `pump A`, `pump B` and `pump C` are. */
function areLettered(words: readonly string[]): boolean {
  return new Set(words.map((word) => word.slice(0, -1))).size === 1;
}

/** Identities are counted off, or all have the same number of digits. */
function looksNumbered(values: Float64Array, rows: Int32Array): boolean {
  const { min, max } = spreadOf(values, rows);
  return min >= 0 && (max <= values.length || String(min).length === String(max).length);
}

/** Each row beside one that has the next smaller value. */
function nearbyPairs(column: Column, rows: Int32Array): Pairs {
  const data = dataOf(column);
  const sorted = ascendingOrder(Float64Array.from(rows, (row) => data[row])).map((at) => rows[at]);
  let [earlier, start] = [0, 0];
  const partners = sorted.map((row, at) => {
    if (data[row] !== data[sorted[start]]) [earlier, start] = [start, at];
    return start === 0 ? -1 : sorted[earlier + (at % (start - earlier))];
  });
  return pairsWhere([sorted, partners], (_, partner) => partner >= 0);
}
