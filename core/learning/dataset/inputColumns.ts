import { notice, type Notice, ReckonError } from "../../base";
import { type Column, findColumn, isTotalsWord, refuseOpenOrder, type Table } from "../../data";
import type { TrainingSettings } from "../training/settings";

/** Fewer values than this say too little about what a column is. */
const LEAST_EVIDENCE = 10;
const NEARLY_ALL = 0.9;
const HALF = 0.5;
const IDENTIFIER_NAME = /(^|[\s_.-])(id|ID|Id)$|[a-z](Id|ID)$|^(index|Index)$/;
const THREE_WORDS = /\S\s+\S+\s+\S/;

export interface IgnoredColumn {
  name: string;
  /** Completes "It is ignored because". */
  reason: string;
}

/** The columns to learn from, and those left out without the user having asked. */
export function chooseInputs(
  table: Table,
  targets: readonly string[],
  { ignore = [], use = [] }: TrainingSettings,
): { columns: Column[]; ignored: IgnoredColumn[] } {
  for (const name of [...ignore, ...use]) findColumn(table, name);
  const excluded = new Set([...targets, ...ignore]);
  const kept = new Set(use);
  const candidates = table.columns.filter(
    ({ name, role }) => !excluded.has(name) && (role === "input" || kept.has(name)),
  );
  const reasons = candidates.map((column) => {
    if (!kept.has(column.name) || isEmpty(column)) return reasonToIgnore(column, candidates.length);
    return undefined;
  });
  const columns = candidates.filter((_, index) => reasons[index] === undefined);
  const ignored = candidates.flatMap(({ name }, index) => {
    const reason = reasons[index];
    return reason === undefined ? [] : [{ name, reason }];
  });
  columns.forEach(refuseStrayWords);
  if (columns.length > 0) return { columns, ignored };
  const notices = ignored.slice(0, 5).map(ignoredNotice);
  const usable = ignored
    .slice(0, 5)
    .filter(({ reason }) => reason !== EMPTY)
    .map(({ name }) => name);
  throw new ReckonError(
    ["No column is left to learn from.", ...notices.map(({ message }) => message)].join(" "),
    {
      code: "no-inputs",
      remedies:
        usable.length > 0 ? [{ text: "Keep what is ignored.", options: { use: usable } }] : [],
    },
  );
}

export function refuseStrayWords(column: Column): void {
  refuseOpenOrder(column);
  const { name, strayWords } = column;
  if (!strayWords?.length) return;
  const words = strayWords.slice(0, 5).map((word) => `"${word}"`);
  const totals = { text: "Leave out a last row of totals.", options: { skipTotals: true } };
  throw new ReckonError(`"${name}" holds numbers, but also ${words.join(", ")}.`, {
    code: "stray-words",
    remedies: [
      ...(strayWords.some(isTotalsWord) ? [totals] : []),
      { text: "Treat such words as missing.", options: { missing: [strayWords[0]] } },
      {
        text: "Or treat the column as categories.",
        options: { columns: [{ name, type: "text" }] },
      },
    ],
  });
}

export function ignoredNotice({ name, reason }: IgnoredColumn): Notice {
  const remedies =
    reason === EMPTY ? [] : [{ text: "You can choose to keep it.", options: { use: [name] } }];
  return notice("ignored-column", `"${name}" is ignored because ${reason}.`, { remedies });
}

const EMPTY = "it has no values";

function isEmpty(column: Column): boolean {
  if (column.type === "text") return column.codes.every((code) => code < 0);
  return column.values.every(Number.isNaN);
}

/** Why a column, one of so many `candidates`, says nothing about other rows. */
export function reasonToIgnore(column: Column, candidates: number): string | undefined {
  if (isEmpty(column)) return EMPTY;
  if (column.type === "date" || column.openOrders) return "it holds dates";
  if (column.type === "text") {
    if (column.strayWords?.length || column.declared) return undefined;
    const codes = column.codes.filter((code) => code >= 0);
    const { dictionary } = column;
    if (codes.length < LEAST_EVIDENCE || dictionary.length <= HALF * codes.length) return undefined;
    const distinctShare = distinctCount(codes) / codes.length;
    if (distinctShare > (IDENTIFIER_NAME.test(column.name) ? HALF : NEARLY_ALL))
      return "most of its values differ, as an identifier's do";
    const phrases = dictionary.filter((value) => THREE_WORDS.test(value));
    const isProse = distinctShare > HALF && phrases.length > HALF * dictionary.length;
    return isProse ? "it holds free text" : undefined;
  }
  const { values } = column;
  // A lone column that counts up is the x of a curve.
  if (column.type !== "integer" || values.length < LEAST_EVIDENCE || candidates === 1) return;
  if (countsRows(column)) return "it counts the rows";
  const isIdentifier = IDENTIFIER_NAME.test(column.name) && distinctCount(values) === values.length;
  return isIdentifier ? "its name and its distinct values mark it as an identifier" : undefined;
}

/** Whether nearly every value is one more than the value before it, and none repeats. */
export function countsRows(column: Column): boolean {
  if (column.type !== "integer" || column.values.length < LEAST_EVIDENCE) return false;
  const { values } = column;
  let steps = 0;
  for (let row = 1; row < values.length; row++) if (values[row] - values[row - 1] === 1) steps++;
  return steps >= NEARLY_ALL * (values.length - 1) && distinctCount(values) === values.length;
}

function distinctCount(values: Int32Array | Float64Array): number {
  const sorted = values.toSorted();
  let count = 0;
  for (let at = 0; at < sorted.length; at++) if (sorted[at] !== sorted[at - 1]) count++;
  return count;
}

/** The words of a column's name, in lower case: `customerID` has `customer` and `id`. */
export function wordsOf(name: string): string[] {
  const spaced = name.replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2").toLowerCase();
  return spaced.match(/\p{L}+/gu) ?? [];
}
