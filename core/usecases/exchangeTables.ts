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
  sheetsIn,
  withTablesOf,
  writeDmn,
} from "../rules";

export const TABLE_FORMATS = ["xlsx", "csv", "dmn"] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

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

/**
 * What a ruleset becomes with a workbook that was changed: with only its `tables`, or with the
 * `whole` of it, if it has the rest of a ruleset and that differs.
 */
export function takeBack(
  text: string,
  workbook: string,
  file: string,
): { tables: string; whole?: string } {
  const sheets = sheetsIn(workbook) ?? [];
  const tables = withTablesOf(text, sheets, file);
  const whole = sheets.some(isRest) ? textOfRules(workbook, file) : tables;
  return whole === tables ? { tables } : { tables, whole };
}
