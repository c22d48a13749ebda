// Kleene's three-valued logic, in which null is unknown.
import type { Comparison, Expression } from "./checked";

type Truth = boolean | null;
type Compare = <Type extends boolean | number | string>(a: Type | null, b: Type | null) => Truth;

export const not = (a: Truth): Truth => (a === null ? null : !a);
/** `a` is not false, and for `or` not true: the caller has short-circuited. */
export const and = (a: Truth, b: Truth): Truth => (b === true ? a : b);
export const or = (a: Truth, b: Truth): Truth => (b === false ? a : b);

const eq: Compare = (a, b) => (a === null || b === null ? null : a === b);
const ne: Compare = (a, b) => (a === null || b === null ? null : a !== b);
const lt: Compare = (a, b) => (a === null || b === null ? null : a < b);
const le: Compare = (a, b) => (a === null || b === null ? null : a <= b);
const gt: Compare = (a, b) => (a === null || b === null ? null : a > b);
const ge: Compare = (a, b) => (a === null || b === null ? null : a >= b);

/** What generated code calls by these names. */
export const LOGIC = { not, and, or, eq, ne, lt, le, gt, ge };

/** Each comparison's operation, and the comparisons that hold with its sides swapped and in its stead. */
export const COMPARISONS = {
  "==": { operation: "eq", mirrored: "==", negated: "!=" },
  "!=": { operation: "ne", mirrored: "!=", negated: "==" },
  "<": { operation: "lt", mirrored: ">", negated: ">=" },
  "<=": { operation: "le", mirrored: ">=", negated: ">" },
  ">": { operation: "gt", mirrored: "<", negated: "<=" },
  ">=": { operation: "ge", mirrored: "<=", negated: "<" },
} as const satisfies Record<Comparison, object>;

/** That all of `parts`, any of them, or the one `test` has the truth `wanted`. */
type Need = { wanted: boolean } & (
  { needsAll: boolean; parts: Expression[] } | { test: Expression }
);

/** What it takes for a condition to be true, or to be false. Unknown is neither. */
export function needOf(condition: Expression, wanted: boolean): Need {
  if (condition.kind === "not") return needOf(condition.operand, !wanted);
  if (condition.kind !== "and" && condition.kind !== "or") return { wanted, test: condition };
  return { wanted, needsAll: (condition.kind === "and") === wanted, parts: condition.operands };
}
