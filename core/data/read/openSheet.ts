import { placed, ReckonError } from "../../base/errors";
import { DATA_EXTENSIONS, type Format, formatWithExtension } from "../formats/catalog";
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
}

/** All but the commonest load on demand, which keeps a command's start short. */
const READERS: Record<Format, (file: Opening) => Promise<Sheet>> = {
  delimited: ({ text, options }) => openDelimited(text, options),
  xlsx: async ({ source, options, settings }) =>
    (await import("../formats/xlsx/readXlsx")).openXlsx(source, options, settings),
  json: async ({ text, options, settings }) =>
    (await import("../formats/json/readJson")).openJson(text, options, settings),
  arff: async ({ text }) => (await import("../formats/arff/readArff")).openArff(text),
  dfn: async ({ text, options }) => (await import("../formats/dfn")).openDfn(text, options),
};

const UNREADABLE: [start: RegExp, what: string][] = [
  [/^\xd0\xcf.\xe0/, "an old (.xls) or password-protected workbook"],
  [/^%PDF-/, "a PDF document"],
  [/^PAR1\p{Cc}{2}/u, "a Parquet file"],
  [/^SQLite format 3/, "a database or a project"],
  [/^(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table)/i, "a web page or XML"],
];

/** Recognises a file's format, and finds its columns. */
export async function openSheet(
  source: ByteSource,
  options: ReadOptions,
  settings: ScanSettings = {},
): Promise<Sheet> {
  try {
    const start = await readStart(source, START_BYTES);
    const text = new TextSource(source, options.encoding);
    const file = { source, text, options, settings };
    const isZip = start[0] === 0x50 && start[1] === 0x4b && start[2] < 9;
    if (isZip) return await READERS.xlsx(file);
    refuseUnreadable(start);
    const head = textOf((await readStart(text, START_BYTES)).subarray(0, START_BYTES));
    refuseBinary(head);
    return await READERS[options.format ?? (await formatOf(source, head))](file);
  } catch (error) {
    throw placed(error, { file: source.name });
  }
}

function refuseUnreadable(start: Uint8Array): void {
  const text = String.fromCharCode(...start.subarray(0, 100));
  const what = UNREADABLE.find(([pattern]) => pattern.test(text))?.[1];
  if (what)
    throw new ReckonError(`This is ${what}, which Reckon does not read as data.`, {
      hint: "Save the table as CSV or xlsx.",
    });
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
    named === "xlsx" || (extension === "dat" && !(await source.companion?.("dfn")));
  if (!isDoubtful && named !== "delimited" && named !== "json") return named;
  if (head.trim() === "" && head.length < START_BYTES) return "delimited"; // which says that it is empty
  const first = head.split(/[\r\n]+/).find((line) => !/^\s*(%|$)/.test(line)) ?? "";
  if (/^\s*@(relation|attribute)\s/i.test(first)) return "arff";
  return named === "json" || /^\s*(\[\s*)?\{\s*"|^\s*\[\s*\[/.test(head) ? "json" : "delimited";
}
