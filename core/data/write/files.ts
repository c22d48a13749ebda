import { ReckonError } from "../../base";
import { DATA_EXTENSIONS, type Format, formatWithExtension } from "../formats/catalog";
import { extensionOf } from "../read/source";
import { writeArff } from "./arff";
import type { Content } from "./content";
import { writeDelimited } from "./delimited";
import { writeDat, writeDfn } from "./dfn";
import { writeJson } from "./json";

export type Pieces = AsyncIterable<string | Uint8Array> | Iterable<string>;
type Delimiter = "," | ";" | "\t" | "|" | " ";

/** Choices for delimited text. */
export interface Dialect {
  /** By default a comma in .csv, a bar in .psv, and otherwise a tab. */
  delimiter?: Delimiter;
  /** Starts with a byte-order mark, without which Excel misreads accents. */
  bom?: boolean;
}

type Files = [path: string, pieces: Pieces][];

/** A file that is to be written. */
interface Destination extends Dialect {
  path: string;
  extension: string;
}

const WRITERS: Record<Format, (content: Content, to: Destination) => Files | Promise<Files>> = {
  delimited(content, { path, extension, delimiter, bom }) {
    const usual = extension === "csv" ? "," : extension === "psv" ? "|" : "\t";
    return [[path, writeDelimited(content, delimiter ?? usual, bom)]];
  },
  xlsx: async (content, { path }) => [[path, (await import("./xlsx")).writeXlsx(content)]],
  json: (content, { path, extension }) => [[path, writeJson(content, extension !== "json")]],
  parquet: async (content, { path }) => [
    [path, (await import("./columnar")).writeParquet(content)],
  ],
  arrow: async (content, { path }) => [[path, (await import("./columnar")).writeArrow(content)]],
  arff: (content, { path }) => [
    [path, writeArff(content, path.replace(/^.*[/\\]|\.arff(\.gz)?$/gi, ""))],
  ],
  dfn(content, { path, extension }) {
    const renamed = (to: string): string =>
      to === extension ? path : path.replace(/\.\w+(\.gz)?$/i, `.${to}$1`);
    return [
      [renamed("dat"), writeDat(content)],
      [renamed("dfn"), [writeDfn(content)]],
    ];
  },
};

/** The format that a name ends in. Its lack is an error, worth knowing before any long work. */
export function checkWritable(path: string): Format {
  const format = formatWithExtension(extensionOf(path));
  if (format) return format;
  throw new ReckonError("The name does not end in a format that Reckon writes.", {
    file: path,
    hint: `Use ${DATA_EXTENSIONS.map((extension) => `.${extension}`).join(", ")}, with or without .gz.`,
  });
}

/** The files that hold `content` in the format that `path` ends in: one, or a .dat and its .dfn. */
export async function filesFor(
  path: string,
  content: Content,
  { delimiter, bom }: Dialect = {},
): Promise<Files> {
  const format = checkWritable(path);
  if (delimiter !== undefined && (format !== "delimited" || !/^[,;\t| ]$/.test(delimiter))) {
    throw new ReckonError(`${JSON.stringify(delimiter)} cannot separate this file's values.`, {
      hint: "Delimited text, such as .csv, takes a comma, a semicolon, a tab, a bar or a space.",
    });
  }
  if (bom && format !== "delimited")
    throw new ReckonError("Only delimited text, such as .csv, takes a byte-order mark.");
  return WRITERS[format](content, { path, extension: extensionOf(path), delimiter, bom });
}
