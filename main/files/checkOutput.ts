import { access, constants, realpath, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { ReckonError } from "../../core/base";
import { rethrowFor } from "./fileError";
import { checkReplaceable } from "./writeWhole";

/** Refuses, before any long work, an output that cannot be written or would replace a source. */
export async function checkOutput(
  path: string,
  sources: readonly (string | undefined)[],
): Promise<void> {
  const resolve = (file = ""): Promise<string | undefined> => realpath(file).catch(() => undefined);
  const target = await resolve(path);
  if (target === undefined) return access(dirname(path), constants.W_OK).catch(rethrowFor(path));
  if ((await Promise.all(sources.filter(Boolean).map(resolve))).includes(target)) {
    throw new ReckonError("The output would replace a file that it is made from.", {
      file: path,
      hint: "Choose another name.",
    });
  }
  checkReplaceable(path, await stat(target));
}
