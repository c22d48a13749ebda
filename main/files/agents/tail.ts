// Reads a log through rotations, from the place that it had reached. It keeps the files that the log
// has been for a while, since a writer may not let go of one at once.
import type { Delivery, Pace, Resumption, SavedReader, SourceOptions } from "../../../core/agents";
import { sleep } from "../../../core/agents";
import { notice, type Notice } from "../../../core/base";
import { type Increment, NO_ROWS } from "../../../core/data";
import { fileError } from "../fileError";
import { digest, LogPart, type SavedPart, startsAlike } from "./logPart";
import { inodeOf, isBackup, isRotatedName, LogFile, openFamily } from "./rotation";

const POLL_MS = 50;
/** A rotated file is let go when nothing has been added to it for so long. */
const LINGER_MS = 60_000;
/** Its unended last line counts after so much quiet: less, once the new file has rows. */
const UNENDED_MS = { withRows: 1500, without: 10_000 };
/** A file that is being saved again pauses for less than this. */
const SAVING_MS = 1000;
const MOST = { lingering: 32, passed: 1000, names: 8 };

/** A file's inode, and the length and digest of its head. */
type Mark = [inode: string, length: number, digest: string];

interface Place {
  /** Oldest first. The last has the log's name, unless it has `rotatedAt`. */
  parts: SavedPart[];
  /** Rotated files from before the first start, and those that have been read to their end. */
  passed: Mark[];
  /** Files that were last written well before this time are old. */
  since: number;
  /** Some names that rotation has given to the log. */
  names: string[];
  /** The reader of the latest file that has been let go. */
  reader?: SavedReader;
  /** The options that decide how the text is split, and what its first values mean. */
  way: string;
}

export const isTailPlace = (place: unknown): place is Place =>
  Array.isArray((place as Place | undefined)?.parts);

const markOf = (inode: string, head: Buffer): Mark => [inode, head.length, digest(head)];

export class Tail {
  private parts: LogPart[] = [];
  private place: Place;
  private readonly isFirstStart: boolean;
  private notices: Notice[] = [];
  private isBreak = false;
  private hasMoved = true;
  private isAwaited = false;

  constructor(
    private readonly path: string,
    private readonly options: SourceOptions,
    private readonly follow: Pick<Pace, "isStopped"> | undefined,
    private readonly resumption: Resumption | undefined,
  ) {
    const { format, encoding, delimiter, header, headerRows, firstLine, dateOrder, decimal } =
      options.read;
    const way = JSON.stringify([
      format,
      encoding,
      delimiter,
      header,
      headerRows,
      firstLine,
      dateOrder,
      decimal,
      options.log,
    ]);
    const saved = isTailPlace(resumption?.place) ? resumption.place : undefined;
    this.isFirstStart = !saved;
    this.place = { parts: [], passed: [], names: [], since: Date.now(), ...saved, way };
    this.parts = this.place.parts.map((part) => new LogPart(path, options, part));
    if (!saved || saved.way === way) return;
    this.place.reader = undefined;
    for (const part of this.parts) part.rewind();
  }

  async *read(): AsyncGenerator<Delivery> {
    try {
      if (this.isFirstStart) this.begin();
      else this.survey();
      for (let hadRows = false; !this.follow?.isStopped;) {
        if (this.hasMoved) yield* this.deliveries([]);
        if ((this.follow || this.resumption) && this.hasChanged()) this.survey();
        if (this.hasMoved) yield* this.deliveries([]);
        const increments = await this.next();
        if (!increments && hadRows && this.follow)
          yield { table: NO_ROWS, notices: [], isCaughtUp: true };
        hadRows = Boolean(increments);
        if (increments) yield* this.deliveries(increments);
        else if (this.follow) await sleep(POLL_MS);
        else return void (yield* this.deliveries(await this.finish()));
      }
    } catch (error) {
      throw fileError(error, this.path);
    } finally {
      for (const part of this.parts) part.moveTo(undefined);
    }
  }

  private get current(): LogPart | undefined {
    const last = this.parts.at(-1);
    return last?.rotatedAt === undefined ? last : undefined;
  }

