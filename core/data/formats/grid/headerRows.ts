// Headers of several rows: groups above the names, units and descriptions below them, and a name
// too few.
import { isQuantity } from "../../read/evidence";
import { parseNumber } from "../../values/numbers";
import { foldSpelling, isMissingWord, nameTest, namesKey, namesMeasure } from "../../values/words";
import { reachOf, type SampleRow } from "./header";

const MOST_TIERS = 4;
const MOST_ROWS_BELOW = 5;

/**
 * The first and last of the rows that make up the names, as years do with the measures under each.
 * One of them is `start`.
 */
export function findTiers(
  rows: SampleRow[],
  start: number,
  quantities: number[],
): [first: number, last: number] {
  let [first, last] = [start, start];
  const cellsOf = (from: number, to: number): string[][] =>
    rows.slice(from, to + 1).map(({ cells }) => cells);
  for (let next = start + 1; next < Math.min(rows.length - 1, start + MOST_TIERS); next++) {
    if (rows[next].followsGap || !holdsNames(rows[next], rows.slice(next + 1), quantities)) break;
    if (
      !groups(rows[next - 1].cells, rows[next].cells) &&
      !namesIndex(cellsOf(first, last), rows[next].cells)
    )
      break;
    // A middle row may need the one below it before its names differ.
    const joined = joinTiers(cellsOf(first, next));
    if (distinct(joined) <= distinct(joinTiers(cellsOf(first, last)))) break;
    last = next;
  }
  for (; first > 0 && last - first < MOST_TIERS && !rows[first].followsGap; first--) {
    const [upper, lower] = cellsOf(first - 1, first);
    if (!groups(upper, lower)) break;
    const gains =
      distinct(joinTiers(cellsOf(first - 1, last))) > distinct(joinTiers(cellsOf(first, last)));
    if (!gains && !upper.some((cell, at) => cell !== "" && cell === lower[at])) break;
  }
  return [first, last];
}

/** One name for each column. A group's name reaches over the empty cells after it. */
export function joinTiers(tiers: readonly string[][]): string[] {
  const width = Math.max(...tiers.map(({ length }) => length));
  const filled = tiers.map((cells, tier) => {
    let group = "";
    return Array.from({ length: width }, (_, at) => {
      const own = (cells[at] ?? "").trim().replace(/^Unnamed: \d+_level_\d$/, "");
      const beginsGroup = tiers
        .slice(0, tier)
        .some((above) => (above[at] ?? "") !== "" && above[at] !== above[at - 1]);
      const hasMember = tiers.slice(tier + 1).some((below) => (below[at] ?? "") !== "");
      return (group = own !== "" || beginsGroup || !hasMember ? own : group);
    });
  });
  return filled[0].map((_, at) =>
    [...new Set(filled.map((names) => names[at]))].filter(Boolean).join(" "),
  );
}

const distinct = (names: readonly string[]): number =>
  new Set(names.filter((name) => name !== "")).size;

