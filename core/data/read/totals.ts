// Rows that sum up other rows. A label alone proves nothing, as there is a firm called Total: the
// figures must add up.
import type { Notice } from "../../base";
import { parseNumber } from "../values/numbers";
import { isTotalsWord, type Summary, summaryNamed } from "../values/words";
import type { Part } from "./convert";
import { mayBeName } from "./namesakes";
import type { ReadOptions } from "./options";
import type { Plan } from "./plan";
import { type RawColumn, wordAt } from "./sheet";
import { doubtNotice, leftOutNotice } from "./totalsNotices";

/** A label that is on more rows than this is a category. */
const MOST_LABELLED_CELLS = 1_000_000;
const MOST_UNLABELLED_ROWS = 1000;
/** Text that is mostly numbers is added up only while it has few enough words to parse quickly. */
const MOST_WORDS_PARSED = 5000;
const TELLING_ROWS = 500;
const MOST_GROUPS_TRIED = 50;

/** For each column, over some rows: the sum, how many numbers there are, and how many of them are not 0. */
type Tally = Float64Array;
const TALLIED = 3;

interface Label {
  field: number;
  word: string;
  kind: Summary | "none";
}

/** A number, any other value as text, or null if it is missing. */
type Cell = number | string | null;

interface Suspect {
  row: number;
  line: number;
  /** Absent for a last row with an ordinary label. */
  label?: Label;
  cells: Cell[];
  above: Cell[];
  /** Of all the rows before it. */
  before: Tally;
}

/** How well a row's figures agree with a group of rows. */
interface Agreement {
  hits: number;
  misses: number;
  /** The most numbers that one of the figures is made from, and the most digits that one has. */
  terms: number;
  digits: number;
  /** About how many digits would have had to agree by chance. */
  surprise: number;
  /** The figures merely go on as 1, 2, 3 does. */
  counts: boolean;
}

export interface Totals {
  /** The lines to leave out. */
  lines: ReadonlySet<number>;
  notices: Notice<ReadOptions>[];
}

/** Watches one pass over a sheet, and keeps only running sums and the rows that may be totals. */
export class TotalsFinder {
  private readonly tally: Tally;
  private readonly suspects: Suspect[] = [];
  private readonly room: Record<Label["kind"], number>;
  private readonly labels = new Map<number, Label>();
  private last: Suspect | undefined;
  private rowCount = 0;
  private hasJudgedLabels = false;

  /** `labelField` is the column in which a row of totals may simply have a gap. */
  constructor(
    private readonly names: readonly string[],
    private readonly labelField: number,
  ) {
    const fieldCount = names.length;
    this.tally = new Float64Array(TALLIED * fieldCount);
    const most = Math.min(50_000, MOST_LABELLED_CELLS / fieldCount);
    this.room = {
      sum: most,
      mean: most,
      statistic: 100,
      none: Math.min(most, MOST_UNLABELLED_ROWS),
    };
  }

  /** Call it for each column of a block, and then `add`. */
  noteLabels(field: number, raw: RawColumn): void {
    const { codes, counts, sifted } = raw;
    const kinds = new Map<number, Summary>();
    for (const code of sifted?.others ?? raw.words.keys()) {
      const kind = summaryNamed(wordAt(raw, code));
      if (kind) kinds.set(code, kind);
    }
    if (![...kinds.values()].some((kind) => this.room[kind] > 0)) return;
    const isLabel = new Uint8Array(counts.length + 1);
    for (const code of kinds.keys()) isLabel[code + 1] = 1;
    for (let row = 0; codes && row < codes.length; row++) {
      const code = codes[row];
      const kind = isLabel[code + 1] === 1 ? kinds.get(code) : undefined;
      if (kind && !this.labels.has(row) && this.room[kind]-- > 0)
        this.labels.set(row, { field, word: wordAt(raw, code), kind });
    }
  }

