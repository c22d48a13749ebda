import { ReckonError } from "../../base/errors";
import { type Notice, notice } from "../../base/notices";
import { DATA_EXTENSIONS } from "../formats/catalog";
import { type ByteSource, joinBytes } from "./source";

const UTF8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const SHORT_TEXT = 16;

/**
 * Decodes pieces of a file as UTF-8, or where a piece is not, as Windows-1252. Deciding piece by
 * piece means that an accent on the last line needs no second pass.
 */
export class PieceDecoder {
  private sawUtf8 = false;
  private legacyExample: string | undefined;
  private looksForeign = false;

  get usedLegacy(): boolean {
    return this.legacyExample !== undefined;
  }

  decode(bytes: Uint8Array, start = 0, end = bytes.length): string {
    if (end - start <= SHORT_TEXT) {
      // For a few ASCII letters this is several times as fast as a decoder.
      let [text, at] = ["", start];
      while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
      if (at === end) return text;
    }
    const piece = bytes.subarray(start, end);
    if (!this.usedLegacy || mayBeUtf8(piece)) {
      try {
        const text = UTF8.decode(piece);
        this.sawUtf8 ||= text.length < piece.length;
        return text;
      } catch {
        // It is Windows-1252, then.
      }
    }
    // Streaming avoids a shortcut in Node 20 that reads Windows-1252 as Latin-1.
    const text = (legacy ??= new TextDecoder("windows-1252")).decode(piece, { stream: true });
    const foreign = /\S{0,20}\P{ASCII}{4}\S{0,20}/u.exec(text)?.[0];
    if (foreign && !this.looksForeign) [this.legacyExample, this.looksForeign] = [foreign, true];
    this.legacyExample ??= /\S{0,20}\P{ASCII}\S{0,20}/u.exec(text)?.[0] ?? "";
    return text;
  }

  /** Windows-1252 is a doubtful guess in a file that also has UTF-8, or whole words of accents. */
  notices(): Notice[] {
    if (!this.usedLegacy || !(this.sawUtf8 || this.looksForeign)) return [];
    const message = `Some text is not UTF-8 and was read as Windows-1252, such as "${this.legacyExample}".`;
    const text = "If that looks wrong, name the encoding.";
    return [notice("encoding", message, { remedies: [{ text, options: { encoding: null } }] })];
  }
}

let legacy: TextDecoder | undefined;

/** A quick look at the first byte past ASCII, which spares the cost of an exception. */
function mayBeUtf8(bytes: Uint8Array): boolean {
  const at = bytes.findIndex((byte) => byte >= 0x80);
  return at < 0 || (bytes[at] >= 0xc2 && (bytes[at + 1] & 0xc0) === 0x80);
}

/** A text file as bytes in which ASCII is ASCII, without a byte-order mark. */
export class TextSource {
  readonly decoder = new PieceDecoder();
  /** Absent where the decoder decides. */
  private readonly known: string | undefined;

  /** `start` is the beginning of the content. */
  constructor(
    readonly source: ByteSource,
    start: Uint8Array,
    encoding?: string,
  ) {
    const marked = wideEncodingOf(start);
    const isOpenUtf16 = /^utf-?16$/i.test(encoding ?? "") && marked !== undefined;
    this.known = encoding === undefined || isOpenUtf16 ? marked : standardName(encoding);
    if (!this.known?.startsWith("utf-16") && looksBinary(start)) {
      throw new ReckonError("This is a binary file, not a table.", {
        hint: `Reckon reads ${DATA_EXTENSIONS.map((extension) => `.${extension}`).join(", ")}.`,
      });
    }
  }

  get encoding(): string {
    return this.known ?? (this.decoder.usedLegacy ? "windows-1252" : "utf-8");
  }

  async *open(): AsyncGenerator<Uint8Array> {
    const chunks = this.known ? this.transcode(this.known) : this.source.open();
    let isFirst = true;
    for await (const chunk of chunks) {
      const hasMark = isFirst && chunk[0] === 0xef && chunk[1] === 0xbb && chunk[2] === 0xbf;
      yield hasMark ? chunk.subarray(3) : chunk;
      isFirst = false;
    }
  }

  /** The content as strings, which never end inside a character. */
  async *strings(): AsyncGenerator<string> {
    let rest: Uint8Array = new Uint8Array(0);
    for await (const chunk of this.open()) {
      const bytes = joinBytes([rest, chunk]);
      const end = bytes.findLastIndex((byte) => byte < 0x80 || byte >= 0xc0);
      const cut = bytes[end] >= 0xc0 ? end : bytes.length;
      rest = bytes.subarray(cut);
      yield this.decoder.decode(bytes, 0, cut);
    }
    yield this.decoder.decode(rest);
  }

  private async *transcode(encoding: string): AsyncGenerator<Uint8Array> {
    const [decoder, encoder] = [new TextDecoder(encoding, { fatal: true }), new TextEncoder()];
    const convert = (chunk?: Uint8Array): Uint8Array => {
      try {
        return encoder.encode(decoder.decode(chunk, { stream: chunk !== undefined }));
      } catch {
        throw new ReckonError(`The text is not valid ${encoding}.`, {
          remedies: [
            { text: "The file is damaged, or has another encoding.", options: { encoding: null } },
          ],
        });
      }
    };
    for await (const chunk of this.source.open()) yield convert(chunk);
    convert();
  }
}

function standardName(encoding: string): string {
  const label = encoding
    .replace(/^utf[-_]?8[-_]sig$/i, "utf-8")
    .replace(/^utf[-_]?16[-_]?([lb]e)?$/i, "utf-16$1")
    .replace(/^latin[-_]/i, "latin");
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new ReckonError(`"${encoding}" is not a known encoding.`, {
      hint: "Try utf-8, utf-16le, windows-1252, windows-1251, shift_jis or gbk.",
    });
  }
}

/** UTF-16 shows by its mark, or by a zero in every other byte. */
function wideEncodingOf(start: Uint8Array): string | undefined {
  const isUtf32 = start[2] === 0 && start[3] === 0;
  if (start[0] === 0xff && start[1] === 0xfe && !isUtf32) return "utf-16le";
  if (start[0] === 0xfe && start[1] === 0xff) return "utf-16be";
  const sample = start.subarray(0, 2000);
  const zeros = [0, 0];
  sample.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  if (zeros[1] > sample.length / 4 && zeros[0] <= zeros[1] / 10) return "utf-16le";
  if (zeros[0] > sample.length / 4 && zeros[1] <= zeros[0] / 10) return "utf-16be";
  return undefined;
}

function looksBinary(start: Uint8Array): boolean {
  const sample = start.subarray(0, 8000);
  const controls = sample.filter((byte) => byte < 9 || (byte > 13 && byte < 26)).length;
  return controls > 2 && controls > sample.length / 25;
}
