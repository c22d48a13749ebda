// Text from a file must not drive the terminal, whichever command prints it.

const CONTROL = /[^\P{Cc}\n\t\r]|\r(?!\n)/gu;

const writeRawError = process.stderr.write.bind(process.stderr);

/** As JSON spells it, so that JSON keeps its meaning. */
const spell = (control: string): string =>
  `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** From now on, control characters are spelt out on standard error, and on a terminal's output. */
export function guardTerminal(): void {
  for (const stream of process.stdout.isTTY ? [process.stdout, process.stderr] : [process.stderr]) {
    const write = stream.write.bind(stream) as (text: string, ...rest: unknown[]) => boolean;
    stream.write = (piece: string | Uint8Array, ...rest: unknown[]): boolean => {
      const text = typeof piece === "string" ? piece : Buffer.from(piece).toString();
      return write(text.replace(CONTROL, spell), ...rest);
    };
  }
}

/** Replaces the line that the cursor is on, on standard error. */
export function rewriteLine(text: string): void {
  writeRawError(`\r\x1b[K${text.replace(CONTROL, spell)}`);
}
