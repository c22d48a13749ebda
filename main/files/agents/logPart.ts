// One of the files that a log has been, and how far it has been read.
import { createHash } from "node:crypto";
import { type SavedReader, type SourceOptions, TextReader } from "../../../core/agents";
import { type Increment, NO_ROWS, Transcoder } from "../../../core/data";
import { HEAD_BYTES, type LogFile } from "./rotation";

const CHUNK_BYTES = 1 << 17;
/** So many bytes before the place reached are read again, to see that the file is still the same. */
const OVERLAP_BYTES = 4096;
const [LF, CR] = [10, 13];

export interface SavedPart {
  inode: string;
  /** Its first bytes, in Base64. */
  head: string;
  /** The end of the last whole line that was read, and a digest of the bytes before it. */
  offset: number;
  overlap: string;
  /** Rows before this byte only teach the reader the file's columns, and count its lines. */
  skipTo: number;
  /** When another file was first seen to have its name. */
  rotatedAt?: number;
  encoding?: string;
  reader?: SavedReader;
}

export const digest = (bytes: Uint8Array): string =>
  createHash("sha1").update(bytes).digest("base64");

const NOTHING = Buffer.alloc(0);

export const startsAlike = (a: Buffer, b: Buffer): boolean =>
  a.subarray(0, b.length).equals(b.subarray(0, a.length));

export class LogPart {
  file: LogFile | undefined;
  inode: string;
  head: Buffer;
  offset: number;
  skipTo: number;
  rotatedAt: number | undefined;
  reader: TextReader | undefined;
  /** The start of a line that has no end yet. It is read again, so it need not be saved. */
  private unended: Buffer = NOTHING;
  private overlap: string;
  private transcoder: Transcoder;

  constructor(
    private readonly path: string,
    private readonly options: SourceOptions,
    saved?: SavedPart,
  ) {
    this.inode = saved?.inode ?? "";
    this.head = Buffer.from(saved?.head ?? "", "base64");
    this.offset = saved?.offset ?? 0;
    this.overlap = saved?.overlap ?? digest(NOTHING);
    this.skipTo = saved?.skipTo ?? 0;
    this.rotatedAt = saved?.rotatedAt;
    this.reader = saved?.reader && new TextReader(path, options, saved.reader);
    this.transcoder = new Transcoder(saved?.encoding ?? options.read.encoding);
  }

  save(): SavedPart {
    const { inode, offset, overlap, skipTo, rotatedAt } = this;
    const [head, reader] = [this.head.toString("base64"), this.reader?.save()];
    return {
      inode,
      head,
      offset,
      overlap,
      skipTo,
      rotatedAt,
      reader,
      encoding: this.transcoder.encoding,
    };
  }

  /** Goes on in `file`, which it now has to close. */
  moveTo(file: LogFile | undefined): this {
    if (this.file !== file) this.file?.close();
    this.file = file;
    if (file) [this.inode, this.head] = [file.inode, file.head];
    return this;
  }

  /** For when it is to be read in another way: what was read before gives no rows again. */
  rewind(): void {
    this.skipTo = Math.max(this.skipTo, this.offset);
    [this.offset, this.overlap, this.reader] = [0, digest(NOTHING), undefined];
    this.transcoder = new Transcoder(this.options.read.encoding);
  }

  /** Whether a file has all that was read of this one. */
  isIn(file: LogFile): boolean {
    const { head } = file;
    if (head.length < this.head.length || !startsAlike(head, this.head)) return false;
    const length = Math.min(this.offset, OVERLAP_BYTES);
    return digest(file.read(this.offset - length, length)) === this.overlap;
  }

  /** Whether a file may be this one half-way through being saved again. */
  mayBecome(file: LogFile): boolean {
    return startsAlike(file.head, this.head) && file.size < Math.max(this.offset, this.head.length);
  }

