import { countOf } from "../../base/words";
import type { Problem } from "./result";

export const MOST_LINES_SHOWN = 10;

const WORDINGS = {
  title: ["skipped-lines", "line", "above the table skipped"],
  units: ["skipped-lines", "line", "of units below the header skipped"],
  empty: ["skipped-lines", "empty row", "skipped"],
  comment: ["skipped-lines", "comment line", "skipped"],
  repeatedHeader: ["skipped-lines", "repeat", "of the header skipped"],
  note: ["skipped-lines", "line", "of closing notes skipped"],
  totals: ["skipped-lines", "row", "of totals skipped"],
  beyond: ["skipped-lines", "line", "after the chosen last line skipped"],
  short: ["short-rows", "row", "with too few values filled up with missing ones"],
} as const;

/** Gathers the problems of one pass over a file, with all lines of one kind in one problem. */
export class Notices {
  private readonly others: Problem[] = [];
  private readonly byKind = new Map<keyof typeof WORDINGS, { count: number; lines: number[] }>();

  /** Notes that a line was skipped or padded. */
  line(kind: keyof typeof WORDINGS, line: number): void {
    const seen = this.byKind.get(kind) ?? { count: 0, lines: [] };
    this.byKind.set(kind, seen);
    if (seen.count++ < MOST_LINES_SHOWN) seen.lines.push(line);
  }

  add(...problems: Problem[]): void {
    this.others.push(...problems);
  }

  problems(): Problem[] {
    const gathered = [...this.byKind].map(([kind, { count, lines }]): Problem => {
      const [code, noun, rest] = WORDINGS[kind];
      const message = `${countOf(count, noun)} ${rest} (${listLines(lines, count)}).`;
      return { code, message, lines, choices: choicesFor(kind, lines) };
    });
    return [...gathered, ...this.others];
  }
}

function choicesFor(kind: keyof typeof WORDINGS, lines: number[]): Problem["choices"] {
  const last = lines[lines.length - 1];
  if (kind === "title") {
    const options = { firstLine: last };
    return [{ label: `Start at line ${last}`, options, flag: `--first-line ${last}` }];
  }
  if (kind !== "note") return [];
  return [{ label: "Read them as rows", options: { keepNotes: true }, flag: "--keep-notes" }];
}

/** `line 4`, or `lines 4, 9, …` if `count` says that there are more. */
export function listLines(lines: readonly number[], count = lines.length): string {
  return `line${count > 1 ? "s" : ""} ${lines.join(", ")}${count > lines.length ? ", …" : ""}`;
}

/** A problem for the command line, with the flags that settle it. */
export function wordProblem({ message, choices }: Problem, file: string): string {
  const flags = choices.flatMap(({ label, flag }) => (flag ? [` ${label}: ${flag}.`] : []));
  return `${file}: ${message}${flags.join("")}`;
}
