import { ReckonError } from "../../base/errors";
import { DATA_EXTENSIONS, type Format, formatWithExtension } from "../formats/catalog";
import { extensionOf } from "../read/source";
import { writeArff } from "./arff";
import type { Content } from "./content";
import { writeDelimited } from "./delimited";
import { writeDat, writeDfn } from "./dfn";
import { writeJson } from "./json";

export type Pieces = AsyncIterable<string | Uint8Array> | Iterable<string>;
export type Delimiter = "," | ";" | "\t" | "|" | " ";

type Files = [path: string, pieces: Pieces][];

/** A file that is to be written. */
interface Destination {
  path: string;
  extension: string;
  delimiter?: Delimiter;
}

const WRITERS: Record<Format, (content: Content, to: Destination) => Files | Promise<Files>> = {
  delimited(content, { path, extension, delimiter }) {
    const usual = extension === "csv" ? "," : extension === "psv" ? "|" : "\t";
    return [[path, writeDelimited(content, delimiter ?? usual)]];
  },
  xlsx: async (content, { path }) => [[path, (await import("./xlsx")).writeXlsx(content)]],
  json: (content, { path, extension }) => [[path, writeJson(content, extension !== "json")]],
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
  delimiter?: Delimiter,
): Promise<Files> {
  const format = checkWritable(path);
  if (delimiter !== undefined && (format !== "delimited" || !/^[,;\t| ]$/.test(delimiter))) {
    throw new ReckonError(`${JSON.stringify(delimiter)} cannot separate this file's values.`, {
      hint: "Delimited text, such as .csv, takes a comma, a semicolon, a tab, a bar or a space.",
    });
  }
  return WRITERS[format](content, { path, extension: extensionOf(path), delimiter });
}
