import { codeIn } from "../columns";
import type { Column, ColumnInfo } from "../table";
import { parseDate, parseMonth } from "../values/dates";
import { EXACT_DIGITS, isDash, parseNumber } from "../values/numbers";
import { dateOfNumber } from "../values/numericDates";
import { namesVersion } from "./codeClues";
import type { ColumnRules } from "./columnRules";
import type { Plan } from "./plan";
import { type RawColumn, type Shortcut, type Sifted } from "./sheet";

/** The typed values of one column of a block. Text is valid only while the block is. */
export type Part = Float64Array | TextPart;

interface TextPart {
  codes: Int32Array;
  dictionary: string[];
  /** If present, the dictionary may repeat a word, and is made on demand. */
  sifted?: Pick<Sifted, "prints" | "takeNews" | "word" | "filled">;
}

export function shortcutFor({ type, decimal }: Plan, rules: ColumnRules): Shortcut {
  const mayBeVersions = type === "number" && !rules.type && namesVersion(rules.name);
  const reads = type === "text" || mayBeVersions ? "nothing" : type === "date" ? "dates" : decimal;
  const longest = rules.exact && type === "number" ? EXACT_DIGITS : undefined;
  return { reads, longest, except: rules.missingNumbers, missing: rules.missing };
}

/** Uses up `raw`, which was read with the plan's shortcut. What does not fit becomes missing. */
export function convert(raw: RawColumn, rowCount: number, plan: Plan, rules: ColumnRules): Part {
  if (plan.type === "text") return convertText(raw, rowCount, plan, rules);
  const { codes, words } = raw;
  const values = raw.values.length > 0 ? raw.values : new Float64Array(rowCount).fill(NaN);
  if (!codes) return values;
  const parsed = Float64Array.from(words, (word, code) => {
    if (rules.isMissing(word)) return NaN;
    if (plan.type === "date") return readDate(word, plan);
    if (plan.notation === "accounting" && isDash(word)) return 0;
    const value = parseNumber(word, raw.numerals?.has(code) ? "." : plan.decimal);
    return rules.missingNumbers.includes(value) ? NaN : value;
  });
  for (let row = 0; row < rowCount; row++) if (codes[row] >= 0) values[row] = parsed[codes[row]];
  return values;
}

function readDate(word: string, { dateOrder, lastYear, notation }: Plan): number {
  const month = notation === "months" ? parseMonth(word, lastYear) : NaN;
  const date = Number.isNaN(month) ? parseDate(word, dateOrder, lastYear) : month;
  return Number.isNaN(date) ? dateOfNumber(parseNumber(word) || parseNumber(word, ",")) : date;
}

function convertText(raw: RawColumn, rowCount: number, plan: Plan, rules: ColumnRules): Part {
  if (raw.sifted && raw.codes && plan.merges.length === 0 && !plan.isMostlyNumbers)
    return convertSifted(raw.codes, raw.counts, raw.sifted, plan, rules);
  const merges = new Map(plan.merges);
  const known = new Map<string, number>();
  const recoded = raw.words.map((written, code) => {
    const word = plan.spellsComma && raw.numerals?.has(code) ? written.replace(".", ",") : written;
    return isMissingText(word, plan, rules)
      ? -1
      : codeIn(known, (merges.size > 0 && merges.get(word)) || word);
  });
  const codes = raw.codes ?? new Int32Array(rowCount).fill(-1);
  if (known.size < recoded.length) recode(codes, recoded);
  return { codes, dictionary: [...known.keys()] };
}

function convertSifted(
  codes: Int32Array,
  counts: ArrayLike<number>,
  sifted: Sifted,
  plan: Plan,
  rules: ColumnRules,
): Part {
  const { kinds } = sifted;
  const gaps = sifted.others.filter((code) => isMissingText(sifted.word(code), plan, rules));
  const filled = gaps.reduce((left, code) => left - counts[code], sifted.filled);
  const count = kinds.length - gaps.length;
  let { word, prints, takeNews } = sifted;
  if (gaps.length > 0) {
    const recoded = new Int32Array(kinds.length);
    const kept = new Int32Array(count);
    prints = new Float64Array(count);
    for (const code of gaps) recoded[code] = -1;
    for (let code = 0, next = 0; code < kinds.length; code++) {
      if (recoded[code] < 0) continue;
      prints[next] = sifted.prints[code];
      kept[next] = code;
      recoded[code] = next++;
    }
    recode(codes, recoded);
    word = (code) => sifted.word(kept[code]);
    takeNews = () => {
      const news = sifted.takeNews();
      for (const print of new Set(gaps.map((code) => sifted.prints[code])))
        for (let at = -1; (at = news.indexOf(print, at + 1)) >= 0;) news[at] = NaN;
      return news;
    };
  }
  let dictionary: string[] | undefined;
  return {
    codes,
    sifted: { prints, takeNews, word, filled },
    get dictionary() {
      return (dictionary ??= Array.from({ length: count }, (_, code) => word(code)));
    },
  };
}

const isMissingText = (word: string, plan: Plan, rules: ColumnRules): boolean =>
  rules.isMissing(word) && !(plan.keepsNa && word === "NA");

function recode(codes: Int32Array, recoded: ArrayLike<number>): void {
  for (let row = 0; row < codes.length; row++)
    if (codes[row] >= 0) codes[row] = recoded[codes[row]];
}

export function columnOfPart(info: ColumnInfo, part: Part): Column {
  if (!(part instanceof Float64Array)) return { ...info, type: "text", ...part };
  return { ...info, type: info.type === "text" ? "number" : info.type, values: part };
}
