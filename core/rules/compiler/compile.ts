import { ReckonError } from "../../base/errors";
import type { Planner } from "../engines/engine";
import { PLANNERS } from "../engines/planners";
import type { Expression, Ruleset } from "../language/checked";
import { generateEvaluator, generateProgram } from "./generate";
import { outlineOf } from "./outline";
import type { Compiled } from "../runtime/program";
import type { Runtime } from "../runtime/runtime";
import type { Value } from "../runtime/values";

interface CompileOptions {
  /** Emits calls of the probe, which each instance must then be given. */
  debug?: boolean;
  /** Engines of plug-ins. */
  engines?: ReadonlyMap<string, Planner>;
}

/** Compiles a ruleset that has been checked and has no errors. */
export function compileRuleset(ruleset: Ruleset, options: CompileOptions = {}): Compiled {
  const plannerOf = (engine: string): Planner | undefined =>
    PLANNERS.get(engine) ?? options.engines?.get(engine);
  try {
    const source = generateProgram(ruleset, options.debug ?? false, plannerOf);
    return {
      outline: outlineOf(ruleset),
      create: new Function("rt", source) as Compiled["create"],
    };
  } catch (error) {
    throw error instanceof RangeError ? tooDeep(ruleset) : error;
  }
}

/** Blames the longest rule, which is the likeliest to be the deepest. */
function tooDeep({ rules }: Ruleset): ReckonError {
  const longest = rules.toSorted((a, b) => b.to - b.from - (a.to - a.from)).at(0);
  return new ReckonError("A rule is nested too deeply to be compiled.", {
    line: longest?.line,
    hint: "Split it into several rules or blocks.",
  });
}

type Evaluator = (...locals: Value[]) => Value;

/**
 * An expression as a function of some locals, over an instance's variables as they stand when it
 * is called. Blocks that it calls leave no trace.
 */
export function compileEvaluator(
  runtime: Runtime,
  ruleset: Ruleset,
  expression: Expression,
  locals: readonly number[] = [],
): Evaluator {
  const source = generateEvaluator(ruleset, expression, locals);
  const evaluate = (new Function("rt", source) as (runtime: Runtime) => Evaluator)(runtime);
  return (...values) => runtime.quietly(() => evaluate(...values));
}
