import type { FuzzyClause, FuzzyDefinition } from "../../language/checked";
import type { Code, Compiler } from "../../runtime/compiler/compiler";
import type { FuzzyRange } from "./fuzzyOutput";

export function rangeOf({ low, high, sets }: FuzzyDefinition): FuzzyRange {
  const shapes = sets.map(({ shape, numbers, direction, of }) => ({ shape, numbers, direction, of }));
  return { low, high, sets: shapes };
}

/** `heat is mild` where a Boolean is wanted. */
export function compileFuzzyTest({ variable, set, hedges }: FuzzyClause, compiler: Compiler, value: Code): Code {
  const range = compiler.literal(rangeOf(compiler.ruleset.variables[variable].fuzzy as FuzzyDefinition));
  return `${compiler.constant(`rt.kit.crispTest(${range},${compiler.literal({ set, hedges })})`)}(${value})`;
}
