import type { DataSet, OnProgress, ReadOptions, ReadResult } from "../../core/data";
import { importTable, openData, type Preview, previewSource } from "../../core/usecases";
import { fileSource } from "./fileSource";

/** Reads a data file of any format into memory. */
export async function readTable(
  path: string,
  options: ReadOptions = {},
  onProgress?: OnProgress,
): Promise<ReadResult> {
  return importTable(await fileSource(path), options, onProgress);
}

/** The first rows of a data file, quickly, however large it is. */
export async function previewTable(
  path: string,
  options: ReadOptions,
  rows: number,
): Promise<Preview> {
  return previewSource(await fileSource(path), options, rows);
}

/** Opens a data file that may be larger than memory, to read it in blocks. */
export async function openDataSet(
  path: string,
  options: ReadOptions = {},
  onProgress?: OnProgress,
): Promise<DataSet> {
  return openData(await fileSource(path), options, onProgress);
}
