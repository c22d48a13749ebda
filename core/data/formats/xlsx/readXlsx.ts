import { ReckonError } from "../../../base/errors";
import { notice } from "../../../base/notices";
import { suggestName } from "../../../base/suggest";
import { countOf } from "../../../base/words";
import { listLines } from "../../read/notices";
import type { ReadOptions } from "../../read/options";
import type { ReadNotice } from "../../read/result";
import type { ScanSettings } from "../../read/scan";
import { distinctNames, type Sheet } from "../../read/sheet";
import type { ByteSource } from "../../read/source";
import type { ValueRow } from "../../read/valueBlock";
import { quoted } from "../../values/words";
import { gridSheet } from "../grid/gridSheet";
import { SAMPLE_ROWS } from "../grid/header";
import { openZip } from "../zip";
import { Archive } from "./archive";
import { readCells } from "./cells";
import { readWorkbook, type Workbook } from "./workbook";

type Tab = Workbook["sheets"][number];

/** Looking further would slow the opening of a workbook with many sheets. */
const MOST_SHEETS_TRIED = 20;

export async function openXlsx(
  source: ByteSource,
  options: ReadOptions,
  settings: ScanSettings,
): Promise<Sheet> {
  const archive = new Archive(await openZip(source));
  const workbook = await readWorkbook(archive);
  const names = workbook.sheets.map(({ name }) => name);
  const chosen =
    options.sheet === undefined
      ? await firstTable(archive, workbook)
      : findSheet(workbook, options.sheet);
  const enoughRows = (settings.enoughRows ?? Infinity) + SAMPLE_ROWS + (options.firstLine ?? 0);
  const { rows, literal, numeric, uncalculated } = await readCells(archive, workbook, chosen.path, {
    ...settings,
    enoughRows,
  });
  if (rows.length === 0) {
    throw new ReckonError(`The sheet ${quoted(chosen.name)} is empty.`, {
      hint: suggestName("", names),
    });
  }
  const notices = [
    ...(options.sheet === undefined ? sheetNotice(workbook, chosen.name) : []),
    ...formulaNotice(uncalculated),
  ];
  const sheet = gridSheet(
    source.name,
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
  for (const at of literal) {
    if (!numeric.has(at) && sheet.fields[at])
      Object.assign(sheet.fields[at], { type: "text", isLiteral: true });
  }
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
    const { rows } = await readCells(archive, workbook, sheet.path, { enoughRows: SAMPLE_ROWS });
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
