import type { ReadOptions } from "../../core/data/read/options";
import type { OnProgress, ReadResult } from "../../core/data/read/result";
import { columnFromValues } from "../../core/data/rows";
import { isMissingWord } from "../../core/data/values/words";
import { readText } from "./readText";

/** Reads a data file whole. So far only CSV without quotes. */
export async function readTable(
  path: string,
  options: ReadOptions = {},
  onProgress?: OnProgress,
): Promise<ReadResult> {
  const lines = (await readText(path)).trim().split(/\r?\n/);
  const [names, ...rows] = lines.map((line) => line.split(options.delimiter ?? ","));
  const parse = (text = ""): unknown => (isMissingWord(text) ? null : isNaN(+text) ? text : +text);
  const columns = names.map((name, at) =>
    columnFromValues(
      name,
      rows.map((row) => parse(row[at])),
    ),
  );
  onProgress?.({ rows: rows.length, fraction: 1 });
  return {
    table: { rowCount: rows.length, columns },
    detected: { format: "delimited" },
    problems: [],
    warnings: [],
  };
}
