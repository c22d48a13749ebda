import { compileGoal } from "./compileClause";
import { Ball, indicator, needCallable, Overload, raise } from "./errors";
import { EQUAL, GREATER, Instruction, LESS, Op, PROCEED } from "./instructions";
import { build, buildAll, compute, match, Shape, type Slots } from "./patterns";
import { type Clause, keyOf, type Link, nextCandidate, type Procedure } from "./procedure";
import type { Search } from "./search";
import { Choice, type Extras, Frame } from "./stacks";
import { Compound, resolve, type Term, Variable } from "./terms";
import { originIn } from "./tracing";
import { compareNumbers } from "./walk";

/** Calls that wait for a return, or choice points. More would exhaust memory. */
const DEEPEST = 4_000_000;
const SOLUTION = new Instruction(Op.Solution);
const NO_SLOTS: Slots = [];

/** The cycle's steps are used up. */
export class OutOfSteps extends Error {}

function checkDepth(depth: number): number {
  if (depth > DEEPEST) throw new Overload("The recursion is more than 4,000,000 calls deep.");
  return depth;
}

function addArguments([goal, ...added]: Term[]): Term {
  const { name, args } = needCallable(goal);
  return added.length === 0 ? goal : new Compound(name, [...args, ...added]);
}

/** Completes a new choice point. */
function mark(choice: Choice, search: Search, extras?: Extras): Choice {
  const { probe } = search.host;
  checkDepth(choice.height);
  search.bindings.boundary = choice.boundary;
  choice.extras = probe ? { ...extras, path: probe.path, origin: search.origin } : extras;
  return choice;
}

/** A choice point that resumes at a frame. */
function branch(previous: Choice | undefined, at: Frame, search: Search, extras?: Extras): Choice {
  const { trail, age } = search.bindings;
  return mark(new Choice(previous, trail.length, age, at, undefined, at.slots, 0), search, extras);
}

function reportBacktrack({ extras }: Choice, search: Search): void {
  if (extras?.origin === undefined) return;
  search.origin = extras.origin;
  search.host.probe?.backtrack(extras.path ?? -1);
}

/** Undoes the search as far as the `catch/3` that takes a ball, or throws it on. */
function findCatcher(thrown: Ball, top: Choice | undefined, search: Search): Choice {
  const { bindings } = search;
  const ball = bindings.copy(thrown.term);
  for (let choice = top; choice; choice = choice.previous) {
    const catcher = choice.extras?.catcher;
    if (!catcher || !(resolve(catcher.exited) instanceof Variable)) continue;
    bindings.undo(choice.trail);
    if (!bindings.tentatively(() => bindings.unify(catcher.pattern, ball))) continue;
    bindings.unify(catcher.pattern, ball);
    bindings.unify(catcher.caught, "true");
    reportBacktrack(choice, search);
    return choice;
  }
  throw new Ball(ball);
}

/** The machine's registers, at the start or after a `catch/3`. */
interface Position {
  frame: Frame;
  choice: Choice | undefined;
}

/** Searches depth first. `found` is called at each solution, and says whether to look for more. */
export function solve(goal: Term, search: Search, found: () => boolean): void {
  const { code, width } = compileGoal(goal, search.database);
  const end = new Frame(SOLUTION, NO_SLOTS, undefined, undefined, 0, 0);
  const frame = new Frame(code, new Array<Term>(width), undefined, end, 1, 0);
  const position: Position = { frame, choice: undefined };
  for (;;) {
    try {
      return run(position, search, found);
    } catch (error) {
      if (!(error instanceof Ball)) throw error;
      const { resume, previous } = findCatcher(error, position.choice, search);
      position.frame = resume as Frame;
      position.choice = previous;
    }
  }
}

