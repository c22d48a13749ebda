import { isWhole, MOST_DISCRETE_VALUES } from "../columns";
import { DATE_ORDERS, dateOf, dayOf, splitDate, splitMonth } from "../values/dates";
import { parseDecimal } from "../values/decimals";
import {
  currencyOf,
  EXACT_DIGITS,
  isAddress,
  isCode,
  isDash,
  parseNumber,
} from "../values/numbers";
import { dateOfNumber } from "../values/numericDates";
import { isMissingWord, summaryNamed } from "../values/words";
import { DateClues } from "./dateClues";
import { MOST_LINES_SHOWN } from "./notices";
import { ORDINARY, type RawColumn, type Shortcut, type Sifted, wordAt } from "./sheet";

/** The ways in which a value can be read, as bits. */
export const FITS = {
  ".": 1,
  ",": 2,
  dmy: 4,
  mdy: 8,
  /** It fits both marks, or both day and month first, with different results. */
  ambiguous: 16,
  /** Digits that a number would not keep. */
  code: 32,
  twoLetters: 64,
  /** A number that could stand for a date. */
  numericDate: 128,
  /** A date with a zone. */
  zoned: 256,
  /** Shaped like a phone number or an IP address. */
  address: 512,
  ymd: 1024,
  /** A date whose spelling leaves its order or its century open. */
  open: 2048,
  /** As `1E2`. */
  bareExponent: 4096,
  /** As `1,4` or `2,3,10`. */
  list: 8192,
  /** A number with more digits than a double keeps. */
  long: 16_384,
  /** A dash alone, or with a currency. */
  dash: 1 << 15,
  /** As `(300)` or `$ -`. */
  accounting: 1 << 16,
  /** As `Jan-24`. */
  month: 1 << 17,
};
export const ANY_NUMBER = FITS["."] | FITS[","];
export const ANY_DATE = FITS.dmy | FITS.mdy | FITS.ymd;

/** Past the point, a version counts up from 0, and seldom far. */
const VERSION = /^\d\d?(?:\.(?:[12]?\d|30))?$/;
const ZERO = /^[^\d]*0[0.,]*[^\d.,]*$/;
const LIST = /^[1-9]\d?(?:, ?[1-9]\d?)+$/;

const MOST_CATEGORIES = 10_000;
const MOST_EXAMPLES = 100;
const MOST_FIRST_NUMBERS = 2000;

const RECENT = new Float64Array(64);

export interface Example {
  word: string;
  line: number;
}

interface Category {
  count: number;
  evidence: Evidence;
}

/** What a whole column says about its type, in bounded memory. */
export class Evidence {
  /** How often each word occurs. Absent once there are too many to be categories. */
  categories: Map<string, Category> | undefined = new Map();
  /** The line of the first number that is not whole. */
  firstFraction: number | undefined;
  /** Every number so far could stand for a date. */
  couldBeDates = true;
  /** The distinct numbers of the first rows, for as long as `couldBeDates`. */
  readonly firstNumbers = new Set<number>();
  /** The distinct values, for as long as all could be versions. */
  versions: Set<string> | undefined = new Set();
  hasNa = false;
  /** Of the block that is being noted. */
  rowsBefore = 0;
  /** Certain only for the first block, and from the first dash on. */
  hasZero = false;
  /** Where each currency first occurs. */
  readonly currencies = new Map<string, number>();
  readonly dates = new DateClues();
  private hundredthsSeen: Uint8Array | undefined;
  private readonly knownFits = new Map<string, number>();
  private readonly wholeNumbers: number[] = [];
  private readonly byFit = new Map<number, { count: number; examples: Example[] }>();

  constructor(
    private readonly isMissing: (word: string) => boolean,
    private readonly keepsAllCategories = false,
  ) {}

  get isDiscrete(): boolean {
    return this.wholeNumbers.length <= MOST_DISCRETE_VALUES;
  }

  /** Most of the values are phone numbers or IP addresses. */
  get holdsAddresses(): boolean {
    return this.count((fit) => fit & FITS.address) > this.count() / 2;
  }

  /** How many values that are not missing have a fit that passes `test`. */
  count(test: (fit: number) => unknown = () => true): number {
    let count = 0;
    for (const [fit, seen] of this.byFit) if (test(fit)) count += seen.count;
    return count;
  }

  /** The first few such values. */
  examples(test: (fit: number) => unknown): Example[] {
    const found = [...this.byFit].flatMap(([fit, seen]) => (test(fit) ? seen.examples : []));
    return found.sort((a, b) => a.line - b.line);
  }

