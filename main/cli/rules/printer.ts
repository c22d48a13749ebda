// A ruleset prints in the middle of a cycle, which cannot wait for an event.
import { writeSync } from "node:fs";
import { showProgress, withoutControls } from "../output";

const PIECE_LENGTH = 1 << 16;
const RETRY_MS = 1;

export interface Printer {
  print: (line: string) => void;
  /** Writes the lines that are still gathered, and says whether there were ever any. */
  flush(): boolean;
}

/** Writes lines as they come. A reader that is slow holds up the run, so none pile up. */
export function printerTo(name: "stdout" | "stderr"): Printer {
  const stream = process[name];
  const most = stream.isTTY || name === "stderr" ? 0 : PIECE_LENGTH;
  let [text, hasPrinted] = ["", false];
  function flush(): boolean {
    if (text === "") return hasPrinted;
    const piece = withoutControls(text);
    [text, hasPrinted] = ["", true];
    if (!stream.isTTY) writeAll(stream, Buffer.from(piece));
    else {
      showProgress("");
      stream.write(piece);
    }
    return true;
  }
  return { print: (line) => void ((text += `${line}\n`).length > most && flush()), flush };
}

function writeAll(stream: typeof process.stdout | typeof process.stderr, bytes: Buffer): void {
  for (let at = 0; at < bytes.length;) {
    try {
      at += writeSync(stream.fd, bytes, at);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN")
        return void stream.emit("error", error);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}
