import { UNKNOWN } from "./conversion";
import { Compound, isCompound, resolve, type Term } from "./machine/terms";
import { writeTerm } from "./machine/write";

const show = (term: Term): string => writeTerm(term, { quoted: true, spaced: true, longest: 80 });
const inWords = (term: Term): string => show(term).replaceAll("_", " ");

const ARITHMETIC = new Map([
  ["zero_divisor", "Division by zero."],
  ["undefined", "The result of the arithmetic is undefined."],
  ["float_overflow", "The result of the arithmetic is too large for a float."],
]);

/** An exception that nothing caught, for a user. */
export function describeBall(given: Term): { reason: string; hint?: string } {
  const ball = resolve(given);
  const formal = isCompound(ball, "error", 2) ? resolve(ball.args[0]) : undefined;
  if (formal === "instantiation_error") {
    const hint = "Move the goal that binds it before the goal that needs it.";
    return { reason: "A goal needs a value, but its variable is not yet bound.", hint };
  }
  const { name, args } = formal instanceof Compound ? formal : { name: "", args: [] };
  const [first, second, third] = args;
  switch (`${name}/${args.length}`) {
    case "type_error/2":
      if (first === "evaluable" && show(second) === `${UNKNOWN}/0`) {
        const hint = `A $variable that is unknown is the atom null: test it with \\== null first.`;
        return { reason: "Arithmetic met an unknown value.", hint };
      }
      if (first === "evaluable") {
        return { reason: `${show(second)} is neither a number nor an arithmetic function.` };
      }
      return { reason: `A goal needs the type ${inWords(first)}, but was given ${show(second)}.` };
    case "domain_error/2":
      return { reason: `${show(second)} is not in the domain ${inWords(first)}.` };
    case "evaluation_error/1":
      return { reason: ARITHMETIC.get(show(first)) ?? `Arithmetic failed: ${inWords(first)}.` };
    case "existence_error/2": {
      const hint = "Give it a clause, or assert one before it is called.";
      return { reason: `The predicate ${show(second)} is unknown.`, hint };
    }
    case "permission_error/3":
      return { reason: `${show(third)} is built in, so its clauses cannot be read or changed.` };
    case "format/1":
      return { reason: `The text cannot be formatted: ${writeTerm(first, { longest: 80 })}.` };
    default:
      return { reason: `Nothing caught the exception ${show(ball)}.` };
  }
}
