import { stat } from "node:fs/promises";
import { totalmem } from "node:os";

const LARGEST_WHOLE = 2_000_000_000;
const GZIP_RATIO = 4;

/** Whether a data file is better read in blocks than held in memory. */
export async function isHuge(path: string): Promise<boolean> {
  const size = (await stat(path).catch(() => undefined))?.size ?? 0;
  return size * (/\.gz$/i.test(path) ? GZIP_RATIO : 1) > Math.min(LARGEST_WHOLE, totalmem() / 8);
}
