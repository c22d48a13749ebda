import type { Rule } from "../../language/checked";
import type { Call } from "../recording/blockCall";
import { visitReady, wouldFire } from "../agenda/ready";
import { shortNumber } from "../describe/steps";
import * as Kind from "../journal/kinds";
import { ruleName } from "../recording/places";
import { alphaCutOf, conditionOf, truthOf } from "./tests";
import type { Verdict } from "./verdict";

/** Why a rule without selectors did not fire in a call of its block. */
export function conditionVerdict(call: Call, rule: Rule): Verdict {
  const { scene, block, start, end } = call;
  const { history, journal } = scene;
  const judged = history.judgements.latest(rule.index, end);
  if (judged > start) {
    const result = journal.after(judged);
    if (typeof result !== "number") {
      const isStale =
        block.engine === "Policy" &&
        rule.conditionReads.some((variable) => history.writes.latest(variable, end) > judged);
      const because = isStale ? "Policy judged it before any decision was carried out" : undefined;
      return { reason: result === null ? "unknown" : "false", step: judged, because };
    }
    const cut = alphaCutOf(scene, block.index);
    if (judged === end && result >= cut && result > 0) return { reason: "ready", step: end };
    const because =
      result > 0
        ? `its truth of ${shortNumber(result)} is under the alpha cut of ${cut}`
        : undefined;
    return { reason: "false", step: judged, because };
  }
  if (block.engine === "Backward" && rule.body.kind !== "assertion")
    return backwardVerdict(call, rule);
  const step = turnOf(call, rule);
  const off = history.offReason(rule, step);
  if (off) return { reason: off, step };
  if (wouldFire(call, rule, step)) return blocked(call, rule, step);
  if (block.engine === "Forward") {
    const isReady = (choice: number): boolean =>
      !history.offReason(rule, choice) && wouldFire(call, rule, choice);
    const lost = call.choices.findLast(isReady);
    if (lost !== undefined)
      return { reason: "outranked", by: call.ruleOf(lost), how: "first", step: lost };
  }
  const truth = truthOf(scene, conditionOf(rule)!, step, call.bindingsAt(step));
  return { reason: truth === null ? "unknown" : "false", step };
}

/** The step at which the engine decided about a rule, or else the call's last. */
export function turnOf(call: Call, rule: Rule): number {
  const { engine } = call.block;
  if (engine === "MutEx") return call.choices[0] ?? call.end;
  if (engine === "Policy") return call.afterAssertions;
  const later =
    engine === "Script"
      ? call.turns.find((turn) => call.ruleOf(turn).index > rule.index)
      : undefined;
  return later ?? call.end;
}

/** For a rule that is ready at a step: what stands in its way. */
export function blocked(call: Call, rule: Rule, step: number): Verdict {
  const [winner] = call.block.engine === "MutEx" ? call.choices : [];
  if (winner !== undefined)
    return { reason: "outranked", by: call.ruleOf(winner), how: "first", step };
  if (!call.isRunning) {
    const by = call.lastToFire();
    const hasFailed = call.scene.journal.kind(call.end) !== Kind.LEAVE;
    if (by) return { reason: "outranked", by, how: hasFailed ? "failed" : "ended", step };
    return {
      reason: "not-reached",
      step,
      because: `${call.block.name} ended before any rule fired`,
    };
  }
  let first: Rule | undefined;
  visitReady(call, { left: 1_000_000 }, (ready) => !(first = ready.rule));
  if (!first || first === rule) return { reason: "ready", step };
  return { reason: "outranked", by: first, how: "waiting", step };
}

function backwardVerdict(call: Call, rule: Rule): Verdict {
  const { scene, start, end } = call;
  const { history, journal, ruleset } = scene;
  let seek = end;
  while (
    seek > start &&
    !(journal.kind(seek) === Kind.SEEK && rule.writes.includes(journal.subject(seek)))
  )
    seek--;
  const names = rule.writes.map((variable) => ruleset.variables[variable].name).join(" or ");
  // A goal that is already known is not sought at all.
  if (seek === start)
    return { reason: "not-reached", step: end, because: `no goal needed ${names || "it"}` };
  const settled = history.endOf(seek, end);
  const write = history.writes.latest(journal.subject(seek), settled);
  const firing = write > seek ? history.frameOf(write, Kind.kinds(Kind.FIRE)) : -1;
  if (firing < seek) {
    if (wouldFire(call, rule, end)) return blocked(call, rule, end);
    return {
      reason: "not-reached",
      step: end,
      because: `the search for ${names} has not come to it`,
    };
  }
  const by = call.ruleOf(firing);
  if (wouldFire(call, rule, firing)) return { reason: "outranked", by, how: "first", step: firing };
  const because = `no goal needed it, as ${ruleName(by)} had already found ${names}`;
  return { reason: "not-reached", step: firing, because };
}
