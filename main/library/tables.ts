import { checkChoice, type Notice, withWarnings, type WithWarnings } from "../../core/base";
import { exportTables as exportSource } from "../../core/usecases";
import { readRulesFile } from "../files/readRulesFile";
import { checkedText } from "./arguments";

type Exported<Content> = WithWarnings<{ content: Content; notices: Notice[] }>;

const FORMATS = ["xlsx", "csv", "dmn"];

/** The source for `compileRules` of a file in any form: text, XML, DMN, a workbook or CSV. */
export function readRules(path: string): Promise<string> {
  return readRulesFile(checkedText(path, "A path"));
}

/** A ruleset's decision tables as a workbook, as CSV or as a DMN model. */
export function exportTables(source: string, format: "xlsx"): Exported<Uint8Array>;
export function exportTables(source: string, format: "csv" | "dmn"): Exported<string>;
export function exportTables(
  source: string,
  format: "xlsx" | "csv" | "dmn",
): Exported<string | Uint8Array> {
  checkChoice(format, FORMATS, "format");
  return withWarnings(exportSource(checkedText(source, "A ruleset"), format));
}
