// What is too large to hold, and is needed once more: a run's rows until their types are known, or a pipe.
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileError } from "./fileError";

const HELD_BYTES = 16 << 20;
const PIECE_LENGTH = 1 << 16;

/**
 * Bytes that are held while they are few, and otherwise lie in `folder`. The file has no name, so
 * nothing is left of it however the process ends.
 */
export class Spool {
  size = 0;
  private held: Uint8Array[] = [];
  private file: number | undefined;
  private readonly ends: number[] = [];
  private text = "";

  constructor(private readonly folder?: string) {}

  /** Gives the piece's index. */
  add(piece: Uint8Array): number {
    const index = this.ends.push((this.size += piece.length)) - 1;
    this.held.push(piece);
    if (this.size <= HELD_BYTES) return index;
    const folder = this.folder ?? tmpdir();
    try {
      if (this.file === undefined) {
        const path = join(folder, `.reckon-${crypto.randomUUID()}.tmp`);
        this.file = openSync(path, "wx+", 0o600);
        unlinkSync(path);
      }
      for (const each of this.held.splice(0)) writeFileSync(this.file, each);
      return index;
    } catch (error) {
      throw fileError(error, folder);
    }
  }

  /** Short texts are joined into one piece. */
  write(text: string): void {
    if ((this.text += text).length >= PIECE_LENGTH) this.endText();
  }

  /** As they were added, as often as needed. */
  *pieces(): Generator<Uint8Array> {
    this.endText();
    for (let index = 0; index < this.ends.length; index++) yield this.piece(index);
  }

  piece(index: number): Uint8Array {
    if (this.file === undefined) return this.held[index];
    const start = this.ends[index - 1] ?? 0;
    const piece = new Uint8Array(this.ends[index] - start);
    readSync(this.file, piece, 0, piece.length, start);
    return piece;
  }

  close(): void {
    if (this.file !== undefined) closeSync(this.file);
    [this.file, this.held] = [undefined, []];
  }

  private endText(): void {
    if (this.text !== "") this.add(Buffer.from(this.text));
    this.text = "";
  }
}