  add(parts: readonly Part[], plans: readonly Plan[], lines: ArrayLike<number>): void {
    const { labels, labelField: field } = this;
    const firsts = parts[field];
    const hasGaps =
      firsts instanceof Float64Array
        ? firsts.includes(NaN)
        : firsts.sifted?.filled !== lines.length;
    for (let row = 0; hasGaps && row < lines.length && this.room.none > 0; row++) {
      const isGap =
        firsts instanceof Float64Array ? Number.isNaN(firsts[row]) : firsts.codes[row] < 0;
      if (isGap && !labels.has(row) && this.room.none-- > 0)
        labels.set(row, { field, word: "", kind: "none" });
    }
    const figures = parts.map((part, at) => figuresOf(part, plans[at]));
    const cellsAt = (row: number): Cell[] =>
      parts.map((part, at) => cellOf(part, figures[at], row));
    let from = 0;
    for (const row of [...new Set(labels.keys()).add(lines.length - 1)].sort((a, b) => a - b)) {
      this.count(figures, from, row);
      from = row;
      const above = row > 0 ? cellsAt(row - 1) : (this.last?.cells ?? []);
      const label = labels.get(row);
      this.last = {
        row: this.rowCount + row,
        line: lines[row],
        label,
        cells: cellsAt(row),
        above,
        before: this.tally.slice(),
      };
      if (label) this.suspects.push(this.last);
    }
    this.count(figures, from, lines.length);
    this.rowCount += lines.length;
    labels.clear();
    if (!this.hasJudgedLabels && this.suspects.length >= TELLING_ROWS) this.dropCategories();
  }

  /** With `isInsistent`, a last row that looks like totals goes even if it is in doubt. */
  finish(isComplete: boolean, isInsistent: boolean): Totals {
    const { last, room } = this;
    const all = this.suspects.filter(({ label }) => room[label!.kind] > 0);
    if (isComplete && last && !all.includes(last)) all.push(last);
    const closing = isComplete ? startOfClosing(all, this.rowCount) : all.length;
    const closingRows = all.slice(closing);
    const leading = isComplete ? leadingTotals(all, this.tally) : [];
    const agreeing =
      leading.length > 0 ? new Map<Suspect, Agreement>() : trailingTotals(all, closing);
    const likely = convincing(all, agreeing, new Set(closingRows));
    const namesakes = (likely.length === 1 ? likely : []).filter((each) =>
      mayBeName(each.label!.word, [...this.names, ...each.above], agreeing.get(each)!.surprise),
    );
    const found = new Set([...leading, ...(namesakes.length > 0 ? [] : likely)]);
    const summary = closingRows.some((suspect) => found.has(suspect)) ? closingRows : [];
    summary.forEach((suspect, at) => isAside(suspect, summary[at + 1]) && found.add(suspect));
    const says = ({ label }: Suspect): boolean => label !== undefined && isTotalsWord(label.word);
    const isRepeat = (suspect: Suspect): boolean =>
      suspect.above.includes(suspect.label?.word ?? NaN);
    const doubtful = closingRows.filter(
      (suspect) =>
        !found.has(suspect) &&
        suspect.row > 0 &&
        (says(suspect) ? !isRepeat(suspect) : !suspect.label && agreeing.has(suspect)),
    );
    const open = [...strandedSubtotals(all, found, doubtful), ...doubtful, ...namesakes].sort(
      byLine,
    );
    const left = [...found, ...(isInsistent ? open : [])].sort(byLine);
    return {
      lines: new Set(left.map(({ line }) => line)),
      notices: [
        ...(left.length > 0 ? [leftOutNotice(left)] : []),
        ...(open.length > 0 && !isInsistent ? [doubtNotice(open, namesakes.length > 0)] : []),
      ],
    };
  }

  /** Stops following a kind of label that is common and seldom adds up. */
  private dropCategories(): void {
    this.hasJudgedLabels = true;
    const first = this.suspects.slice(0, TELLING_ROWS);
    const agreeing = trailingTotals(first, Infinity);
    for (const kind of ["sum", "mean"] as const) {
      const labelled = first.filter(({ label }) => label?.kind === kind);
      const hits = labelled.filter((suspect) => agreeing.has(suspect)).length;
      const mayLead = kind === "sum" && labelled[0]?.row === 0;
      if (!mayLead && labelled.length > TELLING_ROWS / 4 && hits < labelled.length / 2)
        this.room[kind] = 0;
    }
  }

  private count(figures: readonly (Float64Array | undefined)[], from: number, to: number): void {
    figures.forEach(
      (values, field) => values && addTo(this.tally, TALLIED * field, values, from, to),
    );
  }
}

function addTo(tally: Tally, at: number, values: Float64Array, from: number, to: number): void {
  let sum = 0;
  let gaps = 0;
  let zeros = 0;
  for (let row = from; row < to; row++) {
    const value = values[row];
    if (value !== value) gaps++;
    else sum += value;
    zeros += +(value === 0);
  }
  tally[at] += sum;
  tally[at + 1] += to - from - gaps;
  tally[at + 2] += to - from - gaps - zeros;
}

