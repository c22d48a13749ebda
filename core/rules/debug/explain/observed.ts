import { nameOf, type Rule, ruleName } from "../../language/checked";
import type { Report } from "../journal/journal";
import * as Kind from "../journal/kinds";
import { callOf } from "../recording/bindings";
import type { BlockCall } from "../recording/blockCall";
import type { RecordedRun } from "../recording/recordedRun";
import { blocked, type Explainer, letsFire, listPicture, unready } from "./explainer";
import { inOwnWords } from "./sentence";

/** For an engine without an explainer: says what it was seen to test and to fire, and assumes no order. */
export const OBSERVED: Explainer = {
  needsTests: true,

  verdict(call, rule) {
    const { run, block, end } = call;
    const tested = call.reported("tested", rule);
    const step = tested ? stepOf(run, tested) : end;
    if (tested && !letsFire(rule, tested.value))
      return { reason: tested.value === null ? "unknown" : "false", step };
    if (call.isRunning && comingFirings(call).has(rule)) return blocked(call, rule, end);
    const choice = call.choices.find((firing) => !tested || firing >= tested.step);
    const by = choice === undefined ? undefined : call.ruleOf(choice);
    if (tested && by) return { reason: "outranked", by, how: "first", step };
    const because = tested
      ? `${block.engine} found it ready, and ${call.isRunning ? "has not fired" : "did not fire"} it`
      : `${block.engine} ${by ? `fired ${nameOf(by)}, and ` : ""}reported no test of it`;
    return { reason: "not-reached", step, because };
  },

  agenda: (call, visit) =>
    [...comingFirings(call)].every(([rule, firing]) =>
      visit({ rule, facts: call.run.history.factsOf(firing) }),
    ),

  precedence(call, first, second) {
    const said = call.reported("explained", first.rule, comingFirings(call).get(first.rule));
    return said
      ? inOwnWords(call.block, said)
      : `${call.block.engine} fires it before ${ruleName(second.rule)}.`;
  },

  picture(subject) {
    const inOrderOfTests = (call: BlockCall): Rule[] => {
      const orderOf = (rule: Rule): number => call.reported("tested", rule)?.order ?? 2 ** 31;
      return call.block.rules.toSorted((a, b) => orderOf(a) - orderOf(b));
    };
    const caption = `The rules in the order in which ${subject.block.engine} last tested them, and then the others.`;
    return listPicture(subject, inOrderOfTests, caption);
  },

  judgedAt(run, firing) {
    const call = callOf(run, firing);
    const tested = run.recorder.reports.latest("tested", run.journal.subject(firing), call, firing);
    return tested ? stepOf(run, tested) : firing;
  },
};

/** A step whose values are those that a test read. */
function stepOf({ journal }: RecordedRun, { step }: Report): number {
  return journal.kind(step) === Kind.FIRE ? step : step - 1;
}

const known = new WeakMap<BlockCall, Map<Rule, number>>();

/** The rules that hold now and that the engine goes on to fire, each with its next firing. */
function comingFirings(call: BlockCall): Map<Rule, number> {
  if (known.has(call)) return known.get(call)!;
  const { history, journal } = call.run;
  const firings = new Map<Rule, number>();
  for (const turn of call.allTurns) {
    if (turn > call.past && journal.kind(turn) === Kind.FIRE && !firings.has(call.ruleOf(turn)))
      firings.set(call.ruleOf(turn), turn);
  }
  const isReady = ([rule, firing]: [Rule, number]): boolean =>
    OBSERVED.judgedAt!(call.run, firing) <= call.end ||
    (!unready(call, rule, call.end) &&
      history.factsOf(firing).every((fact) => history.isFact(fact, call.end)));
  return known.set(call, new Map([...firings].filter(isReady))).get(call)!;
}