  noteRaw(raw: RawColumn, { reads }: Shortcut, lines: ArrayLike<number>): void {
    const isFirst = this.byFit.size === 0;
    if (reads === "dates") this.tally(ANY_DATE | (raw.zoned ? FITS.zoned : 0), raw.converted);
    else if (reads !== "nothing") {
      this.tally(ANY_NUMBER, raw.converted - raw.marked);
      this.tally(ANY_NUMBER | FITS.ambiguous, raw.ambiguous);
      this.tally(FITS[reads], raw.marked - raw.ambiguous);
    }
    if (raw.marked > 0) this.noteVersions(raw.values);
    const open: number[] = [];
    const { length } = raw.counts;
    const others = this.countAllOrdinary(raw);
    for (
      let at = 0;
      others ? at < others.length : (at = this.countOrdinary(raw, at)) < length;
      at++
    ) {
      const code = others?.[at] ?? at;
      const count = raw.counts[code];
      const word = wordAt(raw, code);
      if (word === "NA") this.hasNa = true;
      if (this.isMissing(word)) continue;
      const fit = raw.numerals?.has(code) ? fitOfNumeral(word) : this.fitOfWord(word);
      const examples = this.tally(fit, count);
      if (fit & FITS.open) open.push(code);
      if (this.versions) this.noteVersion(word);
      const currency = fit & ANY_NUMBER ? currencyOf(word) : undefined;
      if (currency && !this.currencies.has(currency))
        this.currencies.set(currency, lines[raw.firstRows[code]]);
      // Each word is an example once; while examples are few, its repeats are too.
      let row = raw.firstRows[code];
      for (let left = count; left > 0 && examples.length < MOST_EXAMPLES; left--) {
        examples.push({ word, line: lines[row] });
        if (left === 1 || examples.length >= MOST_LINES_SHOWN) break;
        row = raw.codes?.indexOf(code, row + 1) ?? row;
      }
      if (this.categories) this.categoryOf(raw, code, this.categories).count += count;
    }
    if (!this.hasZero && (isFirst || this.count((fit) => fit & FITS.dash) > 0))
      this.hasZero = raw.values.includes(0) || raw.words.some((word) => ZERO.test(word));
    if (open.length > 0) this.dates.note(raw, open);
    const isCrowded = (this.categories?.size ?? 0) > MOST_CATEGORIES;
    if (isCrowded && !this.keepsAllCategories) this.categories = undefined;
  }

  noteNumbers(values: Float64Array, lines: ArrayLike<number>): void {
    const known = this.wholeNumbers;
    const recent = RECENT.fill(NaN);
    this.couldBeDates &&= values.every(
      (value) => Number.isNaN(value) || !Number.isNaN(dateOfNumber(value)),
    );
    const room = this.couldBeDates ? Math.max(0, MOST_FIRST_NUMBERS - this.rowsBefore) : 0;
    for (const value of values.subarray(0, room))
      if (!Number.isNaN(value)) this.firstNumbers.add(value);
    for (let row = 0; this.firstFraction === undefined; row++) {
      row = this.isDiscrete ? firstNotRecent(values, row) : firstFraction(values, row);
      if (row === values.length) break;
      const value = values[row];
      if (!isWhole(value)) this.firstFraction = lines[row];
      else if (!known.includes((recent[value & 63] = value))) known.push(value);
    }
  }

  /** The tally of ordinary words, once they are no news and are only counted. */
  private settledTally(): { count: number } | undefined {
    const seen = this.byFit.get(0);
    return seen && seen.examples.length >= MOST_EXAMPLES && !this.versions ? seen : undefined;
  }

  /** Without categories to keep, they are counted at once. Returns the other words if so. */
  private countAllOrdinary({ counts, sifted }: RawColumn): number[] | undefined {
    const seen = this.settledTally();
    if (!sifted || !seen || this.categories) return undefined;
    seen.count += sifted.others.reduce((left, code) => left - counts[code], sifted.filled);
    return sifted.others;
  }

  /** Returns the first other word from `from` on. */
  private countOrdinary(raw: RawColumn, from: number): number {
    const { counts, sifted } = raw;
    const { categories } = this;
    const seen = sifted && this.settledTally();
    if (!seen || !categories) return from;
    const { kinds, kept } = sifted;
    let code = from;
    for (; code < kinds.length && kinds[code] === ORDINARY; code++) {
      if (kept && (code = countNoted(kept, kinds, counts, code, this, seen)) === kinds.length)
        break;
      if (kinds[code] !== ORDINARY) break;
      seen.count += counts[code];
      this.categoryOf(raw, code, categories).count += counts[code];
    }
    return code;
  }

  private categoryOf(raw: RawColumn, code: number, categories: Map<string, Category>): Category {
    const kept = raw.sifted?.kept;
    let category = kept?.notes[kept.ids[code]] as Category | undefined;
    if (category?.evidence === this) return category;
    const word = wordAt(raw, code);
    category = categories.get(word);
    if (!category) categories.set(word, (category = { count: 0, evidence: this }));
    if (kept) kept.notes[kept.ids[code]] = category;
    return category;
  }

  private noteVersions(values: Float64Array): void {
    for (let row = 0; row < values.length && this.versions; row++) {
      const hundredths = Math.round(values[row] * 100);
      if (Number.isNaN(hundredths)) continue;
      if (!(hundredths >= 0 && hundredths < 10_000)) this.versions = undefined;
      else if ((this.hundredthsSeen ??= new Uint8Array(10_000))[hundredths] === 0) {
        this.hundredthsSeen[hundredths] = 1;
        this.noteVersion(String(values[row]));
      }
    }
  }

