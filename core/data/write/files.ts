import { ReckonError } from "../../base/errors";
import { extensionOf } from "../read/source";
import type { Content } from "./content";
import { writeArff, writeDat, writeDelimited, writeDfn, writeJson } from "./textFormats";

export type Pieces = AsyncIterable<string | Uint8Array> | Iterable<string>;

const DELIMITERS = new Map(Object.entries({ csv: ",", tsv: "\t", tab: "\t", txt: "\t", psv: "|" }));
const EXTENSIONS = [...DELIMITERS.keys(), "xlsx", "json", "jsonl", "ndjson", "arff", "dfn", "dat"];

/** Refuses a name whose extension is no format, which is worth knowing before any long work. */
export function checkWritable(path: string): void {
  if (EXTENSIONS.includes(extensionOf(path))) return;
  throw new ReckonError("The name does not end in a format that Reckon writes.", {
    file: path,
    hint: `Use ${EXTENSIONS.map((extension) => `.${extension}`).join(", ")}, with or without .gz.`,
  });
}

/** The files that hold `content` in the format that `path` ends in: one, or a .dat and its .dfn. */
export async function filesFor(
  path: string,
  content: Content,
): Promise<[path: string, pieces: Pieces][]> {
  checkWritable(path);
  const extension = extensionOf(path);
  const renamed = (to: string): string =>
    to === extension ? path : path.replace(/\.\w+(\.gz)?$/i, `.${to}$1`);
  const delimiter = DELIMITERS.get(extension);
  if (delimiter) return [[path, writeDelimited(content, delimiter)]];
  if (extension === "xlsx") return [[path, (await import("./xlsx")).writeXlsx(content)]];
  if (extension === "arff")
    return [[path, writeArff(content, path.replace(/^.*[/\\]|\.arff(\.gz)?$/gi, ""))]];
  if (extension.includes("json")) return [[path, writeJson(content, extension !== "json")]];
  return [
    [renamed("dat"), writeDat(content)],
    [renamed("dfn"), [writeDfn(content)]],
  ];
}
