/** Cells as people type them, turned into the notation of tables. */
import { isAny, itemsOf, readInputCell } from "../../language/tables/cells";
import { textOf } from "./layout";
import type { SheetCell } from "./sheet";

export type Kind = "Decimal" | "Boolean" | "Date" | "String";

/** What a sheet's typed numbers show of its decimal mark. */
export interface Habit {
  comma: boolean;
  point: boolean;
}

const LONGEST = 2000;
const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[-+]?\d+| ?%)?`;
const DATE = String.raw`\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d+)?)?)?`;
const IS = { Decimal: new RegExp(`^${NUMBER}$`, "i"), Date: new RegExp(`^${DATE}$`) };
const END = `(${DATE}|${NUMBER})`;
const SPAN = new RegExp(
  `^(?:from |between )?${END}(?: ?[-–—] ?| to | and | ?… ?|\\.{3})${END}$`,
  "i",
);
const BOUNDS = new RegExp(`^>(=?) ?${END} ?(?:and|&|&&) ?<(=?) ?${END}$`, "i");
const OR_MORE = new RegExp(`^${END} ?\\+$`);
/** A comma that cannot part two values, as it stands in a bound, or follows a lone 0. */
const IN_BOUND =
  /^(?:[<>=!]+[^,]*\d,\d+[^,]*|[^,]*\d,\d+[^,]*(?:\.\.|[-–—]).*|.*(?:\.\.|\d ?[-–—]) ?[^,\])]*\d,\d.*|[^,]*\d,\d+ ?%|-?0,\d\d+|-?\d+,0\d*)$/;
const [BY_COMMA, BY_POINT, BY_SPACE] = [",", ".", " '’"].map(
  (mark) => new RegExp(String.raw`(?<!\d[.,]?)[1-9]\d{0,2}(?:[${mark}]\d{3})+(?!\d)`, "g"),
);

/** The signs that keyboards and autocorrection vary. */
function plain(text: string): string {
  return text
    .replace(/\s+/g, " ")
    .replace(/≤|=</g, "<=")
    .replace(/≥|=>/g, ">=")
    .replace(/−|(?<![\d%] ?)[–—](?=\d)/g, "-")
    .replace(/ ?[€$£¥₹] ?/g, (sign) => (sign.length > 2 ? " " : ""))
    .trim();
}

const withoutGroups = (text: string, pattern: RegExp): string =>
  text.replace(pattern, (number) => number.replace(/\D/g, ""));

export function habitOf(cells: [cell: SheetCell, isOutput: boolean][], delimiter?: string): Habit {
  const habit = { comma: false, point: false };
  for (const [cell, isOutput] of cells) {
    const text = typeof cell === "string" && cell.length <= LONGEST ? plain(cell) : "";
    if (/[\p{L}"]/u.test(text.replace(/\b(?:not|to|and)\b/g, "")) || /\d\.\d+\.\d{4}/.test(text))
      continue;
    const isBound = isOutput ? /^[^,]*\d,\d[^,]*$/.test(text) : IN_BOUND.test(text);
    habit.comma ||= isBound && /\d,(?!\d{3}(?!\d))\d|(?<!\d)0,\d/.test(text);
    habit.point ||= /\d\.(?!\d{3}(?!\d))\d|(?<!\d)0\.\d/.test(text);
  }
  habit.comma ||= delimiter === ";" && !habit.point;
  return habit;
}

function withPoints(text: string, isOutput: boolean, { comma, point }: Habit): string {
  const spaced = withoutGroups(text, BY_SPACE);
  const isOne = isOutput || IN_BOUND.test(spaced);
  if (/\d,\d{3}\.\d/.test(spaced) || (isOne && /\d,\d{3},\d{3}/.test(spaced)))
    return withoutGroups(spaced, BY_COMMA);
  if (comma && (isOne || !point) && !/\d,\d+,\d/.test(spaced)) {
    // Beside decimal points, 1,500 is in doubt, and the checker will say so.
    if (point && spaced.match(BY_COMMA)) return spaced;
    const isGrouped = !point || /\d\.\d{3},\d/.test(spaced);
    return (isGrouped ? withoutGroups(spaced, BY_POINT) : spaced).replace(/(?<=\d),(?=\d)/g, ".");
  }
  return isOne && (point || /,000(?!\d)/.test(spaced)) ? withoutGroups(spaced, BY_COMMA) : spaced;
}

/** The values in a cell, without its signs. */
function operandsOf(text: string, isOutput: boolean): string[] {
  if (isOutput) return [text];
  const { tests = [] } = readInputCell({ text, from: 0, to: 0 }, false) ?? {};
  return tests.flatMap((test) =>
    test.kind === "range" ? [test.low.text, test.high.text] : test.value.text,
  );
}

/** A cell of nothing but numbers or dates, in the notation of tables. Undefined for any other. */
function figureOf(
  cell: SheetCell,
  kind: "Decimal" | "Date",
  isOutput: boolean,
  habit: Habit,
): string | undefined {
  let text = textOf(cell);
  if (typeof cell === "number") return kind === "Decimal" ? text : undefined;
  if (text.length > LONGEST) return undefined;
  text = plain(text);
  if (kind === "Decimal") {
    if (/\d{4}-\d\d-\d\d|\d\.\d\d?\.\d{4}/.test(text)) return undefined;
    text = withPoints(text, isOutput, habit);
  } else
    text = text.replace(
      /\b(\d\d?)\.(\d\d?)\.(\d{4})\b/g,
      (_, day: string, month: string, year: string) =>
        `${year}-${month.padStart(2, "0")}-${day.padStart(2, "0")}`,
    );
  if (!isOutput && !IS[kind].test(text))
    text = text
      .replace(/ ?; ?| or /gi, ", ")
      .replace(/^not /i, "not ")
      .replace(SPAN, "[$1..$2]")
      .replace(OR_MORE, ">= $1")
      .replace(
        BOUNDS,
        (_, from: string, low: string, to: string, high: string) =>
          `${from ? "[" : "("}${low}..${high}${to ? "]" : ")"}`,
      );
  const operands = operandsOf(text, isOutput).filter((each) => each !== "null");
  return operands.length > 0 && operands.every((each) => IS[kind].test(each)) ? text : undefined;
}

const isBlank = (cell: SheetCell): boolean => /^(?:[-–—−]|(?:not )?null|)$/.test(textOf(cell));

/** A cell of a column of that kind. What is not recognised stays, for the checker to judge. */
export function tidied(
  cell: SheetCell,
  kind: Kind | undefined,
  isOutput: boolean,
  habit: Habit,
): string {
  const text = textOf(cell);
  if (/^[–—−]$/.test(text)) return "-";
  if (!kind || kind === "String" || isAny(text)) return text.replace(/^[“„](.*)[”“]$/, '"$1"');
  if (!isOutput && /^(?:\*|any)$/i.test(text)) return "-";
  if (kind === "Boolean") return text;
  const figure = figureOf(cell, kind, isOutput, habit);
  const spelt = text.replaceAll("≤", "<=").replaceAll("≥", ">=");
  return figure === undefined || figure === spelt ? text : figure;
}

export interface Sample {
  cell: SheetCell;
  isOutput: boolean;
  habit: Habit;
  /** It is arithmetic on the columns' names. */
  isFormula: boolean;
}

/** The type of a name, from all the cells under it. */
export function kindOf(all: Sample[]): Kind {
  const samples = all.filter(({ cell }) => !isBlank(cell) && !/^(?:\*|any)$/i.test(textOf(cell)));
  if (samples.length === 0) return "String";
  const texts = samples.map(({ cell }) => textOf(cell).replace(/^(?:not|=|!=) ?/, ""));
  const isAsked = samples.some(({ isOutput }) => !isOutput);
  const isTruth = (text: string): boolean =>
    itemsOf({ text, from: 0, to: 0 }).every((item) => /^(?:true|false|yes|no)$/i.test(item.text));
  // An answer of yes or no that nothing tests stays as it was typed.
  if (texts.every(isTruth) && (isAsked || texts.some((text) => /^[tf]/i.test(text))))
    return "Boolean";
  if (texts.some((text) => /^"|^0\d+$/.test(text))) return "String";
  for (const kind of ["Date", "Decimal"] as const) {
    const figures = samples.map(({ cell, isOutput, habit, isFormula }) =>
      kind === "Decimal" && isFormula ? "0" : figureOf(cell, kind, isOutput, habit),
    );
    const count = figures.filter((figure) => figure !== undefined).length;
    // One slip among figures is an error in its cell, and does not make text of the column.
    const isCompared = figures.some((figure) => /^[<>[(\]]/.test(figure ?? ""));
    if (count === samples.length || isCompared || (!isAsked && count > samples.length / 2))
      return kind;
  }
  return "String";
}