function figuresOf(part: Part, { type, isMostlyNumbers, decimal }: Plan): Float64Array | undefined {
  if (part instanceof Float64Array) return type === "number" ? part : undefined;
  if (!isMostlyNumbers || part.dictionary.length > MOST_WORDS_PARSED) return undefined;
  const numbers = part.dictionary.map((word) => parseNumber(word, decimal));
  const figures = new Float64Array(part.codes.length);
  part.codes.forEach((code, row) => (figures[row] = code < 0 ? NaN : numbers[code]));
  return figures;
}

function cellOf(part: Part, figures: Float64Array | undefined, row: number): Cell {
  if (figures && !Number.isNaN(figures[row])) return figures[row];
  if (part instanceof Float64Array) return Number.isNaN(part[row]) ? null : String(part[row]);
  const code = part.codes[row];
  return code < 0 ? null : (part.sifted?.word(code) ?? part.dictionary[code]);
}

const minus = (a: Tally, b: Tally): Tally => a.map((value, at) => value - b[at]);

function withRow(tally: Tally, { cells }: Suspect): Tally {
  const more = tally.slice();
  cells.forEach((cell, field) => {
    if (typeof cell !== "number") return;
    more[TALLIED * field] += cell;
    more[TALLIED * field + 1]++;
    if (cell !== 0) more[TALLIED * field + 2]++;
  });
  return more;
}

/** Where the run of labelled rows at the end begins, or else the last row. */
function startOfClosing(suspects: readonly Suspect[], rowCount: number): number {
  if (!suspects.at(-1)?.label) return Math.max(0, suspects.length - 1);
  return suspects.findLastIndex(({ row }, at) => row !== rowCount - suspects.length + at) + 1;
}

/** A closing row such as `Max`. Just above the total, it is more likely somebody's name. */
function isAside({ label }: Suspect, next: Suspect | undefined): boolean {
  return label?.kind === "statistic" && next?.label?.kind !== "sum";
}

/** The rows that agree with those above them, back to the start or to an earlier total. */
function trailingTotals(suspects: readonly Suspect[], closing: number): Map<Suspect, Agreement> {
  const agreeing = new Map<Suspect, Agreement>();
  let leftOut: Tally = new Float64Array(suspects[0]?.before.length);
  const starts = [leftOut];
  let failures = 0;
  suspects.forEach((suspect, at) => {
    const here = minus(suspect.before, leftOut);
    const depth = failures > MOST_GROUPS_TRIED + agreeing.size ? 1 : MOST_GROUPS_TRIED;
    const tried = Array.from(
      { length: Math.min(depth, starts.length - 1) },
      (_, back) => starts.length - 1 - back,
    );
    const start = [...tried, 0].find((index) => {
      const agreement = compare(suspect, minus(here, starts[index]));
      return addsUp(suspect, agreement, agreeing.size > 0) && agreeing.set(suspect, agreement);
    });
    if (start !== undefined || (at >= closing && isAside(suspect, suspects[at + 1]))) {
      leftOut = withRow(leftOut, suspect);
      if (start !== undefined) starts.splice(start + 1, Infinity, here);
    } else if (suspect.label?.kind === "sum") {
      failures++;
      starts.push(withRow(here, suspect)); // a total that is out of date still ends its group
    } else failures++;
  });
  return agreeing;
}

/** Totals that each stand above their rows, beginning with the first row. */
function leadingTotals(suspects: readonly Suspect[], whole: Tally): Suspect[] {
  const heads = suspects.filter(({ label }) => label?.kind === "sum");
  if (heads[0]?.row !== 0) return [];
  const agreements = heads.map((head, at) =>
    compare(head, minus(heads[at + 1]?.before ?? whole, withRow(head.before, head))),
  );
  const isPlain = ({ cells }: Suspect): boolean =>
    heads.length > 1 ||
    cells.filter((cell) => typeof cell === "string" && !isFiller(cell)).length === 0;
  const allAgree = agreements.every((each, at) => each.hits > each.misses && isPlain(heads[at]));
  return allAgree &&
    agreements.some(
      ({ terms, hits, digits }) => terms >= 2 && terms + hits + digits + heads.length > 6,
    )
    ? heads
    : [];
}

