import { GrowingReader, type Increment, joinBytes, type SavedGrowing, textOf } from "../../data";
import { jsonFormat } from "./jsonLine";
import { LineReader, type SavedLines } from "./lineReader";
import { logFormat } from "./logLine";
import { kindOfLines, type SourceOptions, statedKind, type TextKind } from "./textKind";

/** A file that has not shown its kind by now never will. */
const TELLING_BYTES = 1 << 20;

/** A reader between two pieces, as JSON. */
export interface SavedReader {
  kind?: TextKind;
  waiting: string;
  inner?: SavedGrowing | SavedLines;
}

/** Reads a file in UTF-8 as it grows, whichever kind of text it turns out to be. */
export class TextReader {
  kind: TextKind | undefined;
  private reader: GrowingReader | LineReader | undefined;
  private waiting: Uint8Array;

  constructor(
    private readonly file: string,
    private readonly options: SourceOptions,
    saved?: SavedReader,
  ) {
    this.kind = saved?.kind ?? statedKind(file, options);
    this.waiting = new TextEncoder().encode(saved?.waiting);
    if (saved?.inner) this.reader = this.readerFor(this.kind!, saved.inner);
  }

  /** It holds text that has made no rows yet. */
  get isWaiting(): boolean {
    return this.reader?.isWaiting ?? textOf(this.waiting).trim() !== "";
  }

  save(): SavedReader {
    return { kind: this.kind, waiting: textOf(this.waiting), inner: this.reader?.save() };
  }

  /** The last rows of a file that another follows. */
  finish(more: Uint8Array): Increment[] {
    const isCut = more.length > 0 || (this.reader instanceof LineReader && this.isWaiting);
    const ended = isCut ? joinBytes([more, Uint8Array.of(10)]) : more;
    this.kind ??= kindOfLines(
      this.file,
      textOf(joinBytes([this.waiting, ended])),
      this.options.log !== false,
      true,
    );
    return this.push(ended, this.kind === "delimited");
  }

  /** The rows that `more` completes. With `isLast`, a last line without an end counts too. */
  push(more: Uint8Array, isLast = false): Increment[] {
    if (this.reader) return [this.reader.push(more, isLast)].flat();
    const bytes = (this.waiting = joinBytes([this.waiting, more]));
    const isEnough = isLast || bytes.length > TELLING_BYTES;
    const text = textOf(bytes);
    this.kind ??= kindOfLines(this.file, text, this.options.log !== false, isEnough);
    if (!this.kind) return [];
    [this.reader, this.waiting] = [this.readerFor(this.kind), new Uint8Array(0)];
    return this.push(bytes, isLast);
  }

  /** The file has begun again. It is taken to be of the same kind. */
  restart(): void {
    this.waiting = new Uint8Array(0);
    this.reader?.restart();
  }

  private readerFor(kind: TextKind, saved?: SavedReader["inner"]): GrowingReader | LineReader {
    const { read, expected } = this.options;
    if (kind === "delimited")
      return new GrowingReader(this.file, read, expected, saved as SavedGrowing);
    const format = kind === "json" ? jsonFormat : logFormat(expected);
    return new LineReader(this.file, format, read, expected, saved as SavedLines);
  }
}
