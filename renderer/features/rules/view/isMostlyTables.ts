/** Whether a ruleset's tables have at least as many rows as it has other rules with a condition. */
export function isMostlyTables(text: string): boolean {
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const tables = count(/^[ \t]*table\s/gm);
  return tables > 0 && count(/^[ \t]*\|/gm) - tables >= count(/\b(?:if|when)\s*\(/g);
}
