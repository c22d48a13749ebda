// The one place where a user's bytes become text.
import { notice, type Notice } from "../../base";
import type { ReadNotice } from "./result";
import { type ByteSource, joinBytes } from "./source";

const LF = 10;
const SHORT_TEXT = 16;
/** The detector sees so many bytes on each side of the first that is not ASCII. */
const SAMPLE_BYTES = 1 << 14;
const UTF8 = new TextDecoder();

type Convert = (bytes: Uint8Array, isLast: boolean) => Uint8Array;

/** Turns the pieces of a file into UTF-8 without a byte-order mark, which is what readers take. */
export class Transcoder {
  private convert: Convert | undefined;
  private waiting: Uint8Array = new Uint8Array(0);
  private isAtStart = true;

  private notice: ReadNotice | undefined;

  /**
   * Without an `encoding`, the first line that is not ASCII and those around it decide. Bytes that
   * the encoding lacks become U+FFFD, or with `isStrict` an error.
   */
  constructor(
    public encoding?: string,
    private readonly isStrict = false,
    private readonly isAscii?: ByteSource["isAscii"],
  ) {}

  async push(more: Uint8Array, isLast = false): Promise<Uint8Array> {
    if (this.convert) return this.convert(more, isLast);
    let bytes = this.waiting.length > 0 ? joinBytes([this.waiting, more]) : more;
    if (this.encoding === undefined) {
      const at = this.isAtStart && bytes.subarray(0, 2).includes(0) ? 0 : this.asciiLength(bytes);
      this.isAtStart &&= at === 0;
      const isShort = bytes.length - at <= SAMPLE_BYTES;
      if (at === bytes.length || (isShort && !isLast && !bytes.includes(LF, at))) {
        this.waiting = Uint8Array.from(bytes.subarray(at)); // the sender may reuse its buffer
        return bytes.subarray(0, at);
      }
      const sample = bytes.subarray(Math.max(0, at - SAMPLE_BYTES), at + SAMPLE_BYTES);
      if (isUtf8(sample, isLast && isShort)) this.encoding = "utf-8";
      else {
        const { guessEncoding } = await import("./encodings");
        ({ encoding: this.encoding, notice: this.notice } = await guessEncoding(sample));
      }
    }
    if (/^utf[-_]?16$/.test(this.encoding))
      this.encoding = bytes[0] === 0xfe || bytes[0] === 0 ? "utf-16be" : "utf-16le"; // iconv-lite does not look
    if (this.encoding === "utf-8" && !this.isStrict) {
      this.convert = (same) => same;
      if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) bytes = bytes.subarray(3);
    } else this.convert = (await import("./encodings")).converterFrom(this.encoding, this.isStrict);
    return this.convert(bytes, isLast);
  }

  private asciiLength(bytes: Uint8Array): number {
    if (this.isAscii?.(bytes)) return bytes.length;
    let at = 0;
    while (at < bytes.length && bytes[at] < 0x80) at++;
    return at;
  }

  /** Says, once, which encoding was guessed. */
  takeNotices(): ReadNotice[] {
    const { notice } = this;
    this.notice = undefined;
    return notice ? [notice] : [];
  }

  async *all(chunks: ReturnType<ByteSource["open"]>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) yield this.push(chunk);
    yield this.push(new Uint8Array(0), true);
  }
}

/** Other encodings hardly ever pass for it. Unless `isWhole`, the last character may be cut. */
function isUtf8(bytes: Uint8Array, isWhole: boolean): boolean {
  try {
    return !new TextDecoder("utf-8", { fatal: true })
      .decode(bytes, { stream: !isWhole })
      .includes("\0");
  } catch {
    return false;
  }
}

/** A stretch of what a `Transcoder` gave, as a string. */
export function textOf(bytes: Uint8Array, start = 0, end = bytes.length): string {
  if (end - start <= SHORT_TEXT) {
    // For a few ASCII letters this is several times as fast as a decoder.
    let text = "";
    let at = start;
    while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at === end) return text;
  }
  return UTF8.decode(bytes.subarray(start, end));
}

/** A file in any encoding, or its start, as one string. `notices` learns of a guess. */
export async function decodeText(bytes: Uint8Array, notices: Notice[] = []): Promise<string> {
  const transcoder = new Transcoder();
  const text = textOf(await transcoder.push(bytes, true));
  const remedies = [{ text: "If that looks wrong, save the file as UTF-8." }];
  notices.push(...transcoder.takeNotices().map((guess) => ({ ...guess, remedies })));
  return text;
}

/** A file as text, which can be read as often as needed. */
export class TextSource {
  private found: string | undefined;
  private guessed: Notice | undefined;
  private damaged: string | undefined;

  constructor(
    readonly source: ByteSource,
    private readonly named?: string,
  ) {}

  /** Certain only after the file has been read. */
  get encoding(): string {
    return this.found ?? "utf-8";
  }

  /** The content as UTF-8. */
  async *open(mayReuse = false): AsyncGenerator<Uint8Array> {
    const transcoder = new Transcoder(
      this.named?.toLowerCase() ?? this.found,
      this.named !== undefined,
      this.source.isAscii,
    );
    for await (const chunk of transcoder.all(this.source.open(mayReuse))) {
      this.found = transcoder.encoding;
      this.guessed ??= transcoder.takeNotices()[0];
      if (chunk.length > 0) yield chunk;
    }
  }

  /** The content as strings, which never end inside a character. */
  async *strings(): AsyncGenerator<string> {
    const decoder = new TextDecoder();
    for await (const chunk of this.open(true))
      yield this.check(decoder.decode(chunk, { stream: true }));
    yield this.check(decoder.decode());
  }

  /** `textOf` for a stretch of this file. */
  readonly textOf: typeof textOf = (bytes, start, end) => this.check(textOf(bytes, start, end));

  notices(): Notice[] {
    if (this.damaged === undefined) return this.guessed ? [this.guessed] : [];
    const message = `Some text is not valid ${this.encoding}, such as "${this.damaged}".`;
    const remedies = [
      { text: "If more looks wrong, name the encoding.", options: { encoding: null } },
    ];
    return [notice("encoding", message, { remedies })];
  }

  private check(text: string): string {
    if (text.includes("\ufffd"))
      this.damaged ??= /[^\s,;]{0,20}\ufffd[^\s,;]{0,20}/.exec(text)?.[0];
    return text;
  }
}
