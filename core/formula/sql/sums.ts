// What the bodies of models are made of. All their terms are known numbers of modest size.
import { clamp } from "./numbers";
import type { Operand, SqlTerm, SqlWriter } from "./writer";

/** `start`, plus each of `terms` times its weight. */
export function weightedSum(
  sql: SqlWriter,
  start: number,
  weights: readonly number[],
  terms: readonly SqlTerm[],
): SqlTerm {
  const { dot, weighted = "$0 * $1" } = sql.dialect.patterns;
  // As products, each weight would take a buffer of its own.
  const parts =
    dot && terms.length > 4
      ? [sql.number(dot, sql.list(terms), numberList(sql, weights))]
      : terms.flatMap((term, at) =>
          weights[at] === 0 ? [] : sql.number(weighted, weights[at], term),
        );
  return { ...sql.group("number", "+", [start, ...parts]), isKnown: true };
}

const MOST_LISTED = 100;
/** A list of lists becomes a column, and the time to plan grows with the square of those. */
const MOST_STORED = 700;

/** Of large terms. DuckDB's planner would read each again for every `+` after it. */
export function sumInOrder(sql: SqlWriter, start: number, terms: readonly SqlTerm[]): SqlTerm {
  const { sum } = sql.dialect.patterns;
  if (!sum) return sql.join("number", "+", [start, ...terms]);
  let total = sql.term(start);
  for (let at = 0; at < terms.length; at += MOST_LISTED)
    total = sql.number(sum, sql.list([total, ...terms.slice(at, at + MOST_LISTED)]));
  return total;
}

/** A list of numbers, in a dialect that has `sum`. */
export const numberList = (sql: SqlWriter, numbers: readonly number[]): SqlTerm =>
  sql.literal("other", `'[${numbers.join(", ")}]'::DOUBLE[]`);

/** `sumInOrder` of what some lists have at one place. */
export function sumAt(
  sql: SqlWriter,
  start: number,
  lists: readonly SqlTerm[],
  place: number,
): SqlTerm {
  const pattern = `list_sum(list_prepend($0, [item[${place + 1}] FOR item IN $1]))`;
  let total = sql.term(start);
  for (let at = 0; at < lists.length; at += MOST_STORED)
    total = sql.number(pattern, total, sql.list(lists.slice(at, at + MOST_STORED)));
  return total;
}

/** Less than this would underflow on the way, which is an error in PostgreSQL. */
const MOST_EXPONENT = 600;

/** Within 1e-260 of `exp`, up to the 600th power. */
export function modestExp(sql: SqlWriter, x: SqlTerm): SqlTerm {
  const { least, greatest } = sql.dialect.patterns;
  return sql.number(
    "exp($0)",
    sql.number(least, sql.number(greatest, x, -MOST_EXPONENT), MOST_EXPONENT),
  );
}

export const logisticInSql = (sql: SqlWriter, x: SqlTerm): SqlTerm =>
  sql.number("1 / (1 + $0)", modestExp(sql, sql.number("0 - $0", x)));

/** (x − center) / scale within ± `most`, of an `x` that counts as within `limits`. */
export function standardScore(
  sql: SqlWriter,
  x: SqlTerm,
  { center, scale }: { center: number; scale: number },
  most: number,
  [low, high] = [-Number.MAX_VALUE, Number.MAX_VALUE],
): SqlTerm {
  const reach = most * Math.abs(scale);
  const kept = clamp(sql, x, Math.max(low, center - reach), Math.min(high, center + reach));
  return { ...sql.number("($0 - $1) / $2", kept, center, scale), isKnown: x.isKnown };
}

/** The entry at a position, and the last for an unknown one or any beyond. */
export function entryAt(sql: SqlWriter, position: SqlTerm, entries: readonly Operand[]): SqlTerm {
  const last = entries.at(-1)!;
  const others = [...entries.entries()].filter(([, entry]) => entry !== last);
  return {
    ...(others.length > 0 ? sql.lookUp(position, others, last) : sql.term(last)),
    isKnown: true,
  };
}
