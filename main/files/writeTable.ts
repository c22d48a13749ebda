import { once } from "node:events";
import { existsSync, statSync } from "node:fs";
import { dirname } from "node:path";
import { pipeline, Readable } from "node:stream";
import { createGzip } from "node:zlib";
import { placed, ReckonError } from "../../core/base";
import type { Content, Dialect, Pieces, Table } from "../../core/data";
import { contentOf, filesFor, writeJson } from "../../core/data";
import { spoolBlocks } from "./spoolBlocks";
import { writeWhole } from "./writeWhole";

export interface WriteOptions extends Dialect {
  /** If false, a file that exists already is an error. */
  overwrite?: boolean;
  onProgress?: (rowsDone: number) => void;
}

/**
 * Writes rows in the format of the path's extension, whole or not at all. `-` is JSON on standard
 * output. Rows may be a table, blocks, or a data set.
 */
export async function writeTable(
  path: string,
  rows: Table | Content | AsyncIterable<Table>,
  options: WriteOptions = {},
): Promise<void> {
  const { overwrite = true, onProgress, ...dialect } = options;
  if (!("blocks" in rows || "rowCount" in rows)) {
    // The system's folder may be in memory, and the output's must have room for the rows anyway.
    const isFile = path !== "-" && statSync(path, { throwIfNoEntry: false })?.isFile() !== false;
    const folder = isFile ? dirname(path) : undefined;
    return spoolBlocks(rows, folder, (content) => writeTable(path, content, options));
  }
  const content = reporting("blocks" in rows ? rows : contentOf(rows), onProgress);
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

function reporting(content: Content, onProgress: WriteOptions["onProgress"]): Content {
  async function* blocks(): AsyncGenerator<Table> {
    let done = 0;
    for await (const block of content.blocks()) {
      yield block;
      onProgress?.((done += block.rowCount));
    }
  }
  return { ...content, blocks };
}

/** The other half of a .dfn and .dat pair is replaced only along with the half that was named. */
function checkNotStranger(file: string, named: string): void {
  if (!existsSync(file) || existsSync(named)) return;
  throw new ReckonError(`Writing it would also replace ${file}.`, {
    hint: "Choose another name, or remove that file first.",
  });
}

async function* gzipped(pieces: Pieces): AsyncGenerator<Uint8Array> {
  // An error in either stream arrives through the one that is read.
  yield* pipeline(Readable.from(pieces), createGzip(), () => undefined) as AsyncIterable<Buffer>;
}