/** Whether a cell of `upper` spans several names of `lower`, and is no title or detail of the export. */
function groups(upper: string[], lower: string[]): boolean {
  if (/:$|^#/.test(upper[0]) || (upper[0] !== "" && distinct(upper) === 1)) return false;
  if (upper.length < reachOf(lower) && distinct(lower) === lower.filter(Boolean).length)
    return false;
  return upper.some((cell, at) => {
    if (cell === "" || !lower[at] || lower[at] === cell) return false;
    let next = at + 1;
    while (!upper[next] && lower[next] === "") next++;
    return Boolean(lower[next]) && (!upper[next] || upper[next] === cell);
  });
}

/** pandas puts the names of the first columns in a row of their own, below the others. */
function namesIndex(tiers: string[][], cells: string[]): boolean {
  const reach = reachOf(cells);
  return (
    tiers.length > 1 &&
    reach < cells.length &&
    tiers.every((above) => reachOf(above.slice(0, reach)) === 0)
  );
}

/**
 * The same where the corner is not empty: below a row such as `Ticker`, where the first column's
 * dates or numbers make it stand out, or as the one row without values below a pivot's groups.
 */
export function isNameOfIndex(
  top: string[],
  [row, ...rest]: SampleRow[],
  quantities: number[],
): boolean {
  const isBare = ({ cells }: SampleRow): boolean => cells.length > 1 && reachOf(cells) === 1;
  if (rest.length === 0 || !isBare(row) || isQuantity(row.cells[0]) || isMissingWord(row.cells[0]))
    return false;
  const isPivot = top.lastIndexOf("") === 0 && quantities.length > 0 && !rest.some(isBare);
  return isPivot || quantities.includes(0);
}

/** Words or years over the numbers; in a table of text, names that do not come back as values. */
function holdsNames({ cells }: SampleRow, below: SampleRow[], quantities: number[]): boolean {
  const isLabel = (cell: string): boolean => !isQuantity(cell) || /^(?:19|20)\d\d$/.test(cell);
  const recurs = (cell: string, at: number): boolean =>
    cell !== "" && below.some((row) => row.cells[at] === cell);
  if (quantities.length === 0)
    return cells[0] === "" && below.every((row) => row.cells[0] !== "") && !cells.some(recurs);
  const years = quantities.filter((at) => isQuantity(cells[at] ?? ""));
  return (
    quantities.every((at) => isLabel(cells[at] ?? "")) &&
    !years.some((at) => below.slice(-5).every((row) => isLabel(row.cells[at] ?? "")))
  );
}

/** How many of the rows below the names describe the columns: units, questions, types or tags. */
export function countDescriptions(
  names: string[],
  rows: SampleRow[],
  quantities: number[],
): number {
  const candidates = rows.slice(0, Math.min(MOST_ROWS_BELOW, rows.length - 1));
  const end = candidates.findIndex(({ cells }) =>
    quantities.some((at) => isQuantity(cells[at] ?? "")),
  );
  const above = end < 0 ? candidates : candidates.slice(0, end);
  const body = rows.slice(above.length);
  let count = 0;
  above.forEach(({ cells }, at) => {
    const follows = count === at;
    const isCommented =
      names[0].startsWith("#") && cells[0].startsWith("#") && cells.length === names.length;
    if (isTagged(cells, rows.at(-1)!.cells) && at <= count + 1) count = at + 1;
    else if (follows && (isCommented || isRuling(cells) || areUnits(cells, quantities, at > 0)))
      count++;
    else if (follows && areDescriptions(cells, names, body, quantities)) count++;
  });
  return count;
}

const isBracketed = (cell: string): boolean => /^[([].*[)\]]$/.test(cell);
const TYPE =
  /^(?:u?int(?:eger|\d+)?|float\d*|double|real|num(?:ber|eric)|decimal|str(?:ing)?|text|(?:var)?char(?:acter)?(?:\(\d+\))?|bool(?:ean)?|date(?:time)?|time(?:stamp)?|continuous|discrete|\d+[sdn])$/i;

const UNIT =
  /^(?:%|°\w?|deg\w*|[kmcµ]?(?:g|m|s|l|V|A|W|Wh|Hz|Pa)(?:\/\w+)?|hPa|ppm|\p{Sc}|EUR|USD|GBP)$/u;

function isRuling(cells: string[]): boolean {
  const ruling = cells.length > 1 ? /^(:?-+:?)?$/ : /^:?-{3,}:?$/;
  return cells.every((cell) => ruling.test(cell)) && cells.some((cell) => cell !== "");
}

/** Every cell is a type's name, a hash tag or JSON, and those of the data are not. */
function isTagged(cells: string[], data: string[]): boolean {
  const fits = (row: string[], shape: RegExp): boolean =>
    row.filter(Boolean).length > 1 && row.every((cell) => cell === "" || shape.test(cell));
  return [TYPE, /^#[a-z][\w+ ]+$/, /^\{".*\}$/].some(
    (shape) => fits(cells, shape) && !data.some((cell) => shape.test(cell)),
  );
}

/** Words over the columns of numbers, and over the others nothing or something in brackets. */
function areUnits(cells: string[], quantities: number[], followsUnits: boolean): boolean {
  const over = new Set(quantities);
  const hasBlank = cells.some((cell, at) => cell === "" && (!over.has(at) || at === 0));
  const units = cells.filter((cell, at) => over.has(at) && !isMissingWord(cell) && cell !== "-");
  const isApart = (cell: string, at: number): boolean =>
    over.has(at) ||
    cell === "" ||
    cell === "-" ||
    isBracketed(cell) ||
    (followsUnits && cells[0] === "");
  if (
    units.length > 1 &&
    units.length === quantities.length &&
    units.every((cell) => UNIT.test(cell))
  )
    return true;
  return (
    (new Set(units).size >= 2 || units.some(isBracketed) || (units.length > 0 && hasBlank)) &&
    !units.some((cell) => /^[<>#]|^[\d.]+\s*[^\d/]/.test(cell)) &&
    cells.every(isApart)
  );
}

/** A second name for each column, such as a survey's questions. No row of data has words everywhere. */
function areDescriptions(
  cells: string[],
  names: string[],
  body: SampleRow[],
  quantities: number[],
): boolean {
  const words = quantities.map((at) => cells[at] ?? "");
  if (
    words.some((word) => isMissingWord(word) || /^[<>#]/.test(word)) ||
    distinct(cells) < cells.length * 0.8
  )
    return false;
  if (cells.some((cell, at) => cell !== "" && body.some((row) => row.cells[at] === cell)))
    return false;
  if (cells.join() === names.join() || cells.length < 2) return false;
  const echoes = cells.filter(
    (cell, at) => cell !== "" && foldSpelling(cell) === foldSpelling(names[at] ?? ""),
  ).length;
  const questions = cells.filter(
    (cell, at) => /\s.*\?$/.test(cell) && !body.some((row) => row.cells[at]?.endsWith("?")),
  ).length;
  if (words.length === 0) return echoes + questions > cells.length / 2;
  return (
    distinct(words) >= 4 ||
    echoes + questions > 0 ||
    (distinct(words) >= 2 &&
      words.every((word) => word.includes(" ")) &&
      cells[0].includes(" ") &&
      quantities.includes(0))
  );
}

/** Whether nearly all rows have one value more than the header has names. */
export function lacksOneName(names: string[], rows: SampleRow[]): boolean {
  const longer = rows.filter(({ cells }) => cells.length === names.length + 1);
  return (
    longer.length >= Math.max(2, rows.length * 0.9) &&
    longer.some(({ cells }) => cells[names.length] !== "")
  );
}

const isNumber = (cell: string): boolean =>
  !Number.isNaN(parseNumber(cell)) || !Number.isNaN(parseNumber(cell, ","));
const namesDate = nameTest("date|datetime|timestamp|datum|fecha");
const namesText = nameTest("name|title|label|city|country|symbol|ticker|category");

/** Whether the name that is lacking is the first, as R leaves out that of its row names. */
export function beginsWithRowNames(names: string[], rows: SampleRow[]): boolean {
  const columnAt = (at: number): string[] =>
    rows.map(({ cells }) => cells[at] ?? "").filter((cell) => !isMissingWord(cell));
  const firsts = columnAt(0);
  if (new Set(firsts).size < rows.length) return false;
  const areWhole = firsts.every((cell) => /^\d+$/.test(cell));
  if (areWhole && rows.every(({ isFirstQuoted }) => isFirstQuoted)) return true;
  const suits = (name: string, cells: string[]): boolean => {
    const areNumbers = cells.every(isNumber);
    if (namesKey(name))
      return (
        new Set(cells).size === cells.length && !cells.some((cell) => /^-?\d*[.,]\d+$/.test(cell))
      );
    if (namesDate(name)) return !areNumbers && cells.every(isQuantity);
    return namesMeasure(name) ? areNumbers : namesText(name) && !cells.some(isQuantity);
  };
  const [inPlace, shifted] = [0, 1].map(
    (shift) => names.slice(0, 100).filter((name, at) => suits(name, columnAt(at + shift))).length,
  );
  if (inPlace !== shifted) return shifted > inPlace;
  if (namesKey(names[0]) && suits(names[0], firsts)) return false;
  const counts = firsts.every((cell, at) => +cell === +firsts[0] + at) && +firsts[0] <= 1;
  return areWhole ? counts : !firsts.every(isNumber);
}
