import { ReckonError } from "../../base/errors";
import type { ColumnInfo } from "../../data/table";
import { foldSpelling, isMissingWord } from "../../data/values/words";
import { type CategoryInput, columnOf, type ModelInput, type NumberInput } from "../model/model";

/** Why an input had to be filled in. */
export type Gap = "missing" | "unseen";

/** Writes an input's units from `offset` on, over zeros, and says if the value was a gap. */
export type Encoder = (value: unknown, units: Float32Array, offset: number) => Gap | undefined;

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/;
/** Keeps an absurd value from overflowing float32 on its way through the layers. */
export const LARGEST_UNIT = 1e20;

export function createEncoder(input: ModelInput): Encoder {
  return input.type === "category" ? categoryEncoder(input) : numberEncoder(input);
}

const isAbsent = (value: unknown): boolean =>
  value === null || value === undefined || Number.isNaN(value);

/** The numbers among a column's missing-value words, such as −999. */
export function missingNumbers({ preparation }: Pick<ColumnInfo, "preparation">): number[] {
  const { missing = [], decimal } = preparation ?? {};
  const words = missing.map((word) => (decimal === "," ? word.replace(",", ".") : word));
  return words.filter((word) => DECIMAL.test(word)).map(Number);
}

/** Reads a raw value of a column of numbers or dates. Missing is NaN. */
export function numberReader(column: ColumnInfo): (value: unknown) => number {
  const isDate = column.type === "date";
  const words = new Set(column.preparation?.missing);
  const sentinels = missingNumbers(column);
  const convert = (value: unknown): number => {
    if (isAbsent(value)) return NaN;
    if (typeof value === "string" && (isMissingWord(value) || words.has(value.trim()))) return NaN;
    const number = toNumber(value, isDate);
    if (Number.isFinite(number)) return number;
    const wanted = isDate ? "an ISO 8601 date" : "a number";
    throw new ReckonError(`"${column.name}" needs ${wanted}, but is "${String(value)}".`);
  };
  return (value) => {
    const number = typeof value === "number" && Number.isFinite(value) ? value : convert(value);
    return sentinels.length > 0 && sentinels.includes(number) ? NaN : number;
  };
}

function toNumber(value: unknown, isDate: boolean): number {
  if (value instanceof Date) return isDate ? value.getTime() : NaN;
  if (["number", "bigint", "boolean"].includes(typeof value)) return Number(value);
  if (typeof value !== "string") return NaN;
  if (!isDate) return DECIMAL.test(value.trim()) ? Number(value) : NaN;
  const parts = ISO_DATE.exec(value.trim());
  return parts ? Date.parse(`${parts[1]}T${parts[2] ?? "00:00"}${parts[3] ?? "Z"}`) : NaN;
}

/** The unit for a number that is not missing. */
export function toUnit({ center, scale }: NumberInput, value: number): number {
  const scaled = (value - center) / scale;
  return scaled > LARGEST_UNIT ? LARGEST_UNIT : scaled < -LARGEST_UNIT ? -LARGEST_UNIT : scaled;
}

function numberEncoder(input: NumberInput): Encoder {
  const read = numberReader(columnOf(input));
  return (value, units, offset) => {
    const number = read(value);
    const missing = Number.isNaN(number);
    units[offset] = toUnit(input, missing ? input.median : number);
    if (!missing) return undefined;
    if (input.flagged) units[offset + 1] = 1;
    return "missing";
  };
}

/** Every spelling that an input knows, with its category's position, or −1 if it means missing. */
export function spellingsOf({ categories, preparation }: CategoryInput): Map<string, number> {
  const own = new Map(categories.map((category, position) => [category, position]));
  const spellings = new Map(own);
  for (const [from, to] of preparation?.merges ?? []) {
    const position = own.get(to);
    if (position !== undefined && !own.has(from)) spellings.set(from, position);
  }
  for (const word of ["", ...(preparation?.missing ?? [])]) spellings.set(word, -1);
  return spellings;
}

/** Finds a raw value's category: its position, −1 if it is missing, or undefined if it is unseen. */
export function categoryFinder(input: CategoryInput): (value: unknown) => number | undefined {
  const spellings = spellingsOf(input);
  const byFold = new Map(input.categories.map((name, position) => [foldSpelling(name), position]));
  return (value) => {
    if (isAbsent(value)) return -1;
    const text = String(value);
    const known = spellings.get(text) ?? spellings.get(text.trim());
    if (known !== undefined) return known;
    if (isMissingWord(text)) return -1;
    const ignoresCase = input.preparation?.mergeCase || typeof value === "boolean";
    return ignoresCase ? byFold.get(foldSpelling(text)) : undefined;
  };
}

function categoryEncoder(input: CategoryInput): Encoder {
  const find = categoryFinder(input);
  return (value, units, offset) => {
    const position = find(value);
    if (position !== undefined && position >= 0) {
      units[offset + position] = 1;
      return undefined;
    }
    units.set(input.shares, offset);
    if (input.flagged) units[offset + input.shares.length] = 1;
    return position === undefined ? "unseen" : "missing";
  };
}
