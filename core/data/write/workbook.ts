/** A workbook for people to edit: several small sheets, with a coloured header that stays in view. */
import { zipSync } from "fflate";
import { columnLetters, HEAD, MAIN, textCell, workbookParts } from "./xlsx";

type Role = "label" | "input" | "output" | "note";

interface EditableSheet {
  name: string;
  rows: { line: number; cells: (string | number | null)[] }[];
  /** What each column holds. Without them, the sheet is lines of code. */
  roles?: Role[];
}

const ROLES: Role[] = ["label", "input", "output", "note"];
const HEADER_FILLS = ["E7E6E6", "DDEBF7", "E2EFDA", "F2F2F2"];
/** Positions in the list of styles. A header's follow, by its role. */
const STYLE = { text: 1, number: 2, code: 3, header: 4 };
const WIDTH = { least: 10, most: 50, code: 110 };

const font = (name: string, more = ""): string =>
  `<font>${more}<sz val="11"/><name val="${name}"/></font>`;
const edge = (side: string): string => `<${side} style="thin"><color rgb="FFD0D0D0"/></${side}>`;
/** The format Text keeps what is typed later from becoming a formula or a date. */
const format = (attributes: string, wraps = true): string =>
  `<xf xfId="0" ${attributes} applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1"><alignment horizontal="left" vertical="top" wrapText="${Number(wraps)}"/></xf>`;
const AS_TEXT = 'numFmtId="49" quotePrefix="1"';

const STYLES = `<styleSheet ${MAIN}>
<fonts>${font("Calibri")}${font("Calibri", "<b/>")}${font("Consolas")}</fonts>
<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill>${HEADER_FILLS.map((rgb) => `<fill><patternFill patternType="solid"><fgColor rgb="FF${rgb}"/></patternFill></fill>`).join("")}</fills>
<borders><border/><border>${["left", "right", "top", "bottom"].map(edge).join("")}</border></borders>
<cellStyleXfs><xf/></cellStyleXfs>
<cellXfs><xf xfId="0"/>${format(AS_TEXT)}${format('numFmtId="0"')}${format(`${AS_TEXT} fontId="2"`, false)}${HEADER_FILLS.map((_, at) => format(`${AS_TEXT} fontId="1" fillId="${at + 2}" borderId="1"`)).join("")}</cellXfs>
<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`;

const FROZEN =
  '<sheetViews><sheetView workbookViewId="0"><pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>';

export function writeWorkbook(sheets: EditableSheet[]): Uint8Array {
  const parts = Object.entries({
    ...workbookParts(sheets.map(({ name }) => name)),
    "xl/styles.xml": STYLES,
    ...Object.fromEntries(
      sheets.map((sheet, at) => [`xl/worksheets/sheet${at + 1}.xml`, sheetXml(sheet)]),
    ),
  });
  const encoder = new TextEncoder();
  return zipSync(
    Object.fromEntries(parts.map(([path, xml]) => [path, encoder.encode(HEAD + xml)])),
  );
}

function sheetXml({ rows, roles }: EditableSheet): string {
  const plain = roles ? STYLE.text : STYLE.code;
  const widthOf = (column: number): number =>
    rows.reduce(
      (most, { cells }) => {
        const length = cells.length > 1 ? String(cells[column] ?? "").length + 3 : 0;
        return Math.max(most, Math.min(length, WIDTH.most));
      },
      roles?.[column] === "note" ? 3 * WIDTH.least : WIDTH.least,
    );
  const columns = (roles?.map((_, at) => widthOf(at)) ?? [WIDTH.code]).map(
    (width, at) =>
      `<col min="${at + 1}" max="${at + 1}" width="${width}" customWidth="1" style="${plain}"/>`,
  );
  const lines = rows.map(({ line, cells }) => {
    const spelt = cells.map((cell, at) => {
      const start = `<c r="${columnLetters(at)}${line}"`;
      if (typeof cell === "number") return `${start} s="${STYLE.number}"><v>${cell}</v></c>`;
      const style = roles && line === 1 ? STYLE.header + ROLES.indexOf(roles[at]) : plain;
      return cell ? start + textCell(cell, style) : `${start} s="${style}"/>`;
    });
    return `<row r="${line}">${spelt.join("")}</row>`;
  });
  return `<worksheet ${MAIN}>${roles ? FROZEN : ""}<cols>${columns.join("")}</cols><sheetData>${lines.join("")}</sheetData><ignoredErrors><ignoredError sqref="A1:XFD1048576" numberStoredAsText="1"/></ignoredErrors></worksheet>`;
}
