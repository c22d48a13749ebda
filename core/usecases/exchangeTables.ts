/** Decision tables to and from spreadsheets and DMN. */
import { notice, type Notice, placed, ReckonError } from "../base";
import { type ByteSource, writeWorkbook } from "../data";
import {
  checkRuleset,
  csvOfSheet,
  loadRuleset,
  sheetsOfRules,
  sourceOfSheets,
  holdsRules,
  textOfRules,
  isRest,
  REST_SHEET,
  sheetsIn,
  withTablesOf,
  writeDmn,
} from "../rules";

export type TableFormat = "xlsx" | "csv" | "dmn";

/** A workbook's decision tables, as the source of a ruleset. Undefined if it has none. */
export async function readRuleSheets(workbook: ByteSource): Promise<string | undefined> {
  const { readGrids } = await import("../data/formats/xlsx/readGrids");
  const sheets = await readGrids(workbook, holdsRules);
  return sheets.length > 0 ? sourceOfSheets(sheets) : undefined;
}

/** A workbook holds the whole ruleset, even one with errors. The other formats hold only tables. */
export function exportTables(
  source: string,
  format: TableFormat,
  { file, engines }: { file?: string; engines?: string[] } = {},
): { content: string | Uint8Array; notices: Notice[] } {
  const text = textOfRules(source, file);
  const names = checkRuleset(text).ruleset.blocks.flatMap(({ table, name }) => (table ? name : []));
  if (names.length === 0) throw new ReckonError("The ruleset has no decision table.", { file });
  try {
    if (format === "dmn") {
      const { text, notices } = writeDmn(loadRuleset(source, { file, engines }));
      return { content: text, notices };
    }
    const sheets = sheetsOfRules(text);
    if (format === "xlsx") return { content: writeWorkbook(sheets), notices: [] };
    if (names.length > 1) {
      const message = `CSV holds one table, and the ruleset has ${names.join(", ")}.`;
      throw new ReckonError(message, { hint: "Export it as xlsx." });
    }
    const message = "CSV holds only the table: its types will be inferred from the cells.";
    return { content: csvOfSheet(sheets[0]), notices: [notice("left-out", message)] };
  } catch (error) {
    throw placed(error, { file });
  }
}

/** A ruleset in any form as the text to keep. Text stays as it is, errors and all. */
export function importRules(source: string, file: string): { text: string; exportedFrom?: string } {
  const sheets = sheetsIn(source);
  if (!sheets && !/^\s*</.test(source)) return { text: source };
  const text = textOfRules(source, file);
  return { text, exportedFrom: sheets?.some(isRest) ? checkRuleset(text).ruleset.name : undefined };
}

export interface TakenBack {
  /** The ruleset with the workbook's tables, and all else as it is. */
  tables: string;
  /** In the cells of those tables. */
  errors: Notice[];
  /** The ruleset as the workbook holds it, if more than its tables differs. */
  whole?: string;
}

/** What a ruleset becomes with a workbook or a CSV file that was changed. */
export function takeBack(text: string, workbook: string, file: string): TakenBack {
  const sheets = sheetsIn(workbook);
  if (!sheets) throw new ReckonError("This is not a workbook or a CSV file.", { file });
  const { text: tables, errors } = withTablesOf(text, sheets, file);
  const whole = sheets.some(isRest) ? textOfRules(workbook, file) : tables;
  return {
    tables,
    errors: errors.filter(({ place }) => !place.cell?.startsWith(`${REST_SHEET}!`)),
    whole: whole === tables ? undefined : whole,
  };
}
