// Rule after rule builds on the same flag or sum. Written as it stands, each would need a SELECT of its own.
import type { Piece, SqlTerm, SqlWriter } from "./writer";

/** The last `count` links of a chain, joined as `part`. With those `before` them they make `whole`. */
interface Links {
  operator: string;
  length: number;
  count: number;
  part: SqlTerm;
  whole: SqlTerm;
  before?: Links;
}

/** Up to here a chain is written as it stands. */
const SHORT = 4;

const chains = new WeakMap<Piece, Links>();

/** `AND` or `OR`. Parts of equal length are merged, as in a binary counter, so the depth is logarithmic. */
export function chained(sql: SqlWriter, operator: string, flags: SqlTerm[]): SqlTerm {
  const lengthOf = ({ piece }: SqlTerm): number =>
    chains.get(piece)?.operator === operator ? chains.get(piece)!.length : 0;
  const longest = flags.reduce((best, flag) => (lengthOf(flag) > lengthOf(best) ? flag : best));
  const length = lengthOf(longest) + 1;
  const others = flags.filter((flag) => flag !== longest);
  if (others.length === 0) return longest;
  let before = length > SHORT ? chains.get(longest.piece) : undefined;
  let [count, part] = [before ? 1 : Infinity, sql.group("flag", operator, before ? others : flags)];
  for (; before?.count === count; before = before.before)
    [count, part] = [2 * count, sql.join("flag", operator, [before.part, part])];
  const whole = before ? sql.join("flag", operator, [before.whole, part]) : part;
  chains.set(whole.piece, { operator, length, count, part, whole, before });
  return { ...whole, isKnown: flags.every(({ isKnown }) => isKnown) };
}

type Adding = (sql: SqlWriter, x: SqlTerm, y: SqlTerm) => SqlTerm;

const sums = new WeakMap<Piece, { add: Adding; x: SqlTerm; y: SqlTerm }>();

/** `add` as a form whose results `addendTo` knows. */
export const tracked =
  (add: Adding): Adding =>
  (sql, x, y) => {
    const sum = add(sql, x, y);
    sums.set(sum.piece, { add, x, y });
    return sum;
  };

/** How `sum` was made from `x`, if it was. A choice between the two can then read `x` just once. */
export function addendTo(x: SqlTerm, sum: SqlTerm): { add: Adding; y: SqlTerm } | undefined {
  const made = sums.get(sum.piece);
  return made?.x.piece === x.piece && made.x.places === x.places && x.value === undefined
    ? made
    : undefined;
}
