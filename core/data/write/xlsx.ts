import { Zip, ZipDeflate } from "fflate";
import { ReckonError } from "../../base";
import { serialOfDate } from "../formats/xlsx/serialDates";
import { quoted } from "../values/words";
import { type Content, spellerOf, type Spelling } from "./content";

const MOST = { rows: 1_048_575, columns: 16_384, characters: 32_767 };
const PIECE_LENGTH = 1 << 16;
const SCHEMAS = "http://schemas.openxmlformats.org";
export const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`;
const LINKS = `${SCHEMAS}/officeDocument/2006/relationships`;
const TYPES = "application/vnd.openxmlformats";
export const HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
/** Positions in the list of styles below. */
const STYLE = { text: 1, day: 2, time: 3, header: 4 };

const links = (...targets: [type: string, target: string][]): string =>
  `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${targets
    .map(
      ([type, target], at) =>
        `<Relationship Id="rId${at + 1}" Type="${LINKS}/${type}" Target="${target}"/>`,
    )
    .join("")}</Relationships>`;

const partType = (part: string, type: string): string =>
  `<Override PartName="/xl/${part}.xml" ContentType="${TYPES}-officedocument.spreadsheetml.${type}+xml"/>`;

/** All parts of a workbook with these sheets, but the sheets themselves and the styles. */
export function workbookParts(names: string[]): Record<string, string> {
  const paths = names.map((_, at) => `worksheets/sheet${at + 1}`);
  const sheets = names.map((name, at) => {
    const spelt = name.replace(/[<&"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
    return `<sheet name="${spelt}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`;
  });
  return {
    "[Content_Types].xml": `<Types xmlns="${SCHEMAS}/package/2006/content-types">
<Default Extension="rels" ContentType="${TYPES}-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
${partType("workbook", "sheet.main")}${paths.map((path) => partType(path, "worksheet")).join("")}${partType("styles", "styles")}</Types>`,
    "_rels/.rels": links(["officeDocument", "xl/workbook.xml"]),
    "xl/_rels/workbook.xml.rels": links(
      ...paths.map((path): [string, string] => ["worksheet", `${path}.xml`]),
      ["styles", "styles.xml"],
    ),
    "xl/workbook.xml": `<workbook ${MAIN} xmlns:r="${LINKS}"><sheets>${sheets.join("")}</sheets></workbook>`,
  };
}

const FIXED_PARTS = {
  ...workbookParts(["Data"]),
  "xl/styles.xml": `<styleSheet ${MAIN}>
<numFmts><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd"/><numFmt numFmtId="165" formatCode="yyyy\\-mm\\-dd\\ hh:mm:ss"/></numFmts>
<fonts><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs>
<cellXfs><xf xfId="0"/><xf xfId="0" quotePrefix="1"/><xf xfId="0" numFmtId="164" applyNumberFormat="1"/>
<xf xfId="0" numFmtId="165" applyNumberFormat="1"/><xf xfId="0" fontId="1" applyFont="1"/></cellXfs>
<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`,
};

// A spelt cell is all that follows its reference.
const SPELLING: Spelling = {
  missing: "",
  text: (text) => textCell(text, STYLE.text),
  number: (digits) => `><v>${digits}</v></c>`,
  date(iso, milliseconds) {
    const serial = serialOfDate(milliseconds);
    // A workbook's own dates have no zone.
    if (serial === undefined || iso.endsWith("Z")) return textCell(iso, 0);
    return ` s="${iso.includes("T") ? STYLE.time : STYLE.day}"><v>${serial}</v></c>`;
  },
};

export async function* writeXlsx(content: Content): AsyncGenerator<Uint8Array> {
  const packed: Uint8Array[] = [];
  const zip = new Zip((error, piece) => {
    if (error) throw error;
    packed.push(piece);
  });
  const addPart = (path: string): ((text: string, isLast?: boolean) => void) => {
    const part = new ZipDeflate(path, { level: 1 });
    zip.add(part);
    return (text, isLast) => part.push(new TextEncoder().encode(text), isLast);
  };
  for (const [path, xml] of Object.entries(FIXED_PARTS)) addPart(path)(HEAD + xml, true);
  const write = addPart("xl/worksheets/sheet1.xml");
  for await (const piece of sheetXml(content)) {
    write(piece);
    yield* packed.splice(0);
  }
  write("", true);
  zip.end();
  yield* packed;
}

async function* sheetXml(content: Content): AsyncGenerator<string> {
  const { columns } = content;
  if (columns.length > MOST.columns)
    throw tooLarge(`${MOST.columns.toLocaleString("en-US")} columns`);
  const letters = columns.map((_, at) => columnLetters(at));
  const rowXml = (cells: string[], line: number): string =>
    `<row r="${line}">${cells.map((cell, at) => cell && `<c r="${letters[at]}${line}"${cell}`).join("")}</row>`;
  yield `${HEAD}<worksheet ${MAIN}><sheetFormatPr baseColWidth="18" defaultRowHeight="15"/><sheetData>`;
  yield rowXml(
    columns.map(({ name }) => textCell(name, STYLE.header)),
    1,
  );
  let [piece, written] = ["", 0];
  for await (const block of content.blocks()) {
    if (written + block.rowCount > MOST.rows)
      throw tooLarge(`${MOST.rows.toLocaleString("en-US")} rows below the header`);
    const spellers = block.columns.map((column) => spellerOf(column, SPELLING));
    for (let row = 0; row < block.rowCount; row++) {
      const cells = spellers.map((spell) => spell(row));
      // A row without cells would be skipped as empty.
      if (!cells.some(Boolean)) cells[0] = ' t="e"><v>#N/A</v></c>';
      piece += rowXml(cells, written++ + 2);
      if (piece.length < PIECE_LENGTH) continue;
      yield piece;
      piece = "";
    }
  }
  yield `${piece}</sheetData></worksheet>`;
}

export function textCell(text: string, style: number): string {
  if (text.length > MOST.characters)
    throw tooLarge(`32,767 characters in a cell, and ${quoted(text)} has more`);
  const escaped = text
    .replace(
      /_(?=x[\da-fA-F]{4})|[^\P{Cc}\t\n\r]|[\p{Cs}\ufffe\uffff]/gu,
      (sign) => `_x${sign.charCodeAt(0).toString(16).padStart(4, "0")}_`,
    )
    .replace(/[<>&\r]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return ` s="${style}" t="inlineStr"><is><t xml:space="preserve">${escaped}</t></is></c>`;
}

export function columnLetters(index: number): string {
  const last = String.fromCharCode(65 + (index % 26));
  return index < 26 ? last : columnLetters(Math.floor(index / 26) - 1) + last;
}

function tooLarge(limit: string): ReckonError {
  return new ReckonError(`A sheet holds at most ${limit}.`, { hint: "Write CSV instead." });
}
