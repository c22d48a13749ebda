/** What a recording says of any rule, from which the explainers build their answers. */
import type { Rule } from "../../language/checked";
import type { Value } from "../../runtime/values";
import * as Kind from "../journal/kinds";
import type { BlockCall } from "../recording/blockCall";
import type { Drawing } from "../views/pictures";
import type { BlockAtStep, Verdict, Visit } from "./explainer";
import { conditionOf, truthOf } from "./tests";
import { verdictOn } from "./whyNot";

const MOST_RULES = 200;

/** Whether a rule's condition would let it fire at a step, by `then` or by `else`. */
export function wouldFire(call: BlockCall, rule: Rule, step: number): boolean {
  const condition = rule.body.kind === "loop" ? undefined : conditionOf(rule);
  return letsFire(
    rule,
    condition ? truthOf(call.run, condition, step, call.bindingsAt(step)) : true,
  );
}

export function letsFire({ body }: Rule, truth: Value): boolean {
  return truth === true || (truth === false && body.kind === "if" && body.otherwise !== undefined);
}

/** Visits those of some rules that are switched on, and whose conditions hold at a step. */
export function visitHolding(
  call: BlockCall,
  rules: Rule[],
  visit: Visit,
  step = call.end,
): boolean {
  const isReady = (rule: Rule): boolean =>
    !call.run.history.offReason(rule, call.end) && wouldFire(call, rule, step);
  return rules.every((rule) => !isReady(rule) || visit({ rule, facts: [] }));
}

/** For a rule that the engine has reported as skipped in a call. */
export function skipped({ run, start, end }: BlockCall, rule: Rule): Verdict | undefined {
  const step = run.history.judgements.latest(rule.index, end);
  if (step <= start) return undefined;
  return { reason: run.journal.after(step) === null ? "unknown" : "false", step };
}

/** How a rule stood at a step: switched off, false or unknown. Undefined if it was ready. */
export function unready(call: BlockCall, rule: Rule, step: number): Verdict | undefined {
  const off = call.run.history.offReason(rule, step);
  if (off) return { reason: off, step };
  if (wouldFire(call, rule, step)) return undefined;
  const truth = truthOf(call.run, conditionOf(rule)!, step, call.bindingsAt(step));
  return { reason: truth === null ? "unknown" : "false", step };
}

/** For a rule that is ready at a step: what stands in its way. */
export function blocked(call: BlockCall, rule: Rule, step: number): Verdict {
  if (!call.isRunning) {
    const by = call.lastToFire();
    const hasFailed = call.run.journal.kind(call.end) !== Kind.LEAVE;
    if (by) return { reason: "outranked", by, how: hasFailed ? "failed" : "ended", step };
    const because = `${call.block.name} ended before any rule fired`;
    return { reason: "not-reached", step, because };
  }
  let first: Rule | undefined;
  call.explainer.agenda(call, (ready) => !(first = ready.rule), { left: 1_000_000 });
  if (!first || first === rule) return { reason: "ready", step };
  return { reason: "outranked", by: first, how: "waiting", step };
}

/** A block's rules in some order, with what became of each. */
export function listPicture(
  { run, block, step, call }: BlockAtStep,
  order: (call: BlockCall) => Rule[],
  caption: string,
): Drawing {
  const ordered = call ? order(call) : block.rules;
  const rules = ordered.slice(0, MOST_RULES).map((rule) => ({
    rule: run.places.ref(rule),
    priority: typeof rule.priority === "number" ? rule.priority : (call?.priorityOf(rule) ?? null),
    specificity: rule.specificity,
    reason: verdictOn(run, rule, call?.start ?? step + 1, step, call).reason,
  }));
  return { kind: "ranking", caption, rules, cutShort: ordered.length > MOST_RULES };
}
