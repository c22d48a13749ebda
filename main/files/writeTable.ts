import { once } from "node:events";
import { existsSync } from "node:fs";
import { pipeline, Readable } from "node:stream";
import { createGzip } from "node:zlib";
import { placed, ReckonError } from "../../core/base";
import type { Content, Dialect, Pieces, Table } from "../../core/data";
import { contentOf, extensionOf, filesFor, formatWithExtension, writeJson } from "../../core/data";
import { writeWhole } from "./writeWhole";

export interface WriteOptions extends Dialect {
  /** If false, a file that exists already is an error. */
  overwrite?: boolean;
}

/**
 * Writes rows in the format of the path's extension, whole or not at all. `-` is JSON on standard
 * output. Rows may be a table, blocks, or a data set.
 */
export async function writeTable(
  path: string,
  rows: Table | Content | AsyncIterable<Table>,
  { overwrite = true, ...dialect }: WriteOptions = {},
): Promise<void> {
  const content =
    "blocks" in rows
      ? rows
      : "rowCount" in rows
        ? contentOf(rows)
        : await contentOfBlocks(rows, path);
  if (path === "-") {
    for await (const piece of writeJson(content, false)) {
      if (!process.stdout.write(piece)) await once(process.stdout, "drain");
    }
    return;
  }
  try {
    if (!overwrite && existsSync(path)) {
      throw new ReckonError("The file exists already.", { hint: "Choose another name." });
    }
    const files = await filesFor(path, content, dialect);
    for (const [file] of files) checkNotStranger(file, path);
    for (const [file, pieces] of files) {
      await writeWhole(file, /\.gz$/i.test(file) ? gzipped(pieces) : pieces);
    }
  } catch (error) {
    throw placed(error, { file: path });
  }
}

/** The other half of a .dfn and .dat pair is replaced only along with the half that was named. */
function checkNotStranger(file: string, named: string): void {
  if (!existsSync(file) || existsSync(named)) return;
  throw new ReckonError(`Writing it would also replace ${file}.`, {
    hint: "Choose another name, or remove that file first.",
  });
}

/** Blocks that come only once. They are all held for a format that looks them through first. */
async function contentOfBlocks(blocks: AsyncIterable<Table>, path: string): Promise<Content> {
  const iterator = blocks[Symbol.asyncIterator]();
  const first = await iterator.next();
  if (first.done) return contentOf({ rowCount: 0, columns: [] });
  const [held, rest] = [[first.value], { [Symbol.asyncIterator]: () => iterator }];
  const format = formatWithExtension(extensionOf(path));
  const hasDates = first.value.columns.some(({ type }) => type === "date");
  const readsTwice =
    format === "arff" || (hasDates && (format === "parquet" || format === "arrow"));
  if (readsTwice) for await (const block of rest) held.push(block);
  return {
    ...contentOf(first.value),
    async *blocks() {
      yield* held;
      yield* rest;
    },
  };
}

async function* gzipped(pieces: Pieces): AsyncGenerator<Uint8Array> {
  // An error in either stream arrives through the one that is read.
  yield* pipeline(Readable.from(pieces), createGzip(), () => undefined) as AsyncIterable<Buffer>;
}
