import { fileName, type Notice, placed, ReckonError } from "../../core/base";
import { sheetsIn, sourceOfSheets } from "../../core/rules";
import { readText } from "./readText";

export const isWorkbook = (path: string): boolean => /\.xls[xm]$/i.test(path);

/** The source of a ruleset in any of its forms: text, XML, DMN, a workbook or CSV. */
export async function readRulesFile(path: string, notices: Notice[] = []): Promise<string> {
  if (/\.[ct]sv$/i.test(path)) return readCsv(path, notices);
  if (!isWorkbook(path)) return readText(path, notices);
  const source = await readWorkbook(path);
  if (source !== undefined) return source;
  throw new ReckonError("This is not a ruleset: no sheet holds a decision table.", {
    file: path,
    code: "not-rules",
    hint: "A table's header has the names of its inputs, and then those of its outputs after ->.",
  });
}

/** What is no table is left for the parser to refuse. */
async function readCsv(path: string, notices: Notice[]): Promise<string> {
  const text = await readText(path, notices);
  const sheets = sheetsIn(text, fileName(path).replace(/\.\w+$/, ""));
  return sheets ? sourceOfSheets(sheets) : text;
}

async function readWorkbook(path: string): Promise<string | undefined> {
  const { fileSource } = await import("./fileSource");
  const { readRuleSheets } = await import("../../core/usecases/exchangeTables");
  return readRuleSheets(await fileSource(path)).catch((error: unknown) => {
    throw placed(error, { file: path });
  });
}
