import { readFileSync, statSync } from "node:fs";
import { type Notice, ReckonError } from "../../core/base";
import { decodeText } from "../../core/data";
import { fileError } from "./fileError";

const MOST_BYTES = 500_000_000; // a JavaScript string holds little more

/** Reads a ruleset, a model or another text, in whichever encoding it was saved. `notices` learns of a guess. */
export async function readText(path: string, notices: Notice[] = []): Promise<string> {
  let bytes: Buffer;
  try {
    const stats = statSync(path);
    if (stats.size > MOST_BYTES) {
      throw new ReckonError("The file is larger than the limit of 500 MB.", { file: path });
    }
    // Only a pipe is worth the threads that an asynchronous read starts.
    bytes = stats.isFile()
      ? readFileSync(path)
      : await (await import("node:fs/promises")).readFile(path);
  } catch (error) {
    throw fileError(error, path);
  }
  const guesses: Notice[] = [];
  const text = await decodeText(bytes, guesses);
  notices.push(...guesses.map((guess) => ({ ...guess, place: { file: path } })));
  if (!text.includes("\0")) return text;
  throw new ReckonError("This is a binary file, not text.", {
    file: path,
    hint: "Check that you chose the right file.",
  });
}
