import { type Ref, shallowRef, watchEffect } from "vue";
import { countWhile, describeNotice } from "../../../../core/base";
import type { Digest, Grid, Problem, Span, TestView } from "../../../../core/rules";
import { noticeOf } from "../../../../core/rules";

/** The rows of headings and of defaults, and the column of labels. */
export const HEADINGS = -1;
export const DEFAULTS = -2;
export const LABELS = -1;

/** What the last check and the last run say of a grid. */
export interface Marks {
  /** By `${row} ${column}`. */
  cells: Map<string, { tone: "error" | "warning" | "fails" | "holds"; text: string }>;
  /** What is wrong with a row as a whole. */
  rows: Map<number, Problem[]>;
  /** Each row's rule in the ruleset. */
  rules: (number | undefined)[];
}

export const wordsOf = (problem: Problem): string =>
  describeNotice({ ...noticeOf(problem), place: {} });

/** The row and the column in which a span of the text lies. It has no column if it is wider than a cell. */
export function placeIn({ rows, columns }: Grid, span: Span): [number, number?] | undefined {
  const holds = (part?: Span): boolean => !!part && part.from <= span.from && span.to <= part.to;
  const heading = columns.findIndex((column) => holds(column.heading));
  if (heading >= 0) return [HEADINGS, heading];
  const row = countWhile(rows.length, (at) => rows[at].from <= span.from) - 1;
  if (row < 0 || !holds(rows[row])) return undefined;
  const column = [rows[row].label, ...rows[row].cells].findIndex(holds);
  return column < 0 ? [row] : [row, column - 1];
}

/** They stay as they are while the check is behind the text, whose spans it does not know yet. */
export function useMarks(
  state: () => { grid?: Grid; digest: Digest; text: string; tests: TestView[] },
): Ref<Marks> {
  const marks = shallowRef<Marks>({ cells: new Map(), rows: new Map(), rules: [] });
  watchEffect(() => {
    const { grid, digest, text, tests } = state();
    if (!grid || digest.ruleset.source !== text) return;
    const cells: Marks["cells"] = new Map();
    const rows: Marks["rows"] = new Map();
    for (const test of tests) {
      const tone = test.result === true ? "holds" : "fails";
      const words = `${test.text} was ${test.result ?? "unknown"} in the last run.`;
      cells.set(String(placeIn(grid, test)?.join(" ")), { tone, text: words });
    }
    for (const problem of digest.problems.toReversed()) {
      for (const span of problem.related ? [problem, problem.related] : [problem]) {
        const [row, column] = placeIn(grid, span) ?? [];
        if (row === undefined) continue;
        if (column === undefined) rows.set(row, [problem, ...(rows.get(row) ?? [])]);
        else cells.set(`${row} ${column}`, { tone: problem.severity, text: wordsOf(problem) });
      }
    }
    const ruleAt = new Map(digest.outline.map(({ from, rule }) => [from, rule]));
    marks.value = { cells, rows, rules: grid.rows.map(({ from }) => ruleAt.get(from)) };
  });
  return marks;
}