  /** The place goes with the last. */
  private *deliveries(increments: Increment[]): Generator<Delivery> {
    const { notices, isBreak } = this;
    [this.notices, this.isBreak, this.hasMoved] = [[], false, false];
    const all: Delivery[] =
      increments.length > 0 && !isBreak && notices.length === 0
        ? []
        : [{ table: NO_ROWS, notices, isBreak }];
    all.push(...increments);
    const place = this.resumption && {
      ...this.place,
      parts: this.parts.map((part) => part.save()),
    };
    yield* all.with(-1, { ...all.at(-1)!, place });
  }

  private say(message: string, code = "file-changed"): void {
    this.notices.push(notice(code, message, { file: this.path }));
    this.hasMoved = true;
  }

  private add(file: LogFile): LogPart {
    const part = new LogPart(this.path, this.options).moveTo(file);
    this.parts.push(part);
    this.hasMoved = true;
    return part;
  }

  private begin(): void {
    const { named, others } =
      this.follow || this.resumption
        ? openFamily(this.path, this.place.since - LINGER_MS, [])
        : { named: LogFile.open(this.path), others: [] };
    this.place.passed = others.map(({ inode, head }) => markOf(inode, head));
    for (const file of others) file.close();
    if (named) this.add(named).skipTo = this.follow && this.options.skipExisting ? named.size : 0;
  }

  private hasChanged(): boolean {
    const [inode, { current }] = [inodeOf(this.path), this];
    if (inode === undefined && this.parts.length === 0 && !this.isAwaited) {
      this.say("There is no such file yet. The agent waits for it.");
      this.isAwaited = true;
    }
    if (!current) return inode !== undefined;
    return inode !== current.inode || !current.file || !current.isIn(current.file);
  }

  /** Finds where each part is now, and adds the files that have had the log's name since. */
  private survey(): void {
    const inodes = this.parts.map(({ inode }) => inode);
    const { named, others } = openFamily(this.path, this.place.since - LINGER_MS, inodes);
    const { current } = this;
    const isOpen = (file: LogFile): boolean =>
      this.parts.some(
        ({ file: open }) =>
          open && (open.inode === file.inode || (file.isPacked && open.head.equals(file.head))),
      );
    const isNew = (file: LogFile): boolean =>
      !isOpen(file) && !this.isPassed(file) && !isBackup(file);
    const isRotated = ({ name }: LogFile): boolean =>
      isRotatedName(this.path, name, this.place.names);
    const isMissed = (file: LogFile): boolean =>
      isRotated(file) && isNew(file) && file.inode !== named?.inode && !isCopyOf(named, file);
    /** By its inode, which another file may have got since, or else as a copy. */
    const find = (part: LogPart): LogFile | undefined =>
      others.find(
        (file) =>
          file.inode === part.inode &&
          part.isIn(file) &&
          (part.head.length > 0 || part.file || isRotated(file)),
      ) ?? others.find((file) => part.head.length > 0 && isNew(file) && part.isIn(file));
    try {
      for (const part of this.parts) if (part !== current && !part.file) part.moveTo(find(part));
      if (current && !this.relocate(current, named, find, others.some(isMissed))) return;
      const names = [
        ...new Set([
          ...this.place.names,
          ...others.filter((file) => isOpen(file) && !isBackup(file)).map(({ name }) => name),
        ]),
      ];
      this.place.names = names.slice(-MOST.names);
      const staying = this.current && this.parts.pop();
      for (const file of others) if (isMissed(file)) this.add(file).rotatedAt = Date.now();
      if (staying) this.parts.push(staying);
      else if (named) this.addNamed(named);
    } finally {
      for (const file of [named, ...others])
        if (!this.parts.some((part) => part.file === file)) file?.close();
    }
  }

  /** A rotated file may have been given its name back. */
  private addNamed(named: LogFile): void {
    const back = this.parts.find(
      (part) => part.inode === named.inode && part.head.length > 0 && part.isIn(named),
    );
    if (!back) return void this.add(named);
    back.moveTo(named).rotatedAt = undefined;
    this.parts = [...this.parts.filter((part) => part !== back), back];
  }