function compare({ cells, above, label }: Suspect, group: Tally): Agreement {
  const agreement = { hits: 0, misses: 0, terms: 0, digits: 0, surprise: 0, counts: true };
  cells.forEach((value, field) => {
    const count = group[TALLIED * field + 1];
    if (typeof value !== "number" || count === 0) return;
    const sum = group[TALLIED * field];
    const terms = group[TALLIED * field + 2];
    const [digits, exponent] = Math.abs(+value.toPrecision(12))
      .toExponential()
      .replace(".", "")
      .split("e");
    const unit = Math.min(1, 10 ** (+exponent - digits.length + 1));
    const noise = 1e-9 * Math.max(1, Math.abs(value));
    // Figures that were rounded one by one add up only nearly.
    const rounding =
      label?.kind === "sum" ? Math.min(unit * Math.sqrt(count), Math.abs(value) / 1000) : 0;
    const isSum = Math.abs(sum - value) <= rounding + noise;
    const offMean = Math.abs(sum / count - value);
    const isMean = offMean <= (unit < 1 || Math.abs(value) >= 10 ? unit / 2 : 0) + noise;
    if (!isSum && !isMean) agreement.misses++;
    if (!(label?.kind === "mean" ? isMean : isSum) || value === 0) return;
    agreement.hits++;
    agreement.terms = Math.max(agreement.terms, terms);
    agreement.digits = Math.max(agreement.digits, digits.length);
    // An average lies among the values, and so shares their first digits.
    const length = Math.max(digits.length, +exponent + 1);
    agreement.surprise += label?.kind === "mean" ? Math.min(length - 1, 2) : length;
    agreement.counts &&= terms === 2 && Math.abs(2 * value - 3 * Number(above[field])) <= noise;
  });
  return agreement;
}

/** What a row of totals has where the others have words: a dash, or `All`. */
const isFiller = (text: string): boolean =>
  !/[\p{L}\d]/u.test(text) || summaryNamed(text) !== undefined;

function addsUp(
  { label, cells, above }: Suspect,
  { hits, misses, terms, digits, counts }: Agreement,
  hasPrecedent: boolean,
): boolean {
  if (hits === 0 || label?.kind === "statistic") return false;
  const ownWords = cells.filter(
    (cell, at) => typeof cell === "string" && cell !== above[at] && !isFiller(cell),
  ).length;
  const isCertain = terms >= 2 && hits + terms + digits >= 7;
  if (!label) return isCertain && hits >= 2 && terms >= 3 && misses === 0;
  if (label.kind === "none")
    return (
      ownWords === 0 &&
      !counts &&
      (terms >= 3
        ? hits > misses || (hits === misses && isCertain)
        : (terms === 2 || hasPrecedent) && misses === 0 && hits + digits > 2)
    );
  // Unlike a sum, an average lies among the values, and so agrees by chance more often.
  if (label.kind === "mean" && misses > 0 && digits < 3) return false;
  // A share or a price in a row of totals is no sum.
  return isCertain
    ? ownWords === 0 || misses === 0
    : ownWords === 0 && (hits > misses || (hits === misses && terms >= 3));
}

/** Those that agree by more than chance. Where `Average` is a grade, now and then one does. */
function convincing(
  suspects: readonly Suspect[],
  agreeing: ReadonlyMap<Suspect, Agreement>,
  closing: ReadonlySet<Suspect>,
): Suspect[] {
  const keyOf = ({ label }: Suspect): string => `${label?.field} ${label?.kind}`;
  const balance = new Map<string, number>();
  for (const suspect of suspects)
    balance.set(
      keyOf(suspect),
      (balance.get(keyOf(suspect)) ?? 0) + (agreeing.has(suspect) ? 1 : -1),
    );
  const likely = [...agreeing].filter(([suspect, { terms, hits, digits }]) => {
    if (!suspect.label) return false;
    const lead = balance.get(keyOf(suspect))!;
    if (suspect.label.kind === "mean" && lead <= 0 && hits + digits < 4) return false;
    return (
      lead > 0 || ((lead === 0 || closing.has(suspect)) && terms >= 2 && terms + hits + digits >= 5)
    );
  });
  const isSure = ([suspect, { terms, hits, digits }]: (typeof likely)[number]): boolean =>
    closing.has(suspect) || likely.length > 1
      ? terms >= 2 || hits >= 2
      : terms >= 2 && hits + digits >= 4;
  return likely.some(isSure) ? likely.map(([suspect]) => suspect) : [];
}

const byLine = (a: Suspect, b: Suspect): number => a.line - b.line;

/** Rows made like subtotals that remain in a table with totals, as when one is out of date. */
function strandedSubtotals(
  suspects: readonly Suspect[],
  found: ReadonlySet<Suspect>,
  doubtful: readonly Suspect[],
): Suspect[] {
  const known = new Set([...found, ...doubtful]);
  const sums = suspects.filter(({ label }) => label?.kind === "sum");
  const knownCount = sums.filter((suspect) => known.has(suspect)).length;
  const hasGap = ({ cells, above }: Suspect): boolean =>
    cells.some((cell, at) => cell === null && typeof above[at] === "string");
  return sums.filter((suspect) => !known.has(suspect) && knownCount >= (hasGap(suspect) ? 1 : 3));
}
