import { BodyCompiler } from "./compileBody";
import type { Database } from "./database";
import { Instruction, Op, PROCEED } from "./instructions";
import { type Pattern, SlotMap } from "./patterns";
import type { Clause } from "./clause";
import { Compound, type Term, Variable } from "./terms";
import { traceEntry } from "./tracing";

export interface ClauseExtras {
  /** The variables that stand for `$name`, by the index of the ruleset's variable. */
  inputs?: ReadonlyMap<number, Variable>;
  /** Whether its firings are counted. */
  counted?: boolean;
  /** The body with the site of each goal, in a debugged run. */
  sited?: Term;
}

function withEntry(code: Instruction, originSlot?: number, clause?: Clause): Instruction {
  if (originSlot === undefined) return code;
  const effect = traceEntry(originSlot, clause);
  return Object.assign(new Instruction(Op.Effect), { effect, next: code });
}

/** A variable that first appears as a whole argument just takes that argument's slot. */
function headPatterns(head: readonly Term[], slots: SlotMap): Pattern[] {
  const patterns: Pattern[] = [];
  head.forEach((argument, position) => {
    if (argument instanceof Variable && !slots.has(argument)) slots.place(argument, position);
    else patterns.push(Object.assign(slots.patternOf(argument), { position }));
  });
  return patterns;
}

/** Fills in the patterns and the code of a clause, whose terms hold no bound variable. */
export function compileClause(clause: Clause, database: Database, extras: ClauseExtras): void {
  const slots = new SlotMap(clause.head.length);
  if (extras.inputs?.size) {
    clause.inputs = [...extras.inputs].map(([index, variable]) => ({
      index,
      variable,
      slot: slots.place(variable),
    }));
  }
  const isOpen = (term: Term): boolean => term instanceof Variable || term instanceof Compound;
  if (clause.inputs || clause.head.some(isOpen)) clause.patterns = headPatterns(clause.head, slots);

  const inLibrary = clause.procedure.isLibrary;
  const owner = inLibrary ? undefined : clause;
  const originSlot = database.debug ? slots.width++ : undefined;
  let code = PROCEED;
  if (clause.body !== "true") {
    const compiler = new BodyCompiler({ database, slots, clause: owner, inLibrary, originSlot });
    code = compiler.compile(extras.sited ?? clause.body)(PROCEED);
  }
  if (extras.counted) {
    const proved = Object.assign(new Instruction(Op.Proved, clause), { slot: originSlot ?? 0 });
    code = Object.assign(new Instruction(Op.Expect, clause), { otherwise: proved, next: code });
  }
  clause.code = withEntry(code, originSlot, owner);
  clause.width = slots.width;
}

/** The code of a goal that was made during the run, and the number of slots that it needs. */
export function compileGoal(goal: Term, database: Database): { code: Instruction; width: number } {
  const slots = new SlotMap(0, true);
  const originSlot = database.debug ? slots.width++ : undefined;
  const compiler = new BodyCompiler({ database, slots, inLibrary: false, originSlot });
  const code = withEntry(compiler.compile(goal)(PROCEED), originSlot);
  return { code, width: slots.width };
}
