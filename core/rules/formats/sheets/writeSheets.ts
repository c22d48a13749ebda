/** A ruleset as sheets: one for each decision table, and one for the rest of its text. */
import { checkSyntax } from "../../language/check/check";
import { parseRuleset } from "../../language/parse/parse";
import { printTable } from "../../language/print/tables";
import { applyEdits } from "../../language/problem";
import {
  type DecisionTable,
  outputHeading,
  type PlacedTable,
  tablesIn,
} from "../../language/tables/table";
import { isNumeric } from "../../language/types";
import { DISABLED, NOTES } from "./layout";
import { REST_SHEET, type Sheet, type SheetCell } from "./sheet";

/** A sheet, and how it should look. */
interface StyledSheet extends Sheet {
  /** What each column holds. Missing where the sheet is plain text. */
  roles?: ("label" | "input" | "output" | "note")[];
}

const LONGEST_NAME = 31;

export function sheetsOfRules(text: string): StyledSheet[] {
  const parsed = parseRuleset(text);
  const placed = tablesIn(parsed.syntax);
  const checked = checkSyntax({ text, parsed }, {}).ruleset.blocks.flatMap(
    ({ table }) => table ?? [],
  );
  const names = sheetNames(placed);
  const sheets = placed.map(({ table }, at) => {
    const { inputs = [], outputs = [] } = checked.at(at) ?? {};
    const types = [...inputs, ...outputs].map(({ type }) =>
      type.kind === "list" ? type.element : type,
    );
    return sheetOfTable(table, names[at], types.map(isNumeric));
  });
  return [...sheets, restSheet(text, placed, names)];
}

/** Spreadsheets limit the length and the signs of a name, and ignore its case. */
export function sheetNames(placed: readonly PlacedTable[]): string[] {
  const taken = new Set([REST_SHEET.toLowerCase(), "history"]);
  return placed.map(({ table }) => {
    const stem = table.name
      .replace(/[\\/?*:[\]|"`'\s\p{Cc}]+/gu, " ")
      .slice(0, LONGEST_NAME)
      .trim();
    let name = stem || "Table";
    for (let copy = 2; taken.has(name.toLowerCase()); copy++)
      name = `${stem.slice(0, LONGEST_NAME - 5)} ${copy}`.trim();
    taken.add(name.toLowerCase());
    return name;
  });
}

/** The text with `table pricing { | sheet pricing | }` for each table that has a sheet. */
export function restSheet(
  text: string,
  placed: readonly PlacedTable[],
  names: readonly (string | undefined)[],
): Sheet {
  const edits = placed.flatMap(({ table, from, to }, at) => {
    if (names[at] === undefined) return [];
    const stub = {
      ...table,
      inputs: [`sheet ${names[at]}`],
      outputs: [],
      rows: [],
      closing: undefined,
    };
    const insert = printTable(stub, marginAt(text, from));
    // The sheet has the hit policy, but the grammar needs one after parameters.
    return {
      from,
      to,
      insert: table.parameters ? insert : insert.replace(` ${table.policy} {\n`, " {\n"),
    };
  });
  const lines = applyEdits(text, edits)
    .trimEnd()
    .split(/\r\n?|\n/);
  return { name: REST_SHEET, rows: lines.map((line, at) => ({ line: at + 1, cells: [line] })) };
}

export function marginAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset) + 1, offset))![0];
}

function sheetOfTable(table: DecisionTable, name: string, areNumbers: boolean[]): StyledSheet {
  const { policy, inputs, outputs, rows, closing = [] } = table;
  const off = rows.some(({ disabled }) => disabled) ? [DISABLED] : [];
  const spelt = (text: string, column: number): SheetCell => {
    if (!areNumbers[column]) return text;
    if (String(Number(text)) === text && /^-?[\d.]{1,15}$/.test(text)) return Number(text);
    // Without the space, `1,5` might come back as one number.
    return /["`]/.test(text) ? text : text.replace(/(?<=\d),(?=\d)/g, ", ");
  };
  const header = [policy, ...inputs, ...outputs.map(outputHeading), NOTES, ...off];
  const lines = rows.flatMap(({ label, cells, note, disabled, spaced, before = [] }) => [
    ...(spaced ? [[]] : []),
    ...before.map((comment) => [comment]),
    [
      label ?? "",
      ...(cells.some(Boolean) ? cells.map(spelt) : cells.map(() => "-")),
      note ?? "",
      ...off.map(() => (disabled ? "yes" : "")),
    ],
  ]);
  return {
    name,
    rows: [header, ...lines, ...closing.map((comment) => [comment])].map((cells, at) => ({
      line: at + 1,
      cells,
    })),
    roles: [
      "label",
      ...inputs.map(() => "input" as const),
      ...outputs.map(() => "output" as const),
      ...[NOTES, ...off].map(() => "note" as const),
    ],
  };
}
