import { readFile, stat } from "node:fs/promises";
import { ReckonError } from "../../core/base/errors";
import { fileError } from "./fileError";

const MOST_BYTES = 500_000_000; // a JavaScript string holds little more

/** Reads a ruleset, a model or another text that people keep as UTF-8, UTF-16 or Windows-1252. */
export async function readText(path: string): Promise<string> {
  let bytes: Buffer;
  try {
    if ((await stat(path)).size > MOST_BYTES) {
      throw new ReckonError("The file is larger than the limit of 500 MB.", { file: path });
    }
    bytes = await readFile(path);
  } catch (error) {
    throw fileError(error, path);
  }
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  if (bytes.includes(0)) {
    throw new ReckonError("This is a binary file, not text.", {
      file: path,
      hint: "Check that you chose the right file.",
    });
  }
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Streaming avoids a shortcut in Node 20 that reads Windows-1252 as Latin-1.
    return new TextDecoder("windows-1252").decode(bytes, { stream: true });
  }
}
