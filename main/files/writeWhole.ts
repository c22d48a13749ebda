import type { Stats } from "node:fs";
import { open, realpath, rename, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { ReckonError } from "../../core/base";
import { withDraft } from "./drafts";
import { fileError } from "./fileError";

const LONGEST_WAIT_MS = 1500;

type Piece = string | Uint8Array;

/**
 * Writes `content` so that `path` holds all of it, or is left as it was. `replace` puts the
 * finished draft in its place.
 */
export async function writeWhole(
  path: string,
  content: Piece | Iterable<Piece> | AsyncIterable<Piece>,
  replace: (draft: string, file: string) => void | Promise<void> = replaceFile,
): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  if (existing) checkReplaceable(path, existing);
  const target = existing?.isFile() ? await realpath(path) : path;
  try {
    // A device or a pipe must be written to, never replaced.
    if (existing && !existing.isFile()) return await writeFile(path, content);
    await withDraft(dirname(target), async (draft) => {
      const file = await open(draft, "wx", existing?.mode);
      try {
        // `open` applies the umask. Some file systems have no permissions to set.
        if (existing) await file.chmod(existing.mode).catch(() => undefined);
        await writeFile(file, content);
        await file.sync();
      } finally {
        await file.close();
      }
      await replace(draft, target);
    });
  } catch (error) {
    throw fileError(error, path);
  }
}

/** Windows does not replace a file that is open, and scanners hold new files for a moment. */
export async function replaceFile(draft: string, file: string): Promise<void> {
  for (let wait = 10; ; wait *= 2) {
    try {
      return await rename(draft, file);
    } catch (error) {
      const { code = "" } = error as NodeJS.ErrnoException;
      if (process.platform !== "win32" || !["EPERM", "EACCES", "EBUSY"].includes(code)) throw error;
      if (wait > LONGEST_WAIT_MS) {
        throw new ReckonError("Another program has this file open.", {
          file,
          hint: "It may be Excel, a preview in Explorer, a sync client or a virus scanner. Close the file there, or choose another name.",
        });
      }
      await sleep(wait);
    }
  }
}

/** Refuses a folder, and a read-only file, which renaming would replace all the same. */
export function checkReplaceable(file: string, existing: Stats): void {
  if (existing.isDirectory())
    throw new ReckonError("This is a folder.", { file, hint: "Name a file." });
  if (!existing.isFile() || (existing.mode & 0o222) !== 0) return;
  throw new ReckonError("The file is read-only.", {
    file,
    hint: "Change its permissions or choose another name.",
  });
}