  /** Settles whether the part still has the log's name. False while it is too early to tell. */
  private relocate(
    part: LogPart,
    named: LogFile | undefined,
    find: (part: LogPart) => LogFile | undefined,
    wasRotated: boolean,
  ): boolean {
    const isSameInode = named?.inode === part.inode;
    const isInNamed = named !== undefined && part.isIn(named);
    const found = isSameInode && isInNamed ? undefined : find(part);
    const isRenamed = found?.inode === part.inode && !isBackup(found);
    if (isInNamed && !isRenamed && (isSameInode || !found)) return Boolean(part.moveTo(named));
    if (isInNamed && found && isBackup(found)) return Boolean(part.moveTo(named));
    if (found) part.moveTo(found);
    // Between the steps of a save, the name has no file or only the start of one.
    const maySave = found ? isBackup(found) : !wasRotated;
    if (this.follow && maySave && (!named || this.isBeingSaved(part, named))) return false;
    if (!found && (isSameInode || !part.file)) {
      if (!isSameInode && part.head.length > 0)
        this.say(
          "The file that was being read is gone, with any rows that it got meanwhile.",
          "file-gone",
        );
      part.moveTo(undefined);
      this.isBreak = true;
    }
    part.rotatedAt = Date.now();
    this.say(
      `The file was ${isSameInode ? "truncated or rewritten" : "replaced"}, and is read from its start.`,
    );
    return true;
  }

  private isBeingSaved(part: LogPart, named: LogFile): boolean {
    if (!part.mayBecome(named)) return false;
    return named.size === 0 || Math.abs(Date.now() - named.modified) < SAVING_MS;
  }

  private isPassed({ inode, head }: LogFile): boolean {
    return this.place.passed.some(
      ([other, length, sum]) =>
        length > 0 &&
        (other === inode || length === head.length) &&
        digest(head.subarray(0, length)) === sum,
    );
  }

  private readerBefore(part: LogPart): SavedReader | undefined {
    const earlier = this.parts.slice(0, this.parts.indexOf(part)).findLast(({ reader }) => reader);
    return earlier?.reader!.save() ?? this.place.reader;
  }

  /** The next rows of the oldest file that has any. */
  private async next(): Promise<Increment[] | undefined> {
    const newest = this.current?.file?.head;
    for (const part of this.parts) {
      const before = (): SavedReader | undefined => this.readerBefore(part);
      const increments = await part.next(before);
      if (part.file?.takeFailure()) {
        const why = "is damaged or over 1 GB unpacked, so its rows are left out";
        this.say(`The rotated file ${part.file.name} ${why}.`, "file-gone");
      }
      if (part.rotatedAt === undefined) {
        if (increments) this.place.since = Math.min(Date.now(), part.file!.modified);
        return increments;
      }
      if (increments) return increments;
      const quiet =
        Date.now() - Math.max(part.rotatedAt, Math.min(Date.now(), part.file?.modified ?? 0));
      if (part.isUnfinished) {
        const hasRows = this.parts.at(-2) !== part || (newest && !isHeaderOf(part.head, newest));
        const isDue = quiet >= (hasRows ? UNENDED_MS.withRows : UNENDED_MS.without);
        return isDue || !part.file || !this.follow ? part.finish(before, false) : undefined;
      }
      const isCrowded = part === this.parts[0] && this.parts.length > MOST.lingering;
      if (!part.file || quiet > LINGER_MS || isCrowded) return this.letGo(part);
    }
    return undefined;
  }

  private letGo(part: LogPart): Increment[] {
    const { place } = this;
    if (part.file)
      place.passed = [...place.passed, markOf(part.inode, part.head)].slice(-MOST.passed);
    const later = this.parts.slice(this.parts.indexOf(part) + 1);
    if (!later.some(({ reader }) => reader)) place.reader = part.reader?.save() ?? place.reader;
    this.parts = this.parts.filter((other) => other !== part);
    part.moveTo(undefined);
    return [];
  }

  private async finish(): Promise<Increment[]> {
    const { current } = this;
    if (!current || (!this.isFirstStart && !current.isUnfinished)) return [];
    return current.finish(() => this.readerBefore(current), true);
  }
}

/** As a copy is before the file is truncated. */
function isCopyOf(named: LogFile | undefined, file: LogFile): boolean {
  return (
    named !== undefined &&
    startsAlike(named.head, file.head) &&
    file.size > 0 &&
    file.size <= named.size
  );
}

/** Whether a new file has at most the first line of the old one. */
function isHeaderOf(old: Buffer, head: Buffer): boolean {
  return startsAlike(old, head) && head.length <= old.indexOf(10) + 1;
}
