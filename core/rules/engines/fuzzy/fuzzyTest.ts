import type { Expression, FuzzyClause, FuzzyDefinition } from "../../language/checked";
import { DOUBLE } from "../../language/types";
import type { Code, Compiler, Scope } from "../../compiler/compiler";
import type { FuzzyRange } from "./fuzzyOutput";

export function rangeOf({ low, high, sets }: FuzzyDefinition): FuzzyRange {
  const shapes = sets.map(({ shape, numbers, direction, of }) => ({
    shape,
    numbers,
    direction,
    of,
  }));
  return { low, high, sets: shapes };
}

/** `heat is mild` where a Boolean is wanted. */
export function compileFuzzyTest(
  { variable, set, hedges, from, to }: Expression & FuzzyClause,
  compiler: Compiler,
  scope: Scope,
): Code {
  const value = compiler.expression({ kind: "variable", variable, type: DOUBLE, from, to }, scope);
  const range = compiler.literal(
    rangeOf(compiler.ruleset.variables[variable].fuzzy as FuzzyDefinition),
  );
  return `${compiler.constant(`rt.kit.crispTest(${range},${compiler.literal({ set, hedges })})`)}(${value})`;
}
