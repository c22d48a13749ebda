import { isQuantity } from "../../read/evidence";
import { isMissingWord } from "../../values/words";

export interface SampleRow {
  line: number;
  cells: string[];
  /** An empty row comes before it. */
  followsGap: boolean;
  /** The first value is in quotes, and some later one is not. */
  isFirstQuoted?: boolean;
}

export const SAMPLE_ROWS = 200;
/** Looking at more columns than this tells nothing new, and takes long. */
const MOST_COLUMNS_JUDGED = 300;
const ROWS_JUDGED = 40;

/** How many cells there are up to the last that is not empty. */
export function reachOf(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

/** The most frequent number; of equals, the largest. */
export function commonest(numbers: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

const filledIn = ({ cells }: SampleRow): number => cells.filter((cell) => cell !== "").length;

/** One text in a cell that spans the table. */
const isMergedTitle = ({ cells }: SampleRow): boolean =>
  cells.length > 2 &&
  cells[0].includes(" ") &&
  !isQuantity(cells[0]) &&
  cells.every((cell) => cell === cells[0]);

/** The later rows, which titles do not reach, without lone notes. */
function bodyOf(rows: SampleRow[]): SampleRow[] {
  const wide = rows.filter((row) => filledIn(row) > 1);
  const table = wide.length > 1 ? wide : rows;
  return table.slice(Math.floor(table.length / 2)).slice(-ROWS_JUDGED);
}

/** The columns that hold numbers or dates. */
export function quantityColumns(rows: SampleRow[]): number[] {
  const body = bodyOf(rows);
  const width = Math.min(MOST_COLUMNS_JUDGED, commonest(body.map(({ cells }) => cells.length)));
  return Array.from({ length: width }, (_, at) => at).filter((at) => {
    const known = body.map(({ cells }) => cells[at] ?? "").filter((cell) => !isMissingWord(cell));
    return known.filter(isQuantity).length > known.length * 0.6;
  });
}

/** The position of the table's first row, below any titles, comments and export details. */
export function findHeader(rows: SampleRow[], quantities: number[]): number {
  const body = bodyOf(rows);
  const filled = commonest(body.map(filledIn));
  const reach = commonest(body.map(({ cells }) => reachOf(cells)));
  const isTitle = (row: SampleRow, at: number): boolean => {
    const next = rows[at + 1] as SampleRow | undefined;
    if (!next) return false;
    if (/^```/.test(row.cells[0])) return true;
    const isAboveLoneName =
      reach === 1 && at === 0 && next.followsGap && !isQuantity(next.cells[0]);
    if (isAboveLoneName && quantities.length > 0) return true;
    const isComment = /^(#|\/\/|%)/.test(row.cells[0]);
    if (isComment && (reachOf(row.cells) !== reach || (reach === 1 && row.cells[0].includes(" "))))
      return true;
    if (isMergedTitle(row)) return true;
    if (reachOf(row.cells) >= reach) return false;
    return filledIn(row) === 1 || filledIn(row) <= filled / 2 || row.cells[0].endsWith(":");
  };
  let start = rows.findIndex((row, at) => !isTitle(row, at));
  const looksLikeHeader = (at: number): boolean =>
    isHeader(rows[at], rows.slice(at + 1), quantities);
  if (quantities.length === 0) {
    const gap = rows.findIndex((row, at) => at > start && row.followsGap);
    const isAboveGap =
      gap > 0 && rows.slice(start, gap).every(({ cells }) => reachOf(cells) < reach);
    return isAboveGap && gap - start <= ROWS_JUDGED / 4 ? gap : start;
  }
  // A short header right above the data is a fault to report, not a title to skip.
  const above = rows[start - 1] as SampleRow | undefined;
  const isShortHeader =
    above && !rows[start].followsGap && !/^(#|\/\/|%|```)|\s/.test(above.cells[0]);
  if (isShortHeader && (filledIn(above) > 1 || reach === 2) && !looksLikeHeader(start))
    return start - 1;
  const isWords = ({ cells }: SampleRow): boolean =>
    quantities.every((at) => !isMissingWord(cells[at] ?? "") && !isQuantity(cells[at]));
  for (let at = start + 1; at < Math.min(rows.length - 1, start + ROWS_JUDGED); at++) {
    const row = rows[at];
    const earlier = rows.slice(start, at);
    if (!isWords(row) || filledIn(row) < filled || row.cells.join() === rows[start].cells.join())
      continue;
    const distinct = (cells: string[]): number => new Set(cells.filter((cell) => cell !== "")).size;
    const isFuller = earlier.every(({ cells }) => distinct(cells) < distinct(row.cells));
    const followsDetails =
      row.followsGap && earlier.every(({ cells }) => reachOf(cells) <= 2) && !isWords(rows[start]);
    const followsLabels =
      row.followsGap &&
      earlier.every(({ cells }) => /:$|^(export|generat|creat|report|source)/i.test(cells[0]));
    // A logger begins with its model and serial number, above a row of names and one of units.
    const followsMake =
      at === start + 1 &&
      distinct(row.cells) === row.cells.length &&
      (rows[start].cells.length > row.cells.length || !isWords(rows[start])) &&
      quantities.length > 1 &&
      quantities.every((field) => !isQuantity(rows[at + 1].cells[field] ?? "")) &&
      quantities.some((field) => !isMissingWord(rows[at + 1].cells[field] ?? ""));
    if (isFuller || followsDetails || followsLabels || followsMake) start = at;
  }
  return start;
}

/** Whether `first` names the columns of `rest`. */
export function isHeader({ cells }: SampleRow, rest: SampleRow[], quantities: number[]): boolean {
  const over = quantities.filter((at) => !isMissingWord(cells[at] ?? ""));
  if (over.length === 0) {
    // Names do not come back as values, unless the whole header is repeated.
    const others = rest.filter((row) => row.cells.join() !== cells.join());
    const judged = cells.slice(0, MOST_COLUMNS_JUDGED);
    const recurring = judged.filter(
      (cell, at) => cell !== "" && others.some((row) => row.cells[at] === cell),
    );
    return recurring.length < 2 || recurring.length <= judged.length / 2;
  }
  if (over.some((at) => !isQuantity(cells[at]))) return true;
  return (
    rest.length > 0 &&
    areLabels(
      over.map((at) => cells[at]),
      rest.map((row) => over.map((at) => row.cells[at] ?? "")),
    )
  );
}

/** Years, dates or 0, 1, 2 … over columns that hold something else. */
function areLabels(cells: string[], below: string[][]): boolean {
  const isYear = (cell: string): boolean => /^(19|20)\d\d$/.test(cell);
  const isDate = (cell: string): boolean => /^\d+[-/]\w+[-/]\d+$/.test(cell);
  const standsOut = (test: (cell: string) => boolean): boolean =>
    cells.every(test) &&
    below.flat().filter(test).length < (cells.length > 1 ? below.flat().length / 2 : 1);
  const counts = cells.length >= 3 && cells.every((cell, at) => cell === String(at));
  return (
    standsOut(isYear) || standsOut(isDate) || (counts && standsOut((cell) => /^\d+$/.test(cell)))
  );
}
