import {
  Compound,
  compoundOf,
  compound,
  isInteger,
  NIL,
  resolve,
  splitList,
  type Term,
  Variable,
} from "./terms";

/** What `throw/1` throws, and `catch/3` may catch. */
export class Ball extends Error {
  constructor(readonly term: Term) {
    super("A Prolog exception was not caught.");
  }
}

/** A limit of the engine, which no clause can catch. The message is a whole sentence. */
export class Overload extends Error {}

/** The cycle's steps are used up. */
export class OutOfSteps extends Error {}

/** Throws `error(Formal, _)`, as ISO Prolog has it. */
export function raise(name: string, ...args: Term[]): never {
  const formal = args.length > 0 ? compoundOf(name, args) : name;
  throw new Ball(compound("error", formal, new Variable(0)));
}

/** The error for an argument that is unbound, or else is not of the type. */
export function refuse(type: string, term: Term): never {
  return term instanceof Variable ? raise("instantiation_error") : raise("type_error", type, term);
}

export function indicator(name: string, arity: number): Term {
  return compound("/", name, arity);
}

export function needInteger(term: Term): number {
  return isInteger(term) ? Number(term) : refuse("integer", term);
}

export function needCount(term: Term): number {
  const count = needInteger(term);
  return count < 0 ? raise("type_error", "not_less_than_zero", term) : count;
}

export function needList(term: Term): Term[] {
  const { items, tail } = splitList(term);
  return tail === NIL ? items : refuse("list", tail instanceof Variable ? tail : term);
}

export function needCallable(term: Term): { name: string; args: Term[] } {
  const goal = resolve(term);
  if (typeof goal === "string") return { name: goal, args: [] };
  return goal instanceof Compound ? goal : refuse("callable", goal);
}

export const MOST_CELLS = 10_000_000;

/** Refuses a term or a text before it can exhaust memory. */
export function checkSize(cells: number): void {
  if (cells > MOST_CELLS) throw new Overload("A term has more than 10,000,000 parts.");
}