  private noteVersion(word: string): void {
    if (VERSION.test(word)) this.versions?.add(word);
    else this.versions = undefined;
  }

  private fitOfWord(word: string): number {
    let fit = this.knownFits.get(word);
    if (fit !== undefined) return fit;
    fit = fitOf(word);
    if (this.knownFits.size < MOST_CATEGORIES) this.knownFits.set(word, fit);
    return fit;
  }

  private tally(fit: number, count: number): Example[] {
    let seen = this.byFit.get(fit);
    if (!seen) this.byFit.set(fit, (seen = { count: 0, examples: [] }));
    seen.count += count;
    return seen.examples;
  }
}

/** Counts ordinary words for as long as `evidence` has noted their categories, and returns the next code. */
function countNoted(
  { ids, notes }: NonNullable<Sifted["kept"]>,
  kinds: Uint8Array,
  counts: ArrayLike<number>,
  from: number,
  evidence: Evidence,
  seen: { count: number },
): number {
  let code = from;
  for (; code < kinds.length && kinds[code] === ORDINARY; code++) {
    const category = notes[ids[code]] as Category | undefined;
    if (category?.evidence !== evidence) break;
    category.count += counts[code];
    seen.count += counts[code];
  }
  return code;
}

/** These two pass over NaN, and give the length if there is none. */
function firstNotRecent(values: Float64Array, from: number): number {
  for (let row = from; row < values.length; row++) {
    const value = values[row];
    if (RECENT[value & 63] !== value && value === value) return row;
  }
  return values.length;
}

function firstFraction(values: Float64Array, from: number): number {
  for (let row = from; row < values.length; row++)
    if (!isWhole(values[row]) && !Number.isNaN(values[row])) return row;
  return values.length;
}

/** Whether a word could be a number or a date. */
export function isQuantity(word: string): boolean {
  return !isMissingWord(word) && (fitOf(word) & (ANY_NUMBER | ANY_DATE)) !== 0;
}

/** As `Sifted` means it. */
export function isOrdinary(word: string): boolean {
  return word === word.trim() && !isMissingWord(word) && fitOf(word) === 0 && !summaryNamed(word);
}

function fitOf(word: string): number {
  if (!/[\d０-９]/.test(word)) {
    if (isDash(word)) return FITS.dash | (currencyOf(word) ? FITS.accounting : 0);
    return /^[A-Z]{2}$/.test(word) ? FITS.twoLetters : 0;
  }
  const point = parseNumber(word, ".");
  const comma = /[.,．，]/.test(word) ? parseNumber(word, ",") : point;
  const asNumber = fitOfMarks(point, comma);
  const asAddress = isAddress(word.trim()) ? FITS.address : 0;
  const asList = LIST.test(word) ? FITS.list : 0;
  if (asNumber === 0) return asAddress | asList || fitOfDate(word);
  const asCode =
    (isCode(word.trim()) ? FITS.code : 0) | (/^\d+E\d+$/.test(word) ? FITS.bareExponent : 0);
  const couldBeDate = !Number.isNaN(dateOfNumber(point || comma));
  const isLong =
    word.length > EXACT_DIGITS &&
    typeof (parseDecimal(word) ?? parseDecimal(word, ",")) === "object";
  const asAccounting = word.endsWith(")") ? FITS.accounting : 0;
  const asLong = isLong ? FITS.long : 0;
  return (
    asNumber |
    asAddress |
    asList |
    asCode |
    asLong |
    asAccounting |
    (couldBeDate ? FITS.numericDate : 0)
  );
}

function fitOfDate(word: string): number {
  const written = splitDate(word);
  if (!written) {
    const year = splitMonth(word)?.fields[0];
    return year ? FITS.month | (year.length === 2 ? FITS.open : 0) : 0;
  }
  const { fields, isOpen, weekday, zone } = written;
  const traits = (zone ? FITS.zoned : 0) | (isOpen || fields[0].length === 2 ? FITS.open : 0);
  if (!isOpen) return Number.isNaN(dateOf(written, "ymd")) ? 0 : ANY_DATE | traits;
  const valid = DATE_ORDERS.filter((order) => !Number.isNaN(dateOf(written, order)));
  const onWeekday =
    weekday < 0
      ? []
      : valid.filter((order) => new Date(dayOf(written, order)).getUTCDay() === weekday);
  const fit = (onWeekday.length > 0 ? onWeekday : valid).reduce(
    (bits, order) => bits | FITS[order],
    0,
  );
  const isAmbiguous = fit & FITS.dmy && fit & FITS.mdy && +fields[0] !== +fields[1];
  return fit && fit | traits | (isAmbiguous ? FITS.ambiguous : 0);
}

function fitOfNumeral(word: string): number {
  return ANY_NUMBER | (fitOf(word) & (FITS.code | FITS.numericDate));
}

function fitOfMarks(point: number, comma: number): number {
  if (Number.isNaN(point)) return Number.isNaN(comma) ? 0 : FITS[","];
  if (Number.isNaN(comma)) return FITS["."];
  return ANY_NUMBER | (point === comma ? 0 : FITS.ambiguous);
}