  get isUnfinished(): boolean {
    return this.unended.length > 0 || this.reader?.isWaiting === true;
  }

  /** The rows of the next whole lines. Undefined if there are none, or if the file has changed. */
  async next(before: () => SavedReader | undefined): Promise<Increment[] | undefined> {
    const { file, offset } = this;
    if (!file) return undefined;
    const isOld = offset < this.skipTo;
    const wanted = Math.min(CHUNK_BYTES, isOld ? this.skipTo - offset : Infinity);
    const back = Math.min(offset, OVERLAP_BYTES);
    const bytes = file.read(offset - back, back + wanted);
    if (digest(bytes.subarray(0, back)) !== this.overlap) return undefined;
    if (offset < HEAD_BYTES) {
      if (!startsAlike(bytes, this.head)) return undefined;
      if (bytes.length > this.head.length) this.head = Buffer.from(bytes.subarray(0, HEAD_BYTES));
    }
    const fresh = bytes.subarray(back);
    const length = this.wholeLines(fresh) || (fresh.length === CHUNK_BYTES ? CHUNK_BYTES : 0);
    if (length === 0 && isOld) {
      this.skipTo = 0; // the line that was half written at the first start counts
      return this.next(before);
    }
    this.unended = length === 0 ? Buffer.from(fresh) : NOTHING;
    if (length === 0) return undefined;
    this.offset += length;
    this.overlap = digest(
      bytes.subarray(Math.max(0, back + length - OVERLAP_BYTES), back + length),
    );
    const text = await this.transcoder.push(fresh.subarray(0, length));
    const reader = this.readerAfter(before);
    const increments = reader.push(text);
    // Old rows may be waiting for the reader to make up its mind. A lone line may be a header.
    const isLastOld =
      isOld && (length < fresh.length || this.offset >= this.skipTo) && fresh.length < CHUNK_BYTES;
    if (isLastOld && reader.isWaiting) reader.finish(NOTHING);
    return [...this.encodingNotices(), ...(isOld ? [] : increments)];
  }

  /** The rows that wait for a line's end or for more lines. `isLast` if no file follows. */
  async finish(before: () => SavedReader | undefined, isLast: boolean): Promise<Increment[]> {
    const { unended, file } = this;
    this.unended = NOTHING;
    if (file && this.isIn(file)) {
      this.offset += unended.length;
      const length = Math.min(this.offset, OVERLAP_BYTES);
      this.overlap = digest(file.read(this.offset - length, length));
    }
    const text = await this.transcoder.push(unended, true);
    const reader = this.readerAfter(before);
    return [...this.encodingNotices(), ...(isLast ? reader.push(text, true) : reader.finish(text))];
  }

  /** A later file of a log keeps the columns of the one before. */
  private readerAfter(before: () => SavedReader | undefined): TextReader {
    if (this.reader) return this.reader;
    this.reader = new TextReader(this.path, this.options, before());
    this.reader.restart();
    return this.reader;
  }

  private encodingNotices(): Increment[] {
    const notices = this.transcoder
      .takeNotices()
      .map((each) => ({ ...each, place: { file: this.path } }));
    return notices.length > 0 ? [{ table: NO_ROWS, notices }] : [];
  }

  /** How many bytes are whole lines. They never end inside a character, whatever the encoding. */
  private wholeLines(bytes: Buffer): number {
    const [first, second] = this.head;
    const isLittle = second === 0 || (first === 0xff && second === 0xfe);
    if (!isLittle && first !== 0 && !(first === 0xfe && second === 0xff))
      return Math.max(bytes.lastIndexOf(LF), bytes.lastIndexOf(CR)) + 1;
    for (let end = bytes.length & ~1; end > 0; end -= 2) {
      const unit = isLittle ? bytes.readUInt16LE(end - 2) : bytes.readUInt16BE(end - 2);
      if (unit === LF || unit === CR) return end;
    }
    return 0;
  }
}
