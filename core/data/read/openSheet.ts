import { placed, ReckonError } from "../../base";
import { DATA_EXTENSIONS, type Format, FORMATS, formatWithExtension } from "../formats/catalog";
import { openDelimited } from "../formats/delimited/delimitedSheet";
import type { ReadOptions } from "./options";
import type { ScanSettings } from "./scan";
import type { Sheet } from "./sheet";
import { type ByteSource, extensionOf, readStart, START_BYTES } from "./source";
import { textOf, TextSource } from "./text";

/** A file that is being opened. */
interface Opening {
  source: ByteSource;
  text: TextSource;
  options: ReadOptions;
  settings: ScanSettings;
  isInZip: boolean;
}

/** All but the commonest load on demand, which keeps a command's start short. */
const READERS: Record<Format, (file: Opening) => Promise<Sheet>> = {
  delimited: ({ text, options }) => openDelimited(text, options),
  xlsx: openZipped,
  json: async ({ text, options, settings }) =>
    (await import("../formats/json/readJson")).openJson(text, options, settings),
  parquet: async ({ source }) =>
    (await import("../formats/columnar/readParquet")).openParquet(source),
  arrow: async ({ source }) => (await import("../formats/columnar/readArrow")).openArrow(source),
  arff: async ({ text }) => (await import("../formats/arff/readArff")).openArff(text),
  dfn: async ({ text, options }) => (await import("../formats/dfn")).openDfn(text, options),
};

const SIGNATURES: [start: RegExp, format: Format][] = [
  [/^PK\p{Cc}{2}/u, "xlsx"],
  [/^PAR1[^\P{Cc}\t\r\n]/u, "parquet"],
  [/^ARROW1\0|^\xff{4}/, "arrow"],
];

const SAVE_AS =
  "Open it in Excel or LibreOffice, choose File > Save As, and save it as .xlsx or CSV without a password.";
const UNREADABLE: [start: RegExp, what: string, hint?: string][] = [
  [/^\xd0\xcf.\xe0/, "an old (.xls) or password-protected workbook", SAVE_AS],
  [/^%PDF-/, "a PDF document"],
  [/^FEA1\0/, "a Feather file of version 1"],
  [/^SQLite format 3/, "a database or a project"],
  [/^(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)/i, "a web page or XML"],
];

/** Recognises a file's format, and finds its columns. */
export async function openSheet(
  source: ByteSource,
  options: ReadOptions,
  settings: ScanSettings = {},
  isInZip = false,
): Promise<Sheet> {
  try {
    const start = String.fromCharCode(...(await readStart(source, 100)).subarray(0, 100));
    refuseUnreadable(start);
    const text = new TextSource(source, options.encoding);
    const file = { source, text, options, settings, isInZip };
    const [, signed] = SIGNATURES.find(([pattern]) => pattern.test(start)) ?? [];
    if (signed) return await READERS[signed](file);
    const head = textOf((await readStart(text, START_BYTES)).subarray(0, START_BYTES));
    refuseBinary(head);
    return await READERS[options.format ?? (await formatOf(source, head))](file);
  } catch (error) {
    throw placed(error, { file: source.name });
  }
}

/** A workbook, or else the one table that a zip file holds. */
async function openZipped({ source, options, settings, isInZip }: Opening): Promise<Sheet> {
  const { openZip, tableAmong } = await import("../formats/zip");
  const files = await openZip(source);
  if (files.some(({ name }) => /^\W*(_rels\/\.rels|xl\/workbook\.xml)$/i.test(name))) {
    const { openXlsx } = await import("../formats/xlsx/readXlsx");
    return openXlsx(source.name, files, options, settings);
  }
  if (files.some(({ name }) => name === "META-INF/manifest.xml"))
    throw notData("an OpenDocument file (.ods)", SAVE_AS);
  if (isInZip) throw notData("a zip file within another", "Unpack it first.");
  const table = tableAmong(files, source.name);
  const sheet = await openSheet(table.source, options, settings, true);
  return {
    ...sheet,
    blocks(notices, ...rest) {
      notices.add(...table.notices);
      return sheet.blocks(notices, ...rest);
    },
  };
}

function refuseUnreadable(start: string): void {
  const [, what, hint] = UNREADABLE.find(([pattern]) => pattern.test(start)) ?? [];
  if (what) throw notData(what, hint);
}

function notData(what: string, hint = "Save the table as CSV or xlsx."): ReckonError {
  return new ReckonError(`This is ${what}, which Reckon does not read as data.`, { hint });
}

function refuseBinary(head: string): void {
  const sample = head.slice(0, 8000);
  const controls = [...sample].filter(
    (sign) => sign < "\t" || (sign > "\r" && sign < "\x1a"),
  ).length;
  if (controls <= Math.max(2, sample.length / 25)) return;
  throw new ReckonError("This is a binary file, not a table.", {
    hint: `Reckon reads ${DATA_EXTENSIONS.map((extension) => `.${extension}`).join(", ")}.`,
  });
}

/** By its extension where that can be trusted, and otherwise by its content. */
async function formatOf(source: ByteSource, head: string): Promise<Format> {
  const extension = extensionOf(source.name);
  const named = formatWithExtension(extension) ?? "delimited";
  // Text is often saved as .xlsx, and a .dat file without a definition may hold anything.
  const isDoubtful =
    FORMATS[named].isBinary || (extension === "dat" && !(await source.companion?.("dfn")));
  if (!isDoubtful && named !== "delimited" && named !== "json") return named;
  if (head.trim() === "" && head.length < START_BYTES) return "delimited"; // which says that it is empty
  const first = head.split(/[\r\n]+/).find((line) => !/^\s*(%|$)/.test(line)) ?? "";
  if (/^\s*@(relation|attribute)\s/i.test(first)) return "arff";
  return named === "json" || /^\s*(\[\s*)?\{\s*"|^\s*\[\s*\[/.test(head) ? "json" : "delimited";
}
