import { calledArguments, CONTROL } from "../../../language/predicates/library";
import type { Clause } from "./clause";
import type { Database } from "./database";
import { needCallable, raise } from "./errors";
import { EQUAL, GREATER, Instruction, LESS, Op, PROCEED } from "./instructions";
import { type Pattern, SlotMap, type Slots } from "./patterns";
import { AT, compound, Compound, isCompound, NIL, resolve, type Term, Variable } from "./terms";
import { traceCut, traceEntry, traceGoal, traceLibraryGoal } from "./tracing";
import { variablesOf, WalkGuard } from "./walk";

/** Code that waits to be told what follows it. Slots are given out before that, left to right. */
type Piece = (next: Instruction) => Instruction;

const COMPARISONS = new Map([
  ["<", LESS],
  ["=<", LESS | EQUAL],
  ["=:=", EQUAL],
  ["=\\=", LESS | GREATER],
  [">=", GREATER | EQUAL],
  [">", GREATER],
]);

/** The slot of a cut that belongs to the clause, not to the condition of an if-then-else. */
const CLAUSE = -1;

const inTurn =
  (pieces: Piece[]): Piece =>
  (next) =>
    pieces.reduceRight((after, piece) => piece(after), next);

interface BodyContext {
  database: Database;
  slots: SlotMap;
  clause?: Clause;
  /** The library's goals never reach a predicate that the block has redefined. */
  inLibrary: boolean;
  /** In a debugged run, the slot that says where the body's goals come from. */
  originSlot?: number;
  /** Starts the names of the goals that are lifted out of it, if any may be. */
  prefix?: string;
}

/** Turns the goals of one body into instructions. */
class BodyCompiler {
  private lifted = 0;

  constructor(private readonly context: BodyContext) {}

  compile(body: Term, cut = CLAUSE): Piece {
    const pieces: Piece[] = [];
    const guard = new WalkGuard();
    const pending = [body];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const goal = goalOf(next);
      if (isCompound(goal, ",", 2)) {
        guard.visit(goal);
        pending.push(goal.args[1], goal.args[0]);
      } else pieces.push(this.control(goal, cut) ?? this.traced(goal, cut));
    }
    return inTurn(pieces);
  }

  private emit(op: Op, fields: Partial<Instruction> = {}): Piece {
    return (next) => {
      const step = Object.assign(new Instruction(op, this.context.clause), fields);
      step.next = next;
      return step;
    };
  }

  private call(op: Op, args: Term[], fields: Partial<Instruction> = {}): Piece {
    fields.args = args.map((arg) => this.context.slots.patternOf(arg));
    return this.emit(op, fields);
  }

  private unseenIn(goal: Term): Variable[] {
    const { slots } = this.context;
    return slots.live ? [] : variablesOf(goal).filter((variable) => !slots.has(variable));
  }

  /** Makes the goal's new variables before it runs, since a branch might pass them by. */
  private prepare(goal: Term): Piece {
    const unseen = this.unseenIn(goal);
    return unseen.length === 0 ? (next) => next : this.call(Op.Fresh, unseen);
  }

  private control(goal: Term, cut: number): Piece | undefined {
    if (isCompound(goal, "\\+", 1)) {
      return this.control(compound(";", compound("->", goal.args[0], FAIL), TRUE), cut);
    }
    const isIf = (term: Term): term is Compound =>
      isCompound(term, "->", 2) || isCompound(term, "*->", 2);
    if (isIf(goal)) return this.control(compound(";", goal, FAIL), cut);
    if (!isCompound(goal, ";", 2)) return undefined;

    const prepared = this.prepare(goal);
    const left = goalOf(goal.args[0]);
    const slot = this.context.slots.width++;
    let first: Piece;
    if (isIf(left)) {
      const test = resolve(left.args[0]);
      const condition = this.compile(test, slot);
      const then = this.compile(left.args[1], cut);
      if (this.context.originSlot === undefined && comparisonOf(test) !== undefined) {
        // A comparison binds nothing, so it needs no choice point.
        const second = this.compile(goal.args[1], cut);
        return (next) =>
          prepared(Object.assign(condition(then(next)), { otherwise: second(next) }));
      }
      const commit = this.emit(left.name === "->" ? Op.Commit : Op.SoftCommit, { slot });
      first = inTurn([condition, commit, then]);
    } else first = this.compile(left, cut);
    const second = this.compile(goal.args[1], cut);
    return (next) => prepared(this.emit(Op.Try, { slot, otherwise: second(next) })(first(next)));
  }

  private traced(goal: Term, cut: number): Piece {
    if (goal === TRUE || goal === FAIL) return this.simple((goal as Compound).name, cut);
    const { originSlot, slots, inLibrary } = this.context;
    if (originSlot === undefined) return this.simple(goal, cut);
    const [site, inner] = isCompound(goal, AT, 2) ? goal.args : [undefined, goal];
    const place = typeof site === "number" ? site : undefined;
    if (inner === "!" && !inLibrary) {
      const effect = traceCut(originSlot, place);
      return inTurn([this.emit(Op.Effect, { effect }), this.simple(inner, cut)]);
    }
    const called = resolve(inner);
    if (inLibrary) {
      const effect = traceLibraryGoal(originSlot);
      return inTurn([this.emit(Op.Effect, { effect }), this.simple(called, cut)]);
    }
    const variables = this.unseenIn(inner);
    const isArithmetic = isCompound(called, "is", 2) || comparisonOf(called) !== undefined;
    // The view of any other goal is read again once it is proved, so the two share their variables.
    const arithmetic = isArithmetic ? this.simple(called, cut) : undefined;
    const unseen = variables.map((variable) => slots.patternOf(variable).slot);
    const pattern = slots.patternOf(inner);
    const effect = traceGoal(originSlot, { site: place, pattern, unseen, isArithmetic });
    return inTurn([this.emit(Op.Effect, { effect }), arithmetic ?? this.simple(called, cut)]);
  }

  private simple(goal: Term, cut: number): Piece {
    if (goal === "true") return (next) => next;
    if (goal === "fail" || goal === "false") return this.emit(Op.Fail);
    if (goal === "!")
      return cut === CLAUSE ? this.emit(Op.Cut) : this.emit(Op.CutTo, { slot: cut });
    if (goal instanceof Variable) return this.call(Op.Meta, [goal]);
    if (typeof goal !== "string" && !(goal instanceof Compound))
      raise("type_error", "callable", goal);

    const { database, slots, inLibrary } = this.context;
    const { name, args } = needCallable(goal);
    const outcomes = comparisonOf(goal);
    if (outcomes !== undefined) return this.call(Op.Compare, args, { slot: outcomes });
    if (name === "call" && args.length > 0) return this.call(Op.Meta, args);
    if (name === "is" && args.length === 2) return this.call(Op.Is, args.toReversed());
    if (name === "=" && args.length === 2) {
      const isKnown = args[0] instanceof Variable && slots.has(args[0]);
      return this.call(Op.Unify, isKnown ? args : args.toReversed());
    }
    if (inLibrary && name === "watch_for") return this.call(Op.Catch, args);
    const target = database.find(name, args.length, inLibrary);
    if (typeof target === "function")
      return this.call(Op.Builtin, args, { builtin: target, key: `${name}/${args.length}` });
    const given = target.isLibrary ? this.lift(name, args) : args;
    return this.call(Op.Call, given, { procedure: target });
  }

  /** Goals such as the `(a, b)` of `findall` would otherwise be compiled at each call. */
  private lift(name: string, args: Term[]): Term[] {
    const { database, prefix } = this.context;
    if (prefix === undefined) return args;
    const called = calledArguments(name, args.length);
    return args.map((goal, position) => {
      const isGoal = called.some(([at, added]) => at === position && added === 0);
      if (!isGoal || !isControl(goal) || !isWrittenOut(goal)) return goal;
      return database.lift(goal, `${prefix} ${this.lifted++}`);
    });
  }
}

