// A flattened lookup is a long chain of choices. In Python it is a dict again.
import { type Call, type Formula, isCall, isColumn, isConstant } from "../../formula";

/** With fewer keys, the choices read as well. */
const LEAST_KEYS = 6;

/** A step's formula in place of its name. */
type Resolve = (formula: Formula) => Formula;

export interface Lookup {
  key: Formula;
  /** The first of equal keys counts. */
  entries: [key: Formula, value: Formula][];
  otherwise: Formula;
}

/** The column and the constants of a test such as `kind == "a"`, which is never unknown. */
function matchIn(
  test: Formula,
  resolve: Resolve,
): { column: string; key: Formula; among: Formula[] } | undefined {
  const call = resolve(test);
  if (!isCall(call) || call.op !== "isIn") return undefined;
  const [key, ...among] = call.args;
  return isColumn(key) && among.every(isConstant) ? { column: key.column, key, among } : undefined;
}

/** `resolveOwn` resolves only steps that nothing else reads, so that no chain is written twice. */
export function lookupIn(call: Call, resolve: Resolve, resolveOwn: Resolve): Lookup | undefined {
  if (call.op !== "if" && call.op !== "or") return undefined;
  const first = matchIn(call.args[0], resolve);
  if (!first) return undefined;
  const keysOf = (test: Formula): Formula[] | undefined => {
    const match = matchIn(test, resolve);
    return match?.column === first.column ? match.among : undefined;
  };
  const entries: Lookup["entries"] = [];
  let otherwise: Formula = call;
  if (call.op === "or") {
    const keys = call.args.map(keysOf);
    if (!keys.every((each) => each !== undefined)) return undefined;
    for (const key of keys.flat()) entries.push([key, { op: "true", args: [] }]);
    otherwise = { op: "false", args: [] };
  }
  for (
    let link = resolveOwn(otherwise);
    isCall(link) && link.op === "if";
    link = resolveOwn(otherwise)
  ) {
    const [test, value, rest]: Formula[] = link.args;
    const keys = keysOf(test);
    if (!keys || !isConstant(value)) break;
    for (const key of keys) entries.push([key, value]);
    otherwise = rest;
  }
  return entries.length >= LEAST_KEYS ? { key: first.key, entries, otherwise } : undefined;
}
