import { isQuantity } from "../../read/evidence";
import { isMissingWord } from "../../values/words";

const MOST_LINES_JUDGED = 12;

/**
 * Whether `text`, whose first line has a quote that it does not close, is rows of `width` values:
 * each line has that many, with numbers and words in the same places.
 */
export function areRows(text: string, delimiter: string, width: number): boolean {
  const lines = text.split(/[\r\n]+/).filter((line) => line !== "");
  const judged =
    lines.length > MOST_LINES_JUDGED
      ? [...lines.slice(0, MOST_LINES_JUDGED), lines[lines.length - 1]]
      : lines;
  const rows: string[][] = [];
  for (const line of judged) {
    const cells = splitLine(line, delimiter);
    if (cells.length !== width || cells.every((cell) => /^"?$/.test(cell))) return false;
    rows.push(cells);
  }
  const isDitto = (cell: string): boolean => cell === '"';
  const marked = [rows[0], rows[rows.length - 1]];
  if (marked.every((cells) => cells.some(isDitto))) return true;
  const kinds = rows[0].map((_, at) => {
    const known = rows
      .map((cells) => cells[at])
      .filter((cell) => !isMissingWord(cell) && !isDitto(cell));
    return known.length < Math.min(2, rows.length - 1)
      ? []
      : [...new Set(known.map((cell) => isQuantity(cell.replaceAll('"', ""))))];
  });
  if (kinds.some(({ length }) => length > 1)) return false;
  const isLoneDitto = rows[0].some(isDitto) && !lines.slice(1).join().includes('"');
  // Among words alone, the lines of an address could pass for rows; but prose has a space after a comma.
  return (
    kinds.flat().includes(true) ||
    isLoneDitto ||
    (width > 2 && rows.length > 2 && !text.includes(`${delimiter} `))
  );
}

/** A quote counts only if it is closed at the end of a field on this line. */
function splitLine(line: string, delimiter: string): string[] {
  const pieces = line.split(delimiter).map((piece) => piece.trim());
  const cells: string[] = [];
  for (let at = 0; at < pieces.length; at++) {
    const opens = /^"[^"]+$/.test(pieces[at]);
    const end = opens ? pieces.findIndex((piece, later) => later > at && piece.endsWith('"')) : -1;
    cells.push(pieces.slice(at, Math.max(at, end) + 1).join(delimiter));
    at = Math.max(at, end);
  }
  return cells;
}
