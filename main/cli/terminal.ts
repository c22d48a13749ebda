// Text from a file must not drive the terminal, whichever command prints it.
import { unicodeEscape } from "../../core/base";

const CONTROL = /[^\P{Cc}\n\t\r]|\r(?!\n)/gu;

const writeRawError = process.stderr.write.bind(process.stderr);

/** From now on, control characters are spelt as in JSON on standard error, and on a terminal's output. */
export function guardTerminal(): void {
  for (const stream of process.stdout.isTTY ? [process.stdout, process.stderr] : [process.stderr]) {
    const write = stream.write.bind(stream) as (text: string, ...rest: unknown[]) => boolean;
    stream.write = (piece: string | Uint8Array, ...rest: unknown[]): boolean => {
      const text = typeof piece === "string" ? piece : Buffer.from(piece).toString();
      return write(text.replace(CONTROL, unicodeEscape), ...rest);
    };
  }
}

let isLineEmpty = true;

/** Replaces the line that the cursor is on, on standard error. */
export function rewriteLine(text: string): void {
  if (isLineEmpty && text === "") return;
  isLineEmpty = text === "";
  writeRawError(`\r\x1b[K${text.replace(CONTROL, unicodeEscape)}`);
}
