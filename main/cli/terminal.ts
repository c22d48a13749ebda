// Text from a file must not drive the terminal, whichever command prints it. Node takes several
// milliseconds to open a standard stream, so nothing here opens one before it is needed.
import { fstatSync, writeSync } from "node:fs";
import { unicodeEscape } from "../../core/base";

export type StreamName = "stdout" | "stderr";

const CONTROL = /[^\P{Cc}\n\t\r]|\r(?!\n)/gu;
const DESCRIPTORS = { stdout: 1, stderr: 2 };
const RETRY_MS = 1;

const terminals: Partial<Record<StreamName, boolean>> = {};

export function isTerminal(name: StreamName): boolean {
  return (terminals[name] ??=
    (process.platform === "win32" || fstatSync(DESCRIPTORS[name]).isCharacterDevice()) &&
    !!process[name].isTTY);
}

/**
 * From now on, control characters are spelt as in JSON on standard error, and on a terminal's
 * output. Output that cannot be written ends the process.
 */
export function guardStreams(): void {
  onOpening("stderr", escapeControls);
  onOpening("stdout", (stream) => {
    if (stream.isTTY) escapeControls(stream);
    stream.on("error", (error: NodeJS.ErrnoException) => {
      // A reader that has seen enough, such as `head`, is no fault.
      if (error.code === "EPIPE" || error.code === "ECONNRESET") process.exit(0);
      process.stderr.write(`Cannot write the output: ${error.message}\n`);
      process.exit(1);
    });
  });
}

function onOpening(name: StreamName, prepare: (stream: NodeJS.WriteStream) => void): void {
  const original = Object.getOwnPropertyDescriptor(process, name)!;
  Object.defineProperty(process, name, {
    get() {
      prepare(Object.defineProperty(process, name, original)[name]);
      return process[name];
    },
  });
}

function escapeControls(stream: NodeJS.WriteStream): void {
  const write = stream.write.bind(stream) as (text: string, ...rest: unknown[]) => boolean;
  stream.write = (piece: string | Uint8Array, ...rest: unknown[]): boolean => {
    const text = typeof piece === "string" ? piece : Buffer.from(piece).toString();
    return write(text.replace(CONTROL, unicodeEscape), ...rest);
  };
}

/** Waits for the reader, so that a slow one slows the command rather than filling its memory. */
export function writeNow(name: StreamName, piece: string | Uint8Array): void {
  if (isTerminal(name)) return void process[name].write(piece);
  const bytes = typeof piece === "string" ? Buffer.from(piece) : piece;
  for (let at = 0; at < bytes.length;) {
    try {
      at += writeSync(DESCRIPTORS[name], bytes, at);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN")
        return void process[name].emit("error", error);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}

let isLineEmpty = true;

/** Replaces the line that the cursor is on, on standard error. */
export function rewriteLine(text: string): void {
  if (isLineEmpty && text === "") return;
  isLineEmpty = text === "";
  // The class's own method lets the escape sequence through.
  const { stderr } = process;
  const line = `\r\x1b[K${text.replace(CONTROL, unicodeEscape)}`;
  (Object.getPrototypeOf(stderr) as NodeJS.WriteStream).write.call(stderr, line);
}
