/** What users see of a format. The window shows this file's content, so it imports no reader. */
export interface FormatInfo {
  title: string;
  /** In lower case and without the dot. A written file gets the format of its extension. */
  extensions: readonly string[];
  /** It has no encoding, and gains nothing from gzip. */
  isBinary?: boolean;
  /** What the window offers to export as. */
  exports: readonly { extension: string; title: string; hint: string; bom?: boolean }[];
}

const CATALOG = {
  delimited: {
    title: "Delimited text",
    extensions: ["csv", "tsv", "tab", "txt", "psv"],
    exports: [
      {
        extension: "csv",
        title: "CSV",
        hint: "Values between commas. Nearly everything reads it.",
      },
      {
        extension: "csv",
        title: "CSV for Excel",
        hint: "Marked as UTF-8, so that Excel shows its accents.",
        bom: true,
      },
      { extension: "tsv", title: "Tab-separated text", hint: "Values between tabs." },
    ],
  },
  xlsx: {
    title: "Excel workbook",
    extensions: ["xlsx"],
    isBinary: true,
    exports: [
      { extension: "xlsx", title: "Excel workbook", hint: "One sheet, of up to a million rows." },
    ],
  },
  json: {
    title: "JSON",
    extensions: ["json", "jsonl", "ndjson"],
    exports: [
      { extension: "json", title: "JSON", hint: "A list with one object for each row." },
      { extension: "jsonl", title: "JSON Lines", hint: "One object on each line." },
    ],
  },
  parquet: {
    title: "Parquet",
    extensions: ["parquet"],
    isBinary: true,
    exports: [
      {
        extension: "parquet",
        title: "Parquet",
        hint: "Small and typed, for pandas, DuckDB and Spark.",
      },
    ],
  },
  arrow: {
    title: "Arrow",
    extensions: ["arrow", "feather"],
    isBinary: true,
    exports: [
      { extension: "arrow", title: "Arrow", hint: "Typed and quick to load. Also called Feather." },
    ],
  },
  arff: {
    title: "ARFF",
    extensions: ["arff"],
    exports: [
      { extension: "arff", title: "ARFF", hint: "For Weka. It declares each column's type." },
    ],
  },
  dfn: {
    title: "Definition and data",
    extensions: ["dfn", "dat"],
    exports: [
      {
        extension: "dfn",
        title: "Definition and data",
        hint: "A .dfn file, with a .dat beside it.",
      },
    ],
  },
} satisfies Record<string, FormatInfo>;

export type Format = keyof typeof CATALOG;

export const FORMATS: Readonly<Record<Format, FormatInfo>> = CATALOG;
export const FORMAT_NAMES = Object.keys(FORMATS) as Format[];
export const DATA_EXTENSIONS = FORMAT_NAMES.flatMap((format) => FORMATS[format].extensions);

export function formatWithExtension(extension: string): Format | undefined {
  return FORMAT_NAMES.find((format) => FORMATS[format].extensions.includes(extension));
}
