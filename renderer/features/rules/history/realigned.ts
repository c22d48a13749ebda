const ROW = /^[ \t]*(?:disabled +)?\|.*$/gm;

const unpadded = (row: string): string =>
  row.replace(/("(?:[^"\\]|\\.)*"|`[^`]*`)| *(\|) */g, "$1$2").trim();

/** `before`, with the padding of `after` in the table rows that both have: one longer cell moves every bar. */
export function realigned(before: string, after: string): string {
  const rows = after.match(ROW) ?? [];
  const kept = new Set<string>(rows);
  const padded = new Map(rows.map((row) => [unpadded(row), row]));
  return before.replace(ROW, (row) => (kept.has(row) ? row : (padded.get(unpadded(row)) ?? row)));
}
