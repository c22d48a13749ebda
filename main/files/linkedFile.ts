// A ruleset's file, which other programs write too.
import { createHash } from "node:crypto";
import { readFileSync, renameSync, statSync } from "node:fs";
import { open, readFile, stat } from "node:fs/promises";
import { setTimeout as sleep } from "node:timers/promises";
import { ReckonError } from "../../core/base";
import type { FileText } from "../ipc/calls/linked";
import type { TextForm } from "../store/fileLinkSchema";
import { fileError } from "./fileError";
import { writeWhole } from "./writeWhole";

const MOST_MEGABYTES = 20;
const SETTLE_MS = 100;
const MOST_LOOKS = 20;
const BOM = "\uFEFF";

const hashOf = (bytes?: Buffer): string | null =>
  bytes ? createHash("sha256").update(bytes).digest("hex") : null;

/** A file that has changed is read once it keeps still, since a save may come in pieces. */
export async function readLinkedFile(
  path: string,
  known?: string,
): Promise<FileText | "same" | "missing"> {
  let hash = hashOf(await bytesOf(path));
  if (hash === known) return "same";
  for (let look = 0; hash !== null; look++) {
    if (look === MOST_LOOKS)
      throw new ReckonError("Another program keeps writing this file.", { file: path });
    await sleep(SETTLE_MS);
    const bytes = await bytesOf(path);
    const before: string = hash;
    hash = hashOf(bytes);
    if (hash === before) return { ...decode(bytes!, path), hash };
  }
  return "missing";
}

/** Leaves the file alone, and gives false, unless its hash is `over`. Null stands for no file. */
export async function writeLinkedFile(
  path: string,
  text: string,
  { encoding, newline }: TextForm,
  over: string | null,
): Promise<boolean> {
  const whole = (encoding === "utf-8" ? "" : BOM) + text.replaceAll("\n", newline);
  const bytes = Buffer.from(whole, encoding.startsWith("utf-16") ? "utf16le" : "utf8");
  if (encoding === "utf-16be") bytes.swap16();
  return replaceUnchanged(path, bytes, over);
}

/** No system compares and replaces in one step. This leaves as little between the two as it can. */
async function replaceUnchanged(
  path: string,
  bytes: Buffer,
  over: string | null,
): Promise<boolean> {
  let isReplaced = false;
  // Windows replaces no file that is open, so there nobody goes on writing the old one.
  const old = process.platform === "win32" ? undefined : await open(path).catch(() => undefined);
  try {
    const held = await old?.stat({ bigint: true });
    await writeWhole(path, bytes, (draft, file) => {
      const inode = (): bigint | undefined =>
        statSync(file, { bigint: true, throwIfNoEntry: false })?.ino;
      const read = inode();
      if (hashOf(read === undefined ? undefined : readFileSync(file)) !== over) return;
      renameSync(draft, draft); // waits for a rename that is under way in this folder
      isReplaced = inode() === (held?.ino ?? read);
      if (isReplaced) renameSync(draft, file);
    });
    if (!isReplaced || !old) return isReplaced;
    // A program that had just opened the file has saved into the old one: that save is put back.
    await sleep(SETTLE_MS);
    const late = await old.readFile();
    if (hashOf(late) === over) return true;
    await replaceUnchanged(path, late, hashOf(bytes));
    return false;
  } finally {
    await old?.close();
  }
}

async function bytesOf(file: string): Promise<Buffer | undefined> {
  try {
    const found = await stat(file);
    if (!found.isFile()) throw new ReckonError("This is not a file of text.", { file });
    if (found.size > MOST_MEGABYTES * 1e6)
      throw new ReckonError(`The file is larger than the limit of ${MOST_MEGABYTES} MB.`, { file });
    return await readFile(file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw fileError(error, file);
  }
}

/** No encoding is guessed: a wrong guess would be written back. */
function decode(bytes: Buffer, file: string): Omit<FileText, "hash"> {
  const start = bytes.toString("hex", 0, 2);
  const read = start === "fffe" ? "utf-16le" : start === "feff" ? "utf-16be" : "utf-8";
  const raw = exactly(bytes, read);
  if (raw === undefined || raw.includes("\0"))
    throw new ReckonError("This is not text in UTF-8.", { file, hint: "Save it as UTF-8." });
  const encoding = bytes.toString("hex", 0, 3) === "efbbbf" ? "utf-8-bom" : read;
  const counts = new Map<TextForm["newline"], number>();
  const text = raw.replace(/\r\n?|\n/g, (found) => {
    const newline = found as TextForm["newline"];
    counts.set(newline, (counts.get(newline) ?? 0) + 1);
    return "\n";
  });
  const usual = [...counts].sort((a, b) => b[1] - a[1]).at(0);
  return { text, form: usual && { encoding, newline: usual[0] } };
}

function exactly(bytes: Buffer, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
