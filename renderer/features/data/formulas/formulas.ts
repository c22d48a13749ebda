import { defineAsyncComponent } from "vue";
import type { ColumnInfo } from "../../../../core/data";
import { type Formula, isCall, isColumn, partsOf } from "../../../../core/formula";
import { printFormula, quoteName } from "../../../../core/rules";
import { holdsNumbers } from "../words";

/** It brings the code editor, which a table does not otherwise need. */
export const FormulaDialog = defineAsyncComponent(() => import("./FormulaDialog.vue"));

/** The text of a column's formula, if it has one. */
export function formulaOf({ preparation }: ColumnInfo): string | undefined {
  return preparation?.derived && printFormula(preparation.derived.formula);
}

const JOINTS = new Map([
  ["add", "plus"],
  ["subtract", "minus"],
  ["multiply", "times"],
  ["divide", "per"],
]);

/** `debt_per_income`, `departure_hour`. */
export const nameFor = (formula: Formula | undefined): string =>
  formula === undefined ? "formula" : wordsFor(formula).replace(/\s+/g, "_");

function wordsFor(formula: Formula): string {
  const first = partsOf(formula).find(isColumn)?.column;
  if (!isCall(formula)) return first ?? "formula";
  const { op, args } = formula;
  const words = args.map((arg) => (isColumn(arg) ? arg.column : typeof arg === "number" && arg));
  if (JOINTS.has(op) && !words.includes(false)) return words.join(`_${JOINTS.get(op)}_`);
  const isNamed = printFormula(formula).startsWith(`${op}(`);
  return [first, isNamed ? op : "formula"].filter(Boolean).join("_");
}

/** Formulas over these very columns, by preference about one of them, each with what it gives. */
export function examplesFor(
  columns: readonly ColumnInfo[],
  about?: ColumnInfo,
): [string, string][] {
  const ranked = [...(about ? [about] : []), ...columns.filter(({ name }) => name !== about?.name)];
  const namesOf = (fits: (column: ColumnInfo) => boolean): (string | undefined)[] =>
    ranked.filter(fits).map(({ name }) => quoteName(name));
  const [number, other] = namesOf(holdsNumbers);
  const [date] = namesOf(({ type }) => type === "date");
  const [text] = namesOf(({ type }) => type === "text");
  const order = `${text ? `, by = ${text}` : ""}${date ? `, time = ${date}` : ""}`;
  const examples: (false | undefined | "" | [string, string])[] = [
    number && [`${number} / ${other ?? 100}`, "A ratio"],
    number && [`${number} < 25 ? "low" : "high"`, "A band"],
    date && [`weekday(${date})`, "1 for Monday; also hour and month"],
    text && [`toLowerCase(trim(${text}))`, "Tidier text"],
    number && [`delta(${number}${order})`, "The change since the row before"],
    number && [`rollingMean(${number}, 7${order})`, "The mean of the last 7 rows"],
  ];
  return examples.filter((example) => Array.isArray(example));
}
