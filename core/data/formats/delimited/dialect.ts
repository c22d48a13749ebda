import { clamp, ReckonError } from "../../../base";
import { isQuantity } from "../../read/evidence";
import { textOf } from "../../read/text";
import { commonest, quantityColumns, SAMPLE_ROWS, type SampleRow } from "../grid/header";
import { sampleOf } from "../grid/rowFilter";
import { Tokenizer } from "./tokenizer";

/** Of separators that fit equally well the earlier wins, as it is less likely to be in a value. */
const CANDIDATES = ["\t", ";", "|", ","];
const MOST_SAMPLE_CELLS = 200_000;

/** The first bytes of a file. */
export interface Start {
  bytes: Uint8Array;
  isWhole: boolean;
  firstLine?: number;
  trustQuotes?: boolean;
}

/** The separator that Excel's `sep=;` line names. */
export function declaredDelimiter(bytes: Uint8Array): string | undefined {
  const text = textOf(bytes.subarray(0, 12));
  return /^"?sep=([\t -~])"?[,;]*[\r\n]/i.exec(text)?.[1];
}

/** Whether the bytes end inside a quoted value of the first row, by any separator. */
export function endsInFirstRow(bytes: Uint8Array): boolean {
  if (!bytes.subarray(0, bytes.indexOf(10)).includes(34)) return false;
  return CANDIDATES.some((delimiter) => {
    const tokens = new Tokenizer(delimiter);
    tokens.append(bytes);
    try {
      tokens.split(false);
      return tokens.count === 0;
    } catch {
      return false;
    }
  });
}

/** With `isLenient`, rows from a fault onwards are left out; otherwise it is thrown. */
export function sampleRows(start: Start, delimiter: string, isLenient = false): SampleRow[] {
  const sample = (enough: number): SampleRow[] => {
    const tokens = new Tokenizer(delimiter, textOf, start.trustQuotes);
    tokens.append(start.bytes);
    try {
      tokens.split(start.isWhole, 0, enough);
    } catch (error) {
      if (!isLenient || !(error instanceof ReckonError)) throw error;
    }
    const meanWidth = tokens.firstBound[tokens.count] / 2 / tokens.count;
    const most = clamp(MOST_SAMPLE_CELLS / meanWidth, 20, SAMPLE_ROWS);
    const rows = sampleOf(tokens, most, start.firstLine);
    return tokens.count === enough && rows.length < most ? sample(Infinity) : rows;
  };
  // In so few bytes, later rows cannot make the sample smaller.
  const mayStop = isLenient && start.bytes.length < MOST_SAMPLE_CELLS;
  return sample(mayStop ? SAMPLE_ROWS + 20 : Infinity);
}

/** The separator that splits the first rows most evenly. */
export function detectDelimiter(start: Start, extension: string): string {
  const samples = CANDIDATES.map((delimiter) => sampleRows(start, delimiter, true));
  const rowCount = Math.max(...samples.map((rows) => rows.length));
  const scores = samples.map((rows) => evenness(rows, rowCount));
  const best = Math.max(...scores);
  const lines = samples[0];
  const isOneValue = ({ cells }: SampleRow): boolean => cells.length === 1 && isQuantity(cells[0]);
  // One column of values such as 1,5 or Jan 5, 2020, under a name that has no separator in it.
  const hasOneName = samples.every((rows) => rows[0]?.cells.length === 1);
  if (hasOneName && lines.slice(1).filter(isOneValue).length > lines.length * 0.8 - 1) {
    return samples[3].some(({ cells }) => cells.length > 1) ? "\t" : ",";
  }
  if (best < 1 && !lines.every(isOneValue)) {
    const rows = sampleRows(start, " ", true);
    const score = evenness(rows, rowCount);
    const hasHeaderToMatch =
      rows[0]?.cells.length === commonest(rows.map(({ cells }) => cells.length));
    const isPlausible =
      quantityColumns(rows).length > 0
        ? score >= 0.6 && (hasHeaderToMatch || extension !== "csv") && best < 0.9
        : score === 1 && best === 0 && extension !== "csv" && extension !== "";
    if (score > best && isPlausible) return " ";
    const splitsNumbers = score === 1 && rows.slice(1).every(({ cells }) => cells.some(isQuantity));
    if (splitsNumbers && samples.every((sample) => sample[0]?.cells.length === 1)) return " ";
  }
  const winner = scores.indexOf(best);
  const splitsFirstRow = samples[winner][0]?.cells.length > 1;
  return best >= 0.4 || splitsFirstRow ? CANDIDATES[winner] : extension === "tsv" ? "\t" : ",";
}

/** 1 if all rows have one width, down to 0 if none is split. Torn quotes count against it. */
function evenness(rows: SampleRow[], rowCount: number): number {
  const isTorn = (cell: string): boolean => cell.startsWith('"') !== cell.endsWith('"');
  const split = rows.filter(({ cells }) => cells.length > 1);
  const width = commonest(split.map(({ cells }) => cells.length));
  const even = split.filter(({ cells }) => cells.length === width);
  const torn = split.filter(({ cells }) => cells.some(isTorn));
  // Line ends within quotes make further rows only for a separator that misses the quotes.
  const inner = even.flatMap(({ cells }) => cells.flatMap((cell) => cell.match(/\r\n?|\n/g) ?? []));
  const count = Math.max(rows.length, rowCount - inner.length);
  return (split.length + even.length - torn.length / 10) / (2 * count || 1);
}