/** The machine. It is one function so that its registers can be local variables. */
function run(position: Position, search: Search, found: () => boolean): void {
  const { bindings, database, host } = search;
  const { probe } = host;
  const { trail } = bindings;
  let { code, slots, cut } = position.frame;
  let caller = position.frame.caller as Frame;
  let choice = position.choice;
  let culprit: Clause | undefined;
  try {
    machine: for (;;) {
      // A step that succeeds continues the loop. One that breaks either calls `link`, or fails.
      let link: Link | undefined;
      let now = 0;
      let isFirstAttempt = false;
      const step = code;
      const { args } = step;
      culprit = step.clause ?? culprit;
      code = step.next;
      switch (step.op) {
        case Op.Call: {
          const procedure = step.procedure as Procedure;
          if (--host.budget < 0) throw new OutOfSteps();
          const given = buildAll(args, procedure.width, slots, bindings);
          if (code !== PROCEED) {
            caller = new Frame(code, slots, cut, caller, checkDepth(caller.depth + 1), 0);
          }
          slots = given;
          now = database.generation;
          link = procedure.start(given);
          if (link === undefined && !procedure.declared) {
            raise("existence_error", "procedure", indicator(procedure.name, procedure.arity));
          }
          break;
        }
        case Op.Proceed:
          while (caller.repeats > 0) {
            const { rule } = caller.code.clause as Clause;
            host.fired[rule] += caller.repeats;
            probe?.proved(rule, originIn(caller.slots, caller.code.slot).parent);
            caller = caller.caller as Frame;
          }
          ({ code, slots, cut } = caller);
          caller = caller.caller ?? caller;
          continue;
        case Op.Builtin: {
          const given = buildAll(args, args.length, slots, bindings);
          for (let at = 0; at < given.length; at++) given[at] = resolve(given[at]);
          const attempts = step.builtin?.(given, search);
          if (attempts === true) continue;
          if (typeof attempts !== "object") break;
          // The first attempt is made as the later ones are: by failing into its choice point.
          choice = branch(choice, new Frame(code, slots, cut, caller, 0, 0), search, { attempts });
          isFirstAttempt = true;
          break;
        }
        case Op.Unify:
        case Op.Is: {
          const source = args[0];
 const target = args[1];
          const value =
            step.op === Op.Is ? compute(source, slots, bindings) : build(source, slots, bindings);
          if (target.shape === Shape.First) slots[target.slot] = value;
          else if (!match(target, value, slots, bindings)) break;
          continue;
        }
        case Op.Compare: {
          const a = compute(args[0], slots, bindings);
          const b = compute(args[1], slots, bindings);
          const order = typeof a === "number" && typeof b === "number" ? a - b : compareNumbers(a, b);
          if (step.slot & (order < 0 ? LESS : order > 0 ? GREATER : EQUAL)) continue;
          if (step.otherwise === undefined) break;
          code = step.otherwise;
          continue;
        }
        case Op.Try: {
          const resume = new Frame(step.otherwise as Instruction, slots, cut, caller, 0, 0);
          choice = branch(choice, resume, search);
          slots[step.slot] = choice as unknown as Term;
          continue;
        }
        case Op.Cut:
          choice = cut;
          bindings.boundary = choice?.boundary ?? 0;
          continue;
        case Op.CutTo:
          choice = choiceIn(slots, step);
          continue;
        case Op.Commit:
          choice = choiceIn(slots, step).previous;
          bindings.boundary = choice?.boundary ?? 0;
          continue;
        case Op.SoftCommit:
          choiceIn(slots, step).resume = undefined;
          continue;
        case Op.Meta: {
          if (--host.budget < 0) throw new OutOfSteps();
          const goal = addArguments(buildAll(args, args.length, slots, bindings));
          const compiled = compileGoal(goal, database);
          if (code !== PROCEED) {
            caller = new Frame(code, slots, cut, caller, checkDepth(caller.depth + 1), 0);
          }
          code = compiled.code;
          slots = new Array<Term>(compiled.width);
          cut = choice;
          continue;
        }
        case Op.Catch: {
          const [pattern, exited, caught] = buildAll(args, args.length, slots, bindings);
          const resume = new Frame(code, slots, cut, caller, 0, 0);
          choice = branch(choice, resume, search, { catcher: { pattern, exited, caught } });
          continue;
        }
        case Op.Expect: {
          // A clause that calls itself last shares one frame, so that a loop needs no memory.
          const proved = step.otherwise as Instruction;
          const { depth, repeats } = caller;
          caller =
            caller.code === proved && probe === undefined
              ? new Frame(proved, NO_SLOTS, undefined, caller.caller, depth, repeats + 1)
              : new Frame(proved, probe ? slots : NO_SLOTS, undefined, caller, depth, 1);
          continue;
        }
        case Op.Effect:
          step.effect?.(slots, search);
          continue;
        case Op.Solution:
          if (!found()) return;
          break;
      }

      for (; ; isFirstAttempt = false) {
        if (link !== undefined) {
          const key = (link.clause.head.length === 0) ? undefined : keyOf(slots[0]);
          for (link = nextCandidate(link, key, now); link !== undefined; ) {
            const clause: Clause = link.clause;
            link = nextCandidate(link.next, key, now);
            const { length } = trail;
            const { age } = bindings;
            if (link !== undefined) bindings.boundary = age;
            if (search.matchHead(clause, slots)) {
              clause.uses++;
              code = clause.code;
              cut = choice;
              if (link !== undefined) {
                choice = mark(new Choice(choice, length, age, caller, link, slots, now), search);
              }
              continue machine;
            }
            bindings.undo(length);
          }
        }

        if (choice === undefined) return probe?.backtrack(-1);
        const resumed: Choice = choice;
        const { resume, extras } = resumed;
        bindings.undo(resumed.trail);
        choice = resumed.previous;
        bindings.boundary = choice?.boundary ?? 0;
        if (resume === undefined || extras?.catcher) continue;
        if (!isFirstAttempt) reportBacktrack(resumed, search);
        if (resumed.link !== undefined) {
          if (--host.budget < 0) throw new OutOfSteps();
          link = resumed.link;
          slots = resumed.args;
          now = resumed.generation;
          caller = resume;
          continue;
        }
        if (extras?.attempts) {
          if (--host.budget < 0) throw new OutOfSteps();
          bindings.boundary = resumed.boundary;
          const { done, value } = extras.attempts.next();
          if (!done) choice = resumed;
          if (!value) continue;
        }
        ({ code, slots, cut } = resume);
        caller = resume.caller as Frame;
        continue machine;
      }
    }
  } finally {
    position.choice = choice;
    search.culprit = culprit ?? search.culprit;
  }
}

function choiceIn(slots: Slots, { slot }: Instruction): Choice {
  return slots[slot] as unknown as Choice;
}
