import { LIMITS, pastLimit } from "./limits";
import type { TextSource } from "./text";

/** The lines of a file in batches, each with the number of its first line. */
export async function* linesOf(
  source: TextSource,
): AsyncGenerator<[first: number, lines: string[]]> {
  let [first, rest] = [1, ""];
  for await (const piece of source.strings()) {
    rest += piece;
    if (rest.length > LIMITS.rowBytes)
      throw pastLimit("rowBytes", "for one row", "Check the file.", first);
    if (!/[\r\n]/.test(piece)) continue;
    const lines = rest.split(/\r\n|\n|\r(?!$)/);
    rest = lines.pop() ?? "";
    yield [first, lines];
    first += lines.length;
    if (first > 2 * LIMITS.rows) throw pastLimit("rows", "rows", "Split the file.");
  }
  yield [first, [rest]];
}