const isControl = (goal: Term): goal is Compound =>
  goal instanceof Compound && CONTROL.has(`${goal.name}/${goal.arity}`);

/** A control construct has no site, even if it was written as a variable that has since been bound. */
function goalOf(term: Term): Term {
  const goal = resolve(term);
  if (!isCompound(goal, AT, 2)) return goal;
  const inner = resolve(goal.args[1]);
  return isControl(inner) ? inner : goal;
}

/** A variable might turn out to be a cut. */
const isWrittenOut = (goal: Term): boolean =>
  isControl(goal)
    ? goal.args.every(isWrittenOut)
    : typeof goal === "string" || goal instanceof Compound;

/** Branches that nobody wrote, and that the debugger is not told about. */
const TRUE = compound("true");
const FAIL = compound("fail");

function comparisonOf(goal: Term): number | undefined {
  return goal instanceof Compound && goal.arity === 2 ? COMPARISONS.get(goal.name) : undefined;
}

export interface ClauseExtras {
  /** The variables that stand for `$name`, by the index of the ruleset's variable. */
  inputs?: ReadonlyMap<number, Variable>;
  /** Whether its firings are counted. */
  counted?: boolean;
  /** The body with the site of each goal, in a debugged run. */
  sited?: Term;
  /** It is a goal of another clause. */
  isLifted?: boolean;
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
  const owner = inLibrary || extras.isLifted ? undefined : clause;
  const originSlot = database.debug ? slots.width++ : undefined;
  let code = PROCEED;
  if (clause.body !== "true") {
    let prefix = extras.isLifted ? clause.procedure.name : undefined;
    if (clause.rule >= 0 && !database.debug) prefix = `$goal ${clause.rule}`;
    const context = { database, slots, clause: owner, inLibrary, originSlot, prefix };
    const compiler = new BodyCompiler(context);
    code = compiler.compile(extras.sited ?? clause.body)(PROCEED);
  }
  if (extras.counted) {
    const proved = Object.assign(new Instruction(Op.Proved, clause), { slot: originSlot ?? 0 });
    code = Object.assign(new Instruction(Op.Expect, clause), { otherwise: proved, next: code });
  }
  clause.code = withEntry(code, originSlot, owner);
  clause.width = slots.width;
}

/** What builds a clause's body as a term, once its head has matched. */
export function bodyPattern({ head, body, inputs = [] }: Clause): Pattern {
  const slots = new SlotMap(head.length);
  for (const { variable } of inputs) slots.place(variable);
  headPatterns(head, slots);
  return slots.patternOf(body);
}

/** The code of a goal that was made during the run, and the slots that it starts with. */
export function compileGoal(goal: Term, database: Database): { code: Instruction; slots: Slots } {
  const live: Slots = [];
  const slots = new SlotMap(0, live);
  const originSlot = database.debug ? slots.width++ : undefined;
  const compiler = new BodyCompiler({ database, slots, inLibrary: false, originSlot });
  const code = withEntry(compiler.compile(goal)(PROCEED), originSlot);
  while (live.length < slots.width) live.push(NIL);
  return { code, slots: live };
}
