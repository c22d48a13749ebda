import type { DebugProtocol } from "@vscode/debugprotocol";
import type { Breakpoint, Ruleset, Site, Span } from "../../../core/rules";
import { analyse, digestOf, lineAt, sitesOf, sitesOn } from "../../../core/rules";

/** What an editor's breakpoint on a line means: where it really stands, and what it stops at. */
export interface Placed {
  line: number;
  stops: Breakpoint[];
  fault?: string;
}

const HIT_COUNT = /^\s*(?:>=)?\s*([1-9]\d*)\s*$/;

/** Reads breakpoints as the window's gutter does. Lines count from 1, in `source` as it is given. */
export function placeBreakpoints(
  source: string,
  wanted: readonly DebugProtocol.SourceBreakpoint[],
): Placed[] {
  const digest = digestOf(analyse(source));
  const sites = sitesOf(digest);
  return wanted.map(({ line, condition, hitCondition }) => {
    const refuse = (fault: string): Placed => ({ line, stops: [], fault });
    const found = sitesAt(sites, digest.ruleset, line);
    if (found.length === 0)
      return refuse(
        "A breakpoint goes on a rule, a variable, a field, a class or a block's first line.",
      );
    const rules = found.flatMap(({ breakpoint }) => (breakpoint.kind === "rule" ? breakpoint : []));
    if (rules.length === 0 && (condition || hitCondition))
      return refuse("Only a breakpoint on a rule takes a condition or a hit count.");
    const hitCount = hitCondition ? Number(HIT_COUNT.exec(hitCondition)?.[1]) : undefined;
    if (Number.isNaN(hitCount))
      return refuse("A hit count is a whole number: 3 stops from the third firing on.");
    const stops =
      rules.length > 0
        ? rules.map((rule) => ({ ...rule, condition, hitCount }))
        : found.map(({ breakpoint }) => breakpoint);
    return { line: lineAt(digest.ruleset, found[0].from), stops };
  });
}

function sitesAt(sites: Site[], ruleset: Ruleset, line: number): Site[] {
  const { xmlLines, lineStarts, source } = ruleset;
  if (xmlLines) return sites.filter(({ from }) => lineAt(ruleset, from) === line);
  const span: Span = {
    from: lineStarts[line - 1],
    to: (lineStarts[line] ?? source.length + 1) - 1,
  };
  return line >= 1 && line <= lineStarts.length ? sitesOn(sites, span) : [];
}
