import type { SourceOptions, TextKind } from "../../../core/agents";
import { namesOfNumbers, TextReader } from "../../../core/agents";
import type { ColumnInfo, ReadOptions, Row, SavedGrowing } from "../../../core/data";
import { tableToRows, textOf, Transcoder } from "../../../core/data";
import { rethrowFor } from "../fileError";
import { startOf } from "../startOf";
import { cannotFollow, hasRowsByLine, START_BYTES } from "./followable";

export interface SourceStart {
  kind: TextKind | undefined;
  detected: Pick<ReadOptions, "format" | "delimiter" | "encoding" | "header">;
  columns: ColumnInfo[];
  rows: Row[];
}

/** The first rows of a file, as an agent that follows it will read them. */
export async function previewSource(
  path: string,
  { read, log }: Pick<SourceOptions, "read" | "log">,
): Promise<SourceStart> {
  const start = await startOf(path, START_BYTES).catch(rethrowFor(path));
  const transcoder = new Transcoder(read.encoding);
  const bytes = await transcoder.push(start);
  if (!log && !hasRowsByLine(path, textOf(bytes), read, true)) throw cannotFollow(path);

  function readWith(expected: string[]): SourceStart {
    const reader = new TextReader(path, { read: { ...read, needed: [] }, expected, log });
    const increments = reader.push(bytes);
    // A header that has no rows below it yet shows the fields all the same.
    const isUndecided =
      reader.isWaiting && increments.every(({ table }) => table.columns.length === 0);
    if (isUndecided && /\S\s*\n$/.test(textOf(bytes)))
      increments.push(...reader.finish(new Uint8Array(0)));
    const tables = increments.map(({ table }) => table);
    const { dialect } = (reader.save().inner ?? {}) as Partial<SavedGrowing>;
    return {
      kind: reader.kind,
      detected: {
        format: reader.kind === "log" ? undefined : reader.kind,
        encoding: transcoder.encoding ?? "utf-8",
        delimiter: dialect?.delimiter,
        header: dialect && dialect.layout.header !== undefined,
      },
      columns: tables.at(-1)?.columns ?? [],
      rows: tables.flatMap(tableToRows),
    };
  }
  const plain = readWith([]);
  if (plain.kind !== "log") return plain;
  return readWith(namesOfNumbers(plain.rows.map(({ message }) => String(message))));
}
