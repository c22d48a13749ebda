// The files that a log has been rotated to. The calls are synchronous, so that a look at a folder is
// over before much can change in it.
import { closeSync, fstatSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { basename, dirname, join, parse } from "node:path";
import { constants, gunzipSync } from "node:zlib";

/** So many first bytes tell one file from another. An inode alone does not: it is used again. */
export const HEAD_BYTES = 1024;
const MOST_UNPACKED_BYTES = 2 ** 30;
const MOST_LOOKS = 5;
/** What editors and people call a copy. */
const BACKUP = /(~|\.(bak|orig|swp|tmp))$/i;

export const isAbsence = (error: unknown): boolean =>
  (error as NodeJS.ErrnoException).code === "ENOENT";

export function inodeOf(path: string): string | undefined {
  const found = statSync(path, { bigint: true, throwIfNoEntry: false });
  return found?.isFile() ? String(found.ino) : undefined;
}

/** An open file, whatever becomes of its name. One that was packed by gzip reads as it was. */
export class LogFile {
  readonly inode: string;
  private unpacked: Buffer | undefined;

  private constructor(
    readonly name: string,
    private readonly descriptor: number,
    readonly isPacked: boolean,
  ) {
    this.inode = String(fstatSync(descriptor, { bigint: true }).ino);
  }

  static open(path: string, isPacked = false): LogFile | undefined {
    try {
      return new LogFile(basename(path), openSync(path, "r"), isPacked);
    } catch (error) {
      if (isAbsence(error)) return undefined;
      throw error;
    }
  }

  get size(): number {
    return this.isPacked ? this.unpack().length : fstatSync(this.descriptor).size;
  }

  get modified(): number {
    return fstatSync(this.descriptor).mtimeMs;
  }

  get head(): Buffer {
    if (!this.isPacked) return this.read(0, HEAD_BYTES);
    return inflate(this.readRaw(0, 4 * HEAD_BYTES)).subarray(0, HEAD_BYTES);
  }

  read(position: number, length: number): Buffer {
    if (this.isPacked) return this.unpack().subarray(position, position + length);
    return this.readRaw(position, length);
  }

  /** True once, after a reading has found that it cannot be unpacked. */
  takeFailure(): boolean {
    if (this.unpacked !== UNREADABLE) return false;
    this.unpacked = Buffer.alloc(0);
    return true;
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private readRaw(position: number, length: number): Buffer {
    const buffer = Buffer.allocUnsafe(length);
    return buffer.subarray(0, readSync(this.descriptor, buffer, 0, length, position));
  }

  private unpack(): Buffer {
    return (this.unpacked ??= inflate(this.readRaw(0, fstatSync(this.descriptor).size)));
  }
}

const UNREADABLE = Buffer.alloc(0);

/** What is damaged or too large reads as empty. */
function inflate(packed: Buffer): Buffer {
  try {
    const options = { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: MOST_UNPACKED_BYTES };
    return gunzipSync(packed, options);
  } catch {
    return UNREADABLE;
  }
}

/** The other files in the folder that begin with the file's stem. */
export function namesakesOf(path: string): string[] {
  const { name: stem, base } = parse(path);
  return namesIn(dirname(path)).filter((name) => name !== base && name.startsWith(stem));
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return []; // a file may be readable in a folder that is not
  }
}

/**
 * Opens the file, and those beside it that it may have become: its namesakes that were written to
 * from `since` on, and any with one of these inodes. The oldest is first.
 */
export function openFamily(
  path: string,
  since: number,
  inodes: readonly string[],
): { named: LogFile | undefined; others: LogFile[] } {
  const folder = dirname(path);
  const look = (names: string[]): { name: string; inode: string; modified: number }[] =>
    names.flatMap((name) => {
      const found = attempt(() => statSync(join(folder, name), { bigint: true }));
      return found?.isFile()
        ? { name, inode: String(found.ino), modified: Number(found.mtimeMs) }
        : [];
    });
  const family = (): ReturnType<typeof look> => look([basename(path), ...namesakesOf(path)]);
  const shapeOf = (files: ReturnType<typeof look>): string =>
    files.map(({ name, inode }) => name + inode).join();

  for (let count = 1; ; count++) {
    const near = family();
    const strayed = inodes.filter((inode) => !near.some((file) => file.inode === inode));
    const far =
      strayed.length > 0
        ? look(namesIn(folder)).filter(({ inode }) => strayed.includes(inode))
        : [];
    const named = LogFile.open(path);
    const others = [...near, ...far]
      .filter(({ name }) => name !== basename(path))
      .filter(({ name }) => !near.some((plain) => `${plain.name}.gz` === name)) // still being packed
      .filter(({ inode, modified }) => modified >= since || inodes.includes(inode))
      .flatMap(
        ({ name }) => attempt(() => LogFile.open(join(folder, name), name.endsWith(".gz"))) ?? [],
      );
    if (count === MOST_LOOKS || shapeOf(family()) === shapeOf(near))
      return { named, others: others.sort(olderFirst) };
    for (const file of [named, ...others]) file?.close();
  }
}

/** A neighbour that may not be read is no fault of the log. */
function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** Of files that were written within one tick of the clock, `log.2` is older than `log.1`. */
function olderFirst(a: LogFile, b: LogFile): number {
  const byName = a.name.localeCompare(b.name, "en", { numeric: true });
  return a.modified - b.modified || (/\.\d{1,3}(\.gz)?$/.test(a.name) ? -byName : byName);
}

export const isBackup = ({ name }: LogFile): boolean => BACKUP.test(name);

/**
 * Whether a name is one that rotation gives: `app.log.1`, `app.log-20260301.gz`, or any that differs
 * only in its digits from a name that the log is known to have got. `app-2.log` may be another log.
 */
export function isRotatedName(path: string, name: string, known: readonly string[]): boolean {
  const shape = (each: string): string => each.replace(/\.gz$/, "").replace(/\d+/g, "0");
  const base = basename(path);
  const isUsual =
    name.startsWith(base) && /^[._-](\d[\d._:TZ-]*|old)(\.gz)?$/.test(name.slice(base.length));
  return isUsual || known.some((other) => shape(other) === shape(name));
}
