// A ruleset prints in the middle of a cycle, which cannot wait for an event.
import { showProgress, withoutControls } from "../output";
import { isTerminal, type StreamName, writeNow } from "../terminal";

const PIECE_LENGTH = 1 << 16;

export interface Printer {
  print: (line: string) => void;
  /** Writes the lines that are still gathered, and says whether there were ever any. */
  flush(): boolean;
}

/** Writes lines as they come. A reader that is slow holds up the run, so none pile up. */
export function printerTo(name: StreamName): Printer {
  const most = isTerminal(name) || name === "stderr" ? 0 : PIECE_LENGTH;
  let [text, hasPrinted] = ["", false];
  function flush(): boolean {
    if (text === "") return hasPrinted;
    const piece = withoutControls(text);
    [text, hasPrinted] = ["", true];
    if (isTerminal(name)) showProgress("");
    writeNow(name, piece);
    return true;
  }
  return { print: (line) => void ((text += `${line}\n`).length > most && flush()), flush };
}
