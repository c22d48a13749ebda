import { countOf, notice, ReckonError, suggestName } from "../../../base";
import { listLines, MOST_LINES_SHOWN } from "../../read/notices";
import type { ReadOptions } from "../../read/options";
import type { ReadNotice } from "../../read/result";
import type { ScanSettings } from "../../read/scan";
import { distinctNames, type Sheet } from "../../read/sheet";
import type { ByteSource } from "../../read/source";
import type { ValueRow } from "../../read/valueBlock";
import { quoted } from "../../values/words";
import { gridSheet } from "../grid/gridSheet";
import { SAMPLE_ROWS } from "../grid/header";
import { Archive } from "./archive";
import { Cells } from "./cells";
import { readWorkbook, type Workbook } from "./workbook";

type Tab = Workbook["sheets"][number];

/** Looking further would slow the opening of a workbook with many sheets. */
const MOST_SHEETS_TRIED = 20;

/** `files` are those of the zip file that a workbook is. */
export async function openXlsx(
  file: string,
  files: ByteSource[],
  options: ReadOptions,
  settings: ScanSettings,
): Promise<Sheet> {
  const archive = new Archive(files);
  const workbook = await readWorkbook(archive);
  const names = workbook.sheets.map(({ name }) => name);
  const chosen =
    options.sheet === undefined
      ? await firstTable(archive, workbook)
      : findSheet(workbook, options.sheet);
  const enoughRows = (settings.enoughRows ?? Infinity) + SAMPLE_ROWS + (options.firstLine ?? 0);
  const cells = await Cells.read(archive, workbook, chosen.path, {
    ...settings,
    enoughRows,
  });
  const { rows } = cells;
  if (rows.length === 0) {
    throw new ReckonError(`The sheet ${quoted(chosen.name)} is empty.`, {
      hint: suggestName("", names),
    });
  }
  const notices = [
    ...(options.sheet === undefined ? sheetNotice(workbook, chosen.name) : []),
    ...formulaNotice(cells.uncalculated),
  ];
  const sheet = gridSheet(
    file,
    rows,
    options,
    { format: "xlsx", sheet: chosen.name, sheets: names },
    notices,
  );
  // A name that was wrapped to fit its cell could not be typed in a flag or a rule.
  const unwrapped = sheet.fields.map(({ name }) =>
    name
      .split(/[\r\n]+/)
      .map((part) => part.trim())
      .join(" "),
  );
  distinctNames(unwrapped).forEach((name, at) => (sheet.fields[at].name = name));
  sheet.fields.forEach((field, at) => {
    if (cells.isLiteral(at)) Object.assign(field, { type: "text", isLiteral: true });
  });
  const hidden = sheet.fields.filter((_, at) => cells.isHidden(at)).map(({ name }) => name);
  notices.push(...hiddenNotices(cells.hiddenLines, hidden));
  return sheet;
}

function findSheet({ sheets }: Workbook, wanted: string): Tab {
  const sheet = sheets.find(({ name }) => name === wanted) ?? sheets[Number(wanted) - 1];
  if (sheet) return sheet;
  const hint = suggestName(
    wanted,
    sheets.map(({ name }) => name),
  );
  throw new ReckonError(`There is no sheet ${quoted(wanted)}.`, { hint });
}

/** The first visible sheet that holds more than a few lone notes. */
async function firstTable(archive: Archive, workbook: Workbook): Promise<Tab> {
  const visible = workbook.sheets.filter(({ isHidden }) => !isHidden).slice(0, MOST_SHEETS_TRIED);
  let fallback: Tab | undefined;
  for (const sheet of visible.length > 1 ? visible : []) {
    const { rows } = await Cells.read(archive, workbook, sheet.path, { enoughRows: SAMPLE_ROWS });
    const isData = ({ cells }: ValueRow): boolean =>
      cells.filter((cell) => cell !== null).length > 1 ||
      cells.some((cell) => typeof cell === "number");
    if (rows.length >= SAMPLE_ROWS || rows.filter(isData).length > 1) return sheet;
    if (rows.length > 0) fallback ??= sheet;
  }
  return fallback ?? visible[0] ?? workbook.sheets[0];
}

const MOST_SHEETS_OFFERED = 4;

function sheetNotice({ sheets }: Workbook, used: string): ReadNotice[] {
  const others = sheets
    .filter(({ name, isHidden }) => name !== used && !isHidden)
    .map(({ name }) => name);
  if (others.length === 0) return [];
  const remedies = others
    .slice(0, MOST_SHEETS_OFFERED)
    .map((sheet) => ({ text: `Read ${quoted(sheet)}.`, options: { sheet } }));
  const message = `The sheet ${quoted(used)} was read; the workbook has ${countOf(others.length, "other")}.`;
  return [notice("sheets", message, { remedies })];
}

function formulaNotice(lines: number[]): ReadNotice[] {
  if (lines.length === 0) return [];
  const message = `${countOf(lines.length, "formula")} without a saved result read as missing${listLines(lines, lines.length)}. Open the workbook in a spreadsheet and save it.`;
  return [notice("unsaved-formulas", message, { line: lines[0] })];
}

function hiddenNotices(lines: number[], names: string[]): ReadNotice[] {
  const were = (count: number, noun: string): string =>
    `${countOf(count, noun)} ${count === 1 ? "was" : "were"} read with the others`;
  const shown = names.slice(0, MOST_LINES_SHOWN).map(quoted).join(", ");
  const ofRows = `${were(lines.length, "hidden row")}${listLines(lines, lines.length)}.`;
  const ofColumns = `${were(names.length, "hidden column")}: ${shown}${names.length > MOST_LINES_SHOWN ? ", …" : ""}.`;
  return [
    ...(lines.length > 0 ? [notice("hidden-rows", ofRows, { line: lines[0] })] : []),
    ...(names.length > 0 ? [notice("hidden-columns", ofColumns)] : []),
  ];
}
