import { ReckonError } from "../../base/errors";
import type { CategoryInput, ModelInput, NumberInput } from "../model/model";

/** Why an input had to be filled in. */
export type Gap = "missing" | "unseen";

/** Writes an input's units from `offset` on, over zeros, and says if the value was a gap. */
export type Encoder = (value: unknown, units: Float32Array, offset: number) => Gap | undefined;

const MISSING_WORDS = ["", "?", "na", "n/a", "nan", "null", "#n/a"];
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)(Z|[+-]\d\d:\d\d)?)?$/;
/** Keeps an absurd value from overflowing float32 on its way through the layers. */
export const LARGEST_UNIT = 1e20;

export function createEncoder(input: ModelInput): Encoder {
  return input.type === "category" ? categoryEncoder(input) : numberEncoder(input);
}

const isAbsent = (value: unknown): boolean =>
  value === null || value === undefined || Number.isNaN(value);

/** The numbers among an input's missing-value words, such as −999. */
export function missingNumbers(input: ModelInput): number[] {
  return input.missingWords.filter((word) => DECIMAL.test(word)).map(Number);
}

function numberEncoder(input: NumberInput): Encoder {
  const { center, scale, median, flagged } = input;
  const words = new Set([...MISSING_WORDS, ...input.missingWords.map((w) => w.toLowerCase())]);
  const sentinels = missingNumbers(input);
  const read = (value: unknown): number => {
    if (isAbsent(value)) return NaN;
    if (typeof value === "string" && words.has(value.trim().toLowerCase())) return NaN;
    const number = toNumber(value, input.type);
    if (Number.isFinite(number)) return number;
    const wanted = input.type === "date" ? "an ISO 8601 date" : "a number";
    throw new ReckonError(`"${input.name}" needs ${wanted}, but is "${String(value)}".`);
  };
  return (value, units, offset) => {
    const number = typeof value === "number" && Number.isFinite(value) ? value : read(value);
    const missing = Number.isNaN(number) || (sentinels.length > 0 && sentinels.includes(number));
    const scaled = ((missing ? median : number) - center) / scale;
    units[offset] = Math.max(-LARGEST_UNIT, Math.min(LARGEST_UNIT, scaled));
    if (!missing) return undefined;
    if (flagged) units[offset + 1] = 1;
    return "missing";
  };
}

function toNumber(value: unknown, type: NumberInput["type"]): number {
  if (value instanceof Date) return type === "date" ? value.getTime() : NaN;
  if (["number", "bigint", "boolean"].includes(typeof value)) return Number(value);
  if (typeof value !== "string") return NaN;
  if (type === "number") return DECIMAL.test(value.trim()) ? Number(value) : NaN;
  const parts = ISO_DATE.exec(value.trim());
  return parts ? Date.parse(`${parts[1]}T${parts[2] ?? "00:00"}${parts[3] ?? "Z"}`) : NaN;
}

/** Every spelling that an input knows, with its category's position, or −1 if it means missing. */
export function spellingsOf(input: CategoryInput): Map<string, number> {
  const own = new Map(input.categories.map((category, position) => [category, position]));
  const spellings = new Map(own);
  for (const [from, to] of input.merges) {
    const position = own.get(to);
    if (position !== undefined) spellings.set(from, position);
  }
  for (const word of ["", ...input.missingWords]) spellings.set(word, -1);
  return spellings;
}

function categoryEncoder(input: CategoryInput): Encoder {
  const spellings = spellingsOf(input);
  const find = (value: unknown): number | undefined => {
    if (isAbsent(value)) return -1;
    const text = String(value);
    const known = spellings.get(text) ?? spellings.get(text.trim());
    if (known !== undefined) return known;
    if (typeof value !== "boolean") {
      return MISSING_WORDS.includes(text.trim().toLowerCase()) ? -1 : undefined;
    }
    const position = input.categories.findIndex((category) => category.toLowerCase() === text);
    return position < 0 ? undefined : position;
  };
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
