// The one place where a user's bytes become text. chardet detects and iconv-lite decodes; both load
// only for text that is not UTF-8.
import { ReckonError } from "../../base/errors";
import { type Notice, notice } from "../../base/notices";
import { type ByteSource, joinBytes } from "./source";

const LF = 10;
const SHORT_TEXT = 16;
/** The detector sees so many bytes on either side of the first that is not ASCII. */
const SAMPLE_BYTES = 1 << 12;
const UTF8 = new TextDecoder();

type Convert = (bytes: Uint8Array, isLast: boolean) => Uint8Array;

/** Turns the pieces of a file into UTF-8 without a byte-order mark, which is what readers take. */
export class Transcoder {
  private convert: Convert | undefined;
  private waiting: Uint8Array = new Uint8Array(0);
  private isAtStart = true;

  /** The word for which an encoding other than Unicode was guessed, as that reads it. */
  private example: string | undefined;

  /**
   * Without an `encoding`, the first line that is not ASCII and those around it decide. Bytes that
   * the encoding lacks become U+FFFD, or with `isStrict` an error.
   */
  constructor(
    public encoding?: string,
    private readonly isStrict = false,
  ) {}

  async push(more: Uint8Array, isLast = false): Promise<Uint8Array> {
    if (this.convert) return this.convert(more, isLast);
    let bytes = this.waiting.length > 0 ? joinBytes([this.waiting, more]) : more;
    const isGuessed = this.encoding === undefined;
    if (this.encoding === undefined) {
      const at = this.isAtStart && bytes.subarray(0, 2).includes(0) ? 0 : asciiLength(bytes);
      this.isAtStart &&= at === 0;
      const isCut = !isLast && bytes.length - at < SAMPLE_BYTES && !bytes.includes(LF, at);
      if (isCut || at === bytes.length) {
        this.waiting = Uint8Array.from(bytes.subarray(at)); // the sender may reuse its buffer
        return bytes.subarray(0, at);
      }
      const sample = bytes.subarray(Math.max(0, at - SAMPLE_BYTES), at + SAMPLE_BYTES);
      this.encoding = isUtf8(sample, isLast && at + SAMPLE_BYTES >= bytes.length)
        ? "utf-8"
        : await detect(sample);
    }
    const isReady = this.encoding === "utf-8" && !this.isStrict;
    if (isReady && bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf)
      bytes = bytes.subarray(3);
    this.convert = isReady ? (same) => same : await converterFrom(this.encoding, this.isStrict);
    const converted = this.convert(bytes, isLast);
    if (isGuessed && !this.encoding.startsWith("utf"))
      this.example = wordWith(/\P{ASCII}/u, textOf(converted));
    return converted;
  }

  /** Says, once, which encoding was guessed. */
  takeNotices(): Notice[] {
    const { encoding, example } = this;
    this.example = undefined;
    if (example === undefined) return [];
    return [encodingNotice(`The text is not Unicode, and was read as ${encoding}: ${example}.`)];
  }

  async *all(chunks: ReturnType<ByteSource["open"]>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) yield this.push(chunk);
    yield this.push(new Uint8Array(0), true);
  }
}

function encodingNotice(message: string): Notice {
  const text = "If that looks wrong, name the encoding.";
  return notice("encoding", message, { remedies: [{ text, options: { encoding: null } }] });
}

/** The first word that has such a character, quoted. */
function wordWith(character: RegExp, text: string): string {
  const at = text.search(character);
  const before = /[^\s,;|"]*$/.exec(text.slice(Math.max(0, at - 20), at))![0];
  return `"${before}${/^.?[^\s,;|"]*/.exec(text.slice(at, at + 20))![0]}"`;
}

async function detect(sample: Uint8Array): Promise<string> {
  const { analyse } = (await import("chardet")).default;
  const best = analyse(sample).find(({ confidence }) => confidence > 10); // 10 means no evidence
  return !best || best.name === "ISO-8859-1" ? "windows-1252" : best.name.toLowerCase();
}

/** Not left to chardet, which costs 30 ms and takes English with one accent for Latin-1. */
function isUtf8(sample: Uint8Array, isWhole: boolean): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(sample, { stream: !isWhole });
    return !sample.subarray(0, 2).includes(0); // as UTF-16 has
  } catch {
    return false;
  }
}

async function converterFrom(encoding: string, fatal: boolean): Promise<Convert> {
  const { encodingExists, getDecoder } = (await import("iconv-lite")).default;
  const label = encoding.replace(/[-_]sig$/, ""); // Python's name for UTF-8 with a mark
  if (!encodingExists(label)) {
    throw new ReckonError(`"${encoding}" is not a known encoding.`, {
      hint: "Try utf-8, utf-16le, windows-1252, windows-1251, shift_jis or gbk.",
    });
  }
  const [decoder, encoder] = [getDecoder(label, { fatal }), new TextEncoder()];
  return (bytes, isLast) => {
    try {
      return encoder.encode(decoder.write(bytes) + (isLast ? (decoder.end() ?? "") : ""));
    } catch {
      throw new ReckonError(`The text is not valid ${encoding}. The file may be damaged.`, {
        remedies: [{ text: "Name another encoding.", options: { encoding: null } }],
      });
    }
  };
}

/** Every byte of a large ASCII file passes here, so it looks at 32 at a time. */
function asciiLength(bytes: Uint8Array): number {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 0;
  for (const end = bytes.length - 32; at <= end; at += 32) {
    let bits = 0;
    for (let offset = 0; offset < 32; offset += 4) bits |= view.getInt32(at + offset, true);
    if (bits & 0x80808080) break;
  }
  while (at < bytes.length && bytes[at] < 0x80) at++;
  return at;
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

/** A file in any encoding, or its start, as one string. */
export async function decodeText(bytes: Uint8Array): Promise<string> {
  return textOf(await new Transcoder().push(bytes, true));
}

/** A file as text, which can be read as often as needed. */
export class TextSource {
  /** Complete only after the file has been read. */
  encoding = "utf-8";
  private guessed: Notice | undefined;
  private damaged: string | undefined;

  constructor(
    readonly source: ByteSource,
    private readonly named?: string,
  ) {}

  /** The content as UTF-8. */
  async *open(): AsyncGenerator<Uint8Array> {
    const transcoder = new Transcoder(this.named?.toLowerCase(), this.named !== undefined);
    for await (const chunk of transcoder.all(this.source.open())) {
      this.encoding = transcoder.encoding ?? this.encoding;
      this.guessed ??= transcoder.takeNotices()[0];
      if (chunk.length > 0) yield chunk;
    }
  }

  /** The content as strings, which never end inside a character. */
  async *strings(): AsyncGenerator<string> {
    const decoder = new TextDecoder();
    for await (const chunk of this.open())
      yield this.check(decoder.decode(chunk, { stream: true }));
    yield this.check(decoder.decode());
  }

  /** `textOf` for a stretch of this file. */
  readonly textOf: typeof textOf = (bytes, start, end) => this.check(textOf(bytes, start, end));

  notices(): Notice[] {
    if (this.damaged === undefined) return this.guessed ? [this.guessed] : [];
    return [encodingNotice(`Some text is not valid ${this.encoding}, such as ${this.damaged}.`)];
  }

  private check(text: string): string {
    if (text.includes("\ufffd")) this.damaged ??= wordWith(/\ufffd/, text);
    return text;
  }
}
