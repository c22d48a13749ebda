import { indicator, raise } from "./errors";
import { type Operation, OPERATIONS } from "./numbers";
import {
  Compound,
  CONS,
  isCompound,
  isNumeric,
  NIL,
  type Numeric,
  resolve,
  type Term,
  Text,
  Variable,
} from "./terms";
import { walkTerm } from "./walk";

export function findOperation(name: string, arity: number): Operation | undefined {
  return arity < OPERATIONS.length ? OPERATIONS[arity].get(name) : undefined;
}

function needOperation(name: string, arity: number): Operation {
  return findOperation(name, arity) ?? raise("type_error", "evaluable", indicator(name, arity));
}

function evaluateLeaf(term: Exclude<Term, Compound>): Numeric {
  if (term instanceof Variable) return raise("instantiation_error");
  if (typeof term === "string") return needOperation(term, 0)(0, 0);
  if (!(term instanceof Text)) return term;
  const isCharacter = [...term.value].length === 1;
  return isCharacter ? (term.value.codePointAt(0) ?? 0) : raise("type_error", "character", term);
}

/** The depth to which recursion is tried. Shared parts may make the work 2 to this power. */
const SHALLOW = 12;

/** The value of an arithmetic expression of any depth. */
export function evaluate(expression: Term): Numeric {
  const root = resolve(expression);
  if (isNumeric(root)) return root;
  try {
    const value = evaluateShallow(root, SHALLOW);
    if (value !== undefined) return value;
  } catch {
    // Of several faults, the full walk knows which comes first.
  }
  return evaluateAny(root);
}

function evaluateShallow(expression: Term, depth: number): Numeric | undefined {
  const term = resolve(expression);
  if (typeof term === "number") return term;
  if (!(term instanceof Compound)) return evaluateLeaf(term);
  const { name, arity, left, right } = term;
  const operate = depth > 0 ? findOperation(name, arity) : undefined;
  const a = operate && evaluateShallow(left, depth - 1);
  const b = a !== undefined && arity === 2 ? evaluateShallow(right, depth - 1) : 0;
  return a === undefined || b === undefined ? undefined : operate?.(a, b);
}

function evaluateAny(root: Term): Numeric {
  if (isCompound(root, CONS, 2) && resolve(root.args[1]) === NIL) {
    const only = resolve(root.args[0]);
    if (typeof only === "number") return only;
  }
  const parts: (Numeric | { operate: Operation; arity: number })[] = [];
  walkTerm(root, (part) => {
    if (!(part instanceof Compound)) parts.push(evaluateLeaf(part));
    else
      parts.push({ operate: needOperation(part.name, part.args.length), arity: part.args.length });
  });
  // Read backwards, prefix order has each operation after its operands.
  const values: Numeric[] = [];
  for (const part of parts.reverse()) {
    if (typeof part === "object" && "operate" in part) {
      const [first, second] = values.splice(-part.arity).reverse();
      values.push(part.operate(first, second));
    } else values.push(part);
  }
  return values[0];
}
