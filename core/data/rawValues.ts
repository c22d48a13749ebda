// How a raw value becomes that of a prepared column. Tables, single rows, agents, rules and exported
// modules all read through these functions, so they import no library.
import type { ColumnUse, Preparation } from "./preparation";
import { DAY, formatDate, parseDate, parseMonth, parseTimeOfDay } from "./values/dates";
import { isDash, parseNumber } from "./values/numbers";
import { dateOfNumber } from "./values/numericDates";
import { foldSpelling, isMissingWord } from "./values/words";

/** As in a formula: a `day` is a date at midnight, and a `time` is a time of day. */
export type Quantity = "number" | "date" | "day" | "time";

/** What a column that is no category is read as. */
export const quantityOf = ({ column, as }: ColumnUse): Quantity =>
  as === "day" || as === "time" ? as : column.type === "date" ? "date" : "number";

export const QUANTITY_NOUNS: Record<Quantity, string> = {
  number: "a number",
  date: "a date",
  day: "a day without a time",
  time: "a time of day",
};

const isAbsent = (value: unknown): boolean =>
  value === null || value === undefined || (typeof value === "number" && !Number.isFinite(value));

/** The numbers or dates among a column's missing-value words, such as −999. */
export function sentinelsOf(
  type: Quantity,
  { missing = [], decimal, dateOrder, lastYear }: Preparation = {},
): number[] {
  if (type === "time") return [];
  const parse = (word: string): number =>
    type === "number" ? parseNumber(word, decimal) : parseDate(word, dateOrder, lastYear);
  return missing.map(parse).filter(Number.isFinite);
}

/** Reads a value as a double: NaN if it is missing, and undefined if it is not of that type. */
export function quantityReader(
  type: Quantity,
  preparation: Preparation = {},
): (value: unknown) => number | undefined {
  const words = new Set(preparation.missing);
  const sentinels = sentinelsOf(type, preparation);
  const plain = preparation.decimal === "," ? /^-?\d+$/ : /^-?\d+(\.\d+)?$/;
  const convert = { number: toNumber, date: toDate, day: toDate, time: toTime }[type];
  return (value) => {
    if (type === "number") {
      // The usual values take the short way.
      const isPlain = typeof value === "number" || (typeof value === "string" && plain.test(value));
      const number = isPlain ? Number(value) : NaN;
      if (Number.isFinite(number)) return sentinels.includes(number) ? NaN : number;
    }
    if (isAbsent(value) || words.has(String(value).trim())) return NaN;
    if (typeof value === "string" && isMissingWord(value)) return NaN;
    const number = convert(value, preparation);
    if (Number.isNaN(number) || (type === "day" && number % DAY !== 0)) return undefined;
    return sentinels.includes(number) ? NaN : number;
  };
}

/** The column's own decimal mark comes first, and the other serves where only that fits. */
function toNumber(value: unknown, { decimal = ".", notation }: Preparation): number {
  if (typeof value === "object") return NaN;
  const text = String(value);
  const own = parseNumber(text, decimal);
  if (!Number.isNaN(own)) return own;
  if (notation === "accounting" && isDash(text)) return 0;
  const truth = ["false", "true"].indexOf(text.trim().toLowerCase());
  return truth >= 0 ? truth : parseNumber(text, decimal === "." ? "," : ".");
}

/** A column that has no order of its own takes 01/02/2024 for neither day. */
function toDate(value: unknown, { dateOrder, lastYear, notation }: Preparation): number {
  if (value instanceof Date) return value.getTime();
  if (typeof value === "number") return dateOfNumber(value) || value;
  if (typeof value !== "string") return NaN;
  const date = parseDate(value, dateOrder, lastYear);
  if (!Number.isNaN(date)) return date;
  return notation === "months" ? parseMonth(value, lastYear) : dateOfNumber(toNumber(value, {}));
}

const toTime = (value: unknown): number =>
  typeof value === "string" ? parseTimeOfDay(value) : NaN;

/**
 * Reads a value as text, in the spelling that it was merged into, or null if it is missing.
 * `categories` are the spellings that a model knows, and these stay as they are.
 */
export function spellingReader(
  preparation: Preparation = {},
  categories: readonly string[] = [],
): (value: unknown) => string | null {
  const { missing = [], merges = [] } = preparation;
  const spellings = new Map<string, string | null>([
    ...categories.flatMap((category) =>
      truthSpellings(category).map((word) => [word, category] as const),
    ),
    ...merges,
    ...categories.map((category) => [category, category] as const),
    ...missing.map((word) => [word, null] as const),
  ]);
  const byFold = new Map(
    looseSpellings(preparation, categories).map(([from, to]) => [foldSpelling(from), to]),
  );
  return (value) => {
    if (isAbsent(value)) return null;
    const text = value instanceof Date ? formatDate(value.getTime()) : String(value);
    const known = spellings.has(text) ? spellings.get(text) : spellings.get(text.trim());
    if (known !== undefined) return known;
    return (byFold.size > 0 && byFold.get(foldSpelling(text))) || text;
  };
}

/** Reads a value as a formula takes text: NaN if it is missing. */
export function formulaTextReader(
  preparation: Preparation = {},
): (value: unknown) => string | number {
  const spell = spellingReader(preparation);
  return (value) => {
    const text = spell(value) ?? "";
    return (preparation.keepNa ? text.trim() === "" : isMissingWord(text)) ? NaN : text;
  };
}

/**
 * The spellings that are matched whatever their case and spaces, each with what it stands for. No
 * two are alike in that way: the earlier of `categories` wins. `NA` never becomes `Na`.
 */
export function looseSpellings(
  { merges = [], mergeCase }: Preparation = {},
  categories: readonly string[] = [],
): (readonly [from: string, to: string])[] {
  if (!(mergeCase ?? categories.length > 0)) return [];
  const own = [...categories, ...merges.map(([, to]) => to)].map((word) => [word, word] as const);
  const seen = new Set<string>();
  return [...own, ...merges].filter(([from]) => {
    const folded = foldSpelling(from);
    return !isMissingWord(folded) && !seen.has(folded) && seen.add(folded);
  });
}

/** How programs pass a boolean that a file spelt as `category`. */
export function truthSpellings(category: string): string[] {
  const word = category.toLowerCase();
  return word === "true" ? ["true", "True", "1"] : word === "false" ? ["false", "False", "0"] : [];
}
