import { attempt, backtrack, call, callGoal, enterGoal } from "./calls";
import type { Clause } from "./clause";
import { Ball } from "./errors";
import { EQUAL, GREATER, Instruction, LESS, Op, PROCEED } from "./instructions";
import { build, buildAll, compute, match, Shape, type Slots } from "./patterns";
import type { Procedure } from "./procedure";
import type { Search } from "./search";
import { branch, checkDepth, type Choice, cutTo, expecting, findCatcher, Frame } from "./stacks";
import { resolve, type Term } from "./terms";
import { traceProof } from "./tracing";
import { compareNumbers } from "./walk";

const SOLUTION = new Instruction(Op.Solution);

/** Searches depth first. `found` is called at each solution, and says whether to look for more. */
export function solve(goal: Term, search: Search, found: () => boolean): void {
  let start = enterGoal(goal, new Frame(SOLUTION, [], undefined, undefined, 0, 0), search);
  for (;;) {
    try {
      return run(start, search, found);
    } catch (error) {
      if (!(error instanceof Ball)) throw error;
      const { resume, previous } = findCatcher(error, search);
      start = resume as Frame;
      search.choice = previous;
    }
  }
}

/** Compiled and interpreted code both return the frame to go on with, or nothing if they fail. */
function run(start: Frame, search: Search, found: () => boolean): void {
  const { host } = search;
  for (let frame: Frame | undefined = start; ;) {
    if (frame === undefined) {
      if (search.choice === undefined) return host.probe?.backtrack(-1);
      frame = backtrack(search.choice, search);
      continue;
    }
    const { code }: Frame = frame;
    if (code.run !== undefined) frame = code.run(frame, search, 0);
    else if (code.op === Op.Proved) {
      const { rule } = code.clause as Clause;
      host.fired[rule] += frame.first as number;
      host.firedInCall[host.rules[rule].block] += frame.first as number;
      if (host.probe) traceProof(frame, search);
      frame = frame.caller;
    } else if (code !== SOLUTION) frame = interpret(frame, search);
    else if (found()) frame = undefined;
    else return;
  }
}

/** Runs instructions as far as the next call, return or failure. */
function interpret(frame: Frame, search: Search): Frame | undefined {
  const { bindings, host } = search;
  const { slots, cut } = frame;
  let caller = frame.caller as Frame;
  for (let code = frame.code; ;) {
    const step = code;
    const { args, op } = step;
    if (step.clause !== undefined) search.culprit = step.clause.rule;
    code = step.next;
    switch (op) {
      case Op.Call:
      case Op.Meta: {
        search.step();
        const { procedure } = step;
        const given = buildAll(args, procedure?.width ?? args.length, slots, bindings);
        if (code !== PROCEED) {
          caller = new Frame(code, slots, cut, caller, checkDepth(caller.depth + 1), 0);
        }
        if (op === Op.Meta) return callGoal(given[0], given.slice(1), caller, search, 0);
        return call(procedure as Procedure, given, caller, search, 0);
      }
      case Op.Proceed:
        return caller;
      case Op.Builtin: {
        search.beware();
        const given = buildAll(args, args.length, slots, bindings);
        for (let at = 0; at < given.length; at++) given[at] = resolve(given[at]);
        const attempts = step.builtin?.(given, search);
        if (attempts === true) continue;
        if (typeof attempts !== "object") return undefined;
        return attempt(attempts, new Frame(code, slots, cut, caller, 0, 0), search);
      }
      case Op.Unify:
      case Op.Is: {
        const source = args[0];
        const target = args[1];
        const value =
          op === Op.Is ? compute(source, slots, bindings) : build(source, slots, bindings);
        if (target.shape === Shape.First) slots[target.slot] = value;
        else if (!match(target, value, slots, bindings)) return undefined;
        continue;
      }
      case Op.Compare: {
        const a = compute(args[0], slots, bindings);
        const b = compute(args[1], slots, bindings);
        const order = typeof a === "number" && typeof b === "number" ? a - b : compareNumbers(a, b);
        if (step.slot & (order < 0 ? LESS : order > 0 ? GREATER : EQUAL)) continue;
        if (step.otherwise === undefined) return undefined;
        code = step.otherwise;
        continue;
      }
      case Op.Fresh:
        for (const { slot } of args) slots[slot] = bindings.fresh();
        continue;
      case Op.Try: {
        const resume = new Frame(step.otherwise as Instruction, slots, cut, caller, 0, 0);
        slots[step.slot] = branch(resume, search) as unknown as Term;
        continue;
      }
      case Op.Cut:
        cutTo(cut, search);
        continue;
      case Op.CutTo:
        cutTo(choiceIn(slots, step), search);
        continue;
      case Op.Commit:
        cutTo(choiceIn(slots, step).previous, search);
        continue;
      case Op.SoftCommit:
        choiceIn(slots, step).resume = undefined;
        continue;
      case Op.Catch: {
        const [pattern, exited, caught] = buildAll(args, args.length, slots, bindings);
        const resume = new Frame(code, slots, cut, caller, 0, 0);
        branch(resume, search, { catcher: { pattern, exited, caught } });
        continue;
      }
      case Op.Expect:
        // The debugger is told of each proof, so there each has a frame with its own slots.
        caller = host.probe
          ? new Frame(step.otherwise as Instruction, slots, undefined, caller, caller.depth, 1)
          : expecting(step, caller, 1);
        continue;
      case Op.Effect:
        step.effect?.(slots, search);
        continue;
      default:
        return undefined;
    }
  }
}

function choiceIn(slots: Slots, { slot }: Instruction): Choice {
  return slots[slot] as unknown as Choice;
}
