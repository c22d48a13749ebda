import { ReckonError } from "../../base/errors";
import { openDelimited } from "../formats/delimited/delimitedSheet";
import { LIMITS, pastLimit } from "./limits";
import type { Format, ReadOptions } from "./options";
import { inFile, type ScanSettings } from "./scan";
import type { Sheet } from "./sheet";
import { type ByteSource, extensionOf, readStart } from "./source";
import { TextSource } from "./text";

const START_BYTES = 1 << 16;
const JSON_EXTENSIONS = ["json", "jsonl", "ndjson"];
const UNREADABLE: [start: RegExp, what: string][] = [
  [/^\xd0\xcf.\xe0/, "an old (.xls) or password-protected workbook"],
  [/^%PDF-/, "a PDF document"],
  [/^PAR1\p{Cc}{2}/u, "a Parquet file"],
  [/^SQLite format 3/, "a database or a project"],
  [/^(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)/i, "a web page or XML"],
];

/** Recognises a file's format by its content, and finds its columns. Readers load on demand. */
export async function openSheet(
  source: ByteSource,
  options: ReadOptions,
  settings: ScanSettings = {},
): Promise<Sheet> {
  try {
    const start = await readStart(source, START_BYTES);
    if (options.format === "xlsx" || (!options.format && isZip(start))) {
      const { openXlsx } = await import("../formats/xlsx/readXlsx");
      const bytes = await readStart(source, LIMITS.workbookBytes + 1);
      if (bytes.length > LIMITS.workbookBytes)
        throw pastLimit("workbookBytes", "for a workbook", "Export the sheet as CSV.");
      return openXlsx(source.name, bytes, options, settings);
    }
    refuseUnreadable(start);
    const text = new TextSource(source, start, options.encoding);
    switch (options.format ?? (await formatOf(text))) {
      case "json":
        return await (await import("../formats/json/readJson")).openJson(text, options, settings);
      case "arff":
        return await (await import("../formats/arff/readArff")).openArff(text);
      case "dfn":
        return await openPair(text, options);
      default:
        return await openDelimited(text, options);
    }
  } catch (error) {
    throw inFile(error, source.name);
  }
}

const isZip = (start: Uint8Array): boolean =>
  start[0] === 0x50 && start[1] === 0x4b && start[2] < 9;

function refuseUnreadable(start: Uint8Array): void {
  const text = String.fromCharCode(...start.subarray(0, 100));
  const what = UNREADABLE.find(([pattern]) => pattern.test(text))?.[1];
  if (what)
    throw new ReckonError(`This is ${what}, which Reckon does not read as data.`, {
      hint: "Save the table as CSV or xlsx.",
    });
}

async function formatOf(text: TextSource): Promise<Format> {
  const extension = extensionOf(text.source.name);
  if (extension === "dfn" || (extension === "dat" && (await text.source.companion?.("dfn"))))
    return "dfn";
  const start = new TextDecoder().decode(
    (await readStart(text, START_BYTES)).subarray(0, START_BYTES),
  );
  if (start.trim() === "" && start.length < START_BYTES) return "delimited"; // which says that it is empty
  const first = start.split(/[\r\n]+/).find((line) => !/^\s*(%|$)/.test(line)) ?? "";
  if (extension === "arff" || /^\s*@(relation|attribute)\s/i.test(first)) return "arff";
  return JSON_EXTENSIONS.includes(extension) || /^\s*(\[\s*)?\{\s*"|^\s*\[\s*\[/.test(start)
    ? "json"
    : "delimited";
}

async function openPair(opened: TextSource, options: ReadOptions): Promise<Sheet> {
  const isDefinition = extensionOf(opened.source.name) === "dfn";
  const wanted = isDefinition ? "dat" : "dfn";
  const source = await opened.source.companion?.(wanted);
  if (!source) {
    throw new ReckonError(`There is no .${wanted} file of the same name beside it.`, {
      hint: "A .dfn file describes the rows of a .dat file; keep the two together.",
    });
  }
  const other = new TextSource(source, await readStart(source, START_BYTES), options.encoding);
  const { openDfn } = await import("../formats/dfn");
  return isDefinition ? openDfn(opened, other, options) : openDfn(other, opened, options);
}
