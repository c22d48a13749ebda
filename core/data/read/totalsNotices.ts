// What the user is told of rows of totals. Labels are shown, so that a wrong guess can be seen.
import { countOf, notice, type Notice } from "../../base";
import { quoted } from "../values/words";
import { listLines } from "./notices";
import type { ReadOptions } from "./options";

interface Row {
  line: number;
  label?: { word: string };
}

const LABELS_SHOWN = 4;

/** As in `: "North Total", "Total" (lines 4, 9)`. */
function listRows(rows: readonly Row[]): string {
  const words = [...new Set(rows.flatMap(({ label }) => (label?.word ? [label.word] : [])))];
  const shown = words.slice(0, LABELS_SHOWN).map(quoted);
  if (words.length > LABELS_SHOWN) shown.push("…");
  const lines = rows.map(({ line }) => line);
  return `${shown.length > 0 ? `: ${shown.join(", ")}` : ""}${listLines(lines, lines.length)}`;
}

export function leftOutNotice(rows: readonly Row[]): Notice<ReadOptions> {
  const [verb, them] = rows.length > 1 ? ["were", "them"] : ["was", "it"];
  const message = `${countOf(rows.length, "row")} of totals ${verb} left out${listRows(rows)}.`;
  return notice("totals-skipped", message, {
    line: rows[0].line,
    remedies: [{ text: `Read ${them} as data.`, options: { skipTotals: false } }],
  });
}

/** `addsUp` is for a row whose label may be a name. */
export function doubtNotice(rows: readonly Row[], addsUp: boolean): Notice<ReadOptions> {
  const [{ label, line }] = rows;
  const doubt = addsUp ? "may be a name whose figures agree by chance" : "does not add up";
  const alone = label
    ? `This row says ${quoted(label.word)} but ${doubt}, so it was read as data.`
    : "The last row is the sum of those above it, but has no label such as Total, so it was read as data.";
  const several = `${countOf(rows.length, "row")} look like totals but do not all add up, so they were read as data${listRows(rows)}.`;
  const [message, them] = rows.length > 1 ? [several, "them"] : [alone, "it"];
  return notice("totals", message, {
    line,
    remedies: [{ text: `Leave ${them} out.`, options: { skipTotals: true } }],
  });
}
