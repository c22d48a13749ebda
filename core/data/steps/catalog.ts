// What tables and columns are called: in SQL, and after each step.
import { claimName } from "../../base";
import type { BinStep, GroupStep, JoinStep, Measure, Step } from "./stepSchema";

/** As DuckDB compares names. */
export const foldName = (name: string): string =>
  name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());

/** SQL ignores case, so of names that differ only by it, the later ones get a number. */
export function sqlNames(names: readonly string[]): string[] {
  const usable = names.map((name) => name.replaceAll("\0", " ") || "column");
  const taken = new Set(usable.map(foldName));
  const seen = new Set<string>();
  return usable.map((name) => {
    const folded = foldName(name);
    if (seen.has(folded)) return name + claimName(folded, taken).slice(name.length);
    seen.add(folded);
    return name;
  });
}

/** The words that DuckDB does not take for a name unless they are quoted. */
const KEYWORDS = new Set(
  `all analyse analyze and anti any array as asc asof asymmetric at authorization between bigint
  binary bit boolean both by case cast char character check coalesce collate collation column columns
  concurrently constraint create cross dec decimal default deferrable desc describe distinct do else
  end except exists extract false fetch float for foreign freeze from full generated glob group
  grouping grouping_id having ilike in initially inner inout int integer intersect interval into is
  isnull join lambda lateral leading left like limit map national natural nchar none not notnull null
  nullif numeric offset on only or order out outer overlaps overlay pivot pivot_longer pivot_wider
  placing position positional precision primary qualify real references returning right row select
  semi setof show similar smallint some struct substring summarize symmetric table tablesample then
  time timestamp to trailing treat trim true try_cast tuple union unique unpack unpivot using values
  varchar variadic verbose when where window with`.split(/\s+/),
);

/** A name as SQL spells it: in quotes only where it must be. */
export function identifier(name: string): string {
  const isPlain = /^(?!xml)[a-z_]\w*$/i.test(name) && !KEYWORDS.has(foldName(name));
  return isPlain ? name : `"${name.replaceAll('"', '""')}"`;
}

/** Each name stays if it is free, and otherwise gets a number. */
export function freeNames(wanted: readonly string[], taken: readonly string[] = []): string[] {
  const used = new Set(taken);
  return wanted.map((name) => claimName(name, used));
}

export function without(names: string[], dropped: (string | undefined)[]): string[] {
  const gone = new Set(dropped);
  return names.filter((name) => !gone.has(name));
}

export const nameOfMeasure = ({ statistic, column }: Measure): string =>
  statistic === "rows" ? "rows" : `${statistic}_${column}`;

const summaryNames = ({ by, summaries }: GroupStep): string[] =>
  freeNames(
    summaries.map((summary) => summary.name ?? nameOfMeasure(summary)),
    by,
  );

export const bandName = ({ name, column }: BinStep): string => name ?? `${column}_band`;

/** The other table's columns that a join brings in. */
export function joinedColumns({ on, columns, keep }: JoinStep, other: string[]): string[] {
  if (keep === "unmatched") return [];
  return columns ?? other.filter((name) => !on.some(([, key]) => key === name));
}

/** The names of a step's result. Those that a pivot takes from the values are left out. */
export function namesAfter(step: Step, own: string[], other: string[] = []): string[] {
  const adding = (kept: string[], added: string[]): string[] => [
    ...kept,
    ...freeNames(added, kept),
  ];
  switch (step.kind) {
    case "filter":
    case "distinct":
      return own;
    case "bin":
      return adding(own, [bandName(step)]);
    case "join":
      return adding(own, joinedColumns(step, other));
    case "group":
      return [...step.by, ...summaryNames(step)];
    case "pivot":
      return step.by;
    case "unpivot":
      return adding(without(own, step.columns), [step.namesTo ?? "name", step.valuesTo ?? "value"]);
    case "append":
      return adding(own, without(other, partnersOf(own, other, step.pairs)));
  }
}

/** For each own column, the one of an appended table that continues it. */
export function partnersOf(
  own: string[],
  other: string[],
  pairs: [string, string][] = [],
): (string | undefined)[] {
  const present = new Set(other);
  const chosen = new Map(pairs.filter(([, name]) => present.has(name)));
  for (const name of chosen.values()) present.delete(name);
  return own.map((name) => chosen.get(name) ?? (present.has(name) ? name : undefined));
}
