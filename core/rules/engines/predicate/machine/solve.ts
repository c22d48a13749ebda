import { type Clause, keyOf, type Link, NEVER, nextCandidate } from "./clause";
import { compileGoal } from "./compileBody";
import { Ball, indicator, needCallable, OutOfSteps, raise } from "./errors";
import { EQUAL, GREATER, Instruction, LESS, Op, PROCEED } from "./instructions";
import { build, buildAll, compute, match, newSlots, Shape, type Slots } from "./patterns";
import type { Procedure } from "./procedure";
import type { Search } from "./search";
import {
  branch,
  checkDepth,
  Choice,
  expecting,
  findCatcher,
  Frame,
  mark,
  reportBacktrack,
} from "./stacks";
import { Compound, resolve, type Term } from "./terms";
import { originIn } from "./tracing";
import { compareNumbers } from "./walk";

const SOLUTION = new Instruction(Op.Solution);

function addArguments([goal, ...added]: Term[]): Term {
  const { name, args } = needCallable(goal);
  return added.length === 0 ? goal : new Compound(name, [...args, ...added]);
}

/** The machine's registers, at the start or after a `catch/3`. */
interface Position {
  frame: Frame;
  choice: Choice | undefined;
}

/** Searches depth first. `found` is called at each solution, and says whether to look for more. */
export function solve(goal: Term, search: Search, found: () => boolean): void {
  const { code, width } = compileGoal(goal, search.database);
  const end = new Frame(SOLUTION, [], undefined, undefined, 0, 0);
  const frame = new Frame(code, newSlots(width), undefined, end, 1, 0);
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
          const { loop } = procedure;
          if (loop !== undefined && loop.clause.born !== NEVER) {
            const { clause } = loop;
            const before: Clause | undefined = culprit;
            culprit = procedure.isLibrary ? culprit : clause;
            const outcome = loop.run(given, bindings, host.budget + 1);
            const turns = outcome < 0 ? ~outcome : outcome;
            clause.uses += turns;
            if ((host.budget -= turns) < 0) throw new OutOfSteps();
            if (outcome < 0) break;
            if (turns === 0) culprit = before;
            else if (clause.code.op === Op.Expect) caller = expecting(clause.code, caller, turns);
          }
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
            host.firedInCall[host.rules[rule].block] += caller.repeats;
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
          const order =
            typeof a === "number" && typeof b === "number" ? a - b : compareNumbers(a, b);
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
          slots = newSlots(compiled.width);
          cut = choice;
          continue;
        }
        case Op.Catch: {
          const [pattern, exited, caught] = buildAll(args, args.length, slots, bindings);
          const resume = new Frame(code, slots, cut, caller, 0, 0);
          choice = branch(choice, resume, search, { catcher: { pattern, exited, caught } });
          continue;
        }
        case Op.Expect:
          // The debugger is told of each proof, so there each has a frame with its own slots.
          caller = probe
            ? new Frame(step.otherwise as Instruction, slots, undefined, caller, caller.depth, 1)
            : expecting(step, caller, 1);
          continue;
        case Op.Effect:
          step.effect?.(slots, search);
          continue;
        case Op.Solution:
          if (!found()) return;
          break;
      }

      for (; ; isFirstAttempt = false) {
        if (link !== undefined) {
          const key = link.clause.head.length === 0 ? undefined : keyOf(slots[0]);
          for (link = nextCandidate(link, key, now); link !== undefined;) {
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
