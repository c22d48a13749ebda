import { stat } from "node:fs/promises";
import { totalmem } from "node:os";

import type { Notice } from "../../core/base";
import type { DataSet, OnProgress, ReadOptions, Table } from "../../core/data";
import { openDataSet, readTable } from "./readTable";

const LARGEST_WHOLE = 2_000_000_000;
const GZIP_RATIO = 4;

/** A data file's rows: in memory, or to be read in blocks if the file is huge or `stream` says so. */
export async function readOrStream(
  path: string,
  options: ReadOptions,
  stream = false,
  onProgress?: OnProgress,
): Promise<{ data: Table | DataSet; notices: Notice[] }> {
  if (stream || (await isHuge(path))) {
    const data = await openDataSet(path, options, onProgress);
    return { data, notices: data.notices };
  }
  const { table, notices } = await readTable(path, options, onProgress);
  return { data: table, notices };
}

async function isHuge(path: string): Promise<boolean> {
  const size = (await stat(path).catch(() => undefined))?.size ?? 0;
  return size * (/\.gz$/i.test(path) ? GZIP_RATIO : 1) > Math.min(LARGEST_WHOLE, totalmem() / 8);
}
