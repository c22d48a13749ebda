import { ReckonError } from "../../base";
import { type Code, Compiler, literal, type Planner } from "../compiler/compiler";
import { generateProgram } from "../compiler/generate";
import { outlineOf } from "../compiler/outline";
import { compilePlainCycle } from "../engines/forward/plainCycle";
import { compileUnknownMatches } from "../engines/patterns/compile/whenRule";
import { PLANNERS } from "../engines/planners";
import type { Ruleset } from "../language/checked";
import type { Compiled } from "../runtime/program";

interface CompileOptions {
  /** Emits calls of the probe, which each instance must then be given. */
  debug?: boolean;
  /** Engines of plug-ins. */
  engines?: ReadonlyMap<string, Planner>;
  /** Emits the code in place of the usual one. */
  compiler?: Compiler;
}

/** Compiles a ruleset that has been checked and has no errors. */
export function compileRuleset(ruleset: Ruleset, options: CompileOptions = {}): Compiled {
  try {
    const source = programSource(ruleset, options);
    return {
      outline: outlineOf(ruleset),
      create: new Function("rt", source) as Compiled["create"],
    };
  } catch (error) {
    throw error instanceof RangeError ? tooDeep(ruleset) : error;
  }
}

/** The members of a `Compiled` as code, for an exported module. */
export function compiledMembers(ruleset: Ruleset): Code {
  return `outline: ${literal(outlineOf(ruleset))},\ncreate(rt) {\n${programSource(ruleset)}\n}`;
}

/** The body of `Compiled.create`. */
export function programSource(ruleset: Ruleset, options: CompileOptions = {}): Code {
  const { debug = false, engines, compiler = new Compiler(ruleset, debug) } = options;
  return generateProgram(
    compiler,
    (engine) => ({
      unknownMatches: compileUnknownMatches,
      ...(PLANNERS.get(engine)?.() ?? engines?.get(engine)),
    }),
    compilePlainCycle(compiler),
  );
}

/** Blames the longest rule, which is the likeliest to be the deepest. */
function tooDeep({ rules }: Ruleset): ReckonError {
  const longest = rules.toSorted((a, b) => b.to - b.from - (a.to - a.from)).at(0);
  return new ReckonError("A rule is nested too deeply to be compiled.", {
    line: longest?.line,
    hint: "Split it into several rules or blocks.",
  });
}
