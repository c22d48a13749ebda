import { access, constants, realpath, stat } from "node:fs/promises";
import { totalmem } from "node:os";
import { dirname } from "node:path";
import { ReckonError } from "../../../core/base/errors";
import { fileError } from "../../files/fileError";

const LARGEST_WHOLE = 2_000_000_000;
const GZIP_RATIO = 4;

/** Whether a data file is better read in blocks than held in memory. */
export async function isHuge(path: string): Promise<boolean> {
  const size = (await stat(path).catch(() => undefined))?.size ?? 0;
  return size * (/\.gz$/i.test(path) ? GZIP_RATIO : 1) > Math.min(LARGEST_WHOLE, totalmem() / 8);
}

/** Refuses, before any long work, an output that cannot be written or would replace a source. */
export async function checkOutput(
  path: string,
  sources: readonly (string | undefined)[],
): Promise<void> {
  const resolve = (file = ""): Promise<string | undefined> => realpath(file).catch(() => undefined);
  const target = await resolve(path);
  if (target === undefined) {
    return access(dirname(path), constants.W_OK).catch((error: unknown) => {
      throw fileError(error, path);
    });
  }
  if ((await Promise.all(sources.filter(Boolean).map(resolve))).includes(target)) {
    throw new ReckonError("The output would replace a file that it is made from.", {
      file: path,
      hint: "Choose another name.",
    });
  }
}
