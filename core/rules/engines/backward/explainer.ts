import {
  type BlockAtStep,
  blocked,
  type Explainer,
  skipped,
  unready,
  type Verdict,
  wouldFire,
} from "../../debug/explain/explainer";
import * as Kind from "../../debug/journal/kinds";
import type { BlockCall } from "../../debug/recording/blockCall";
import { spanAt, textOfValue } from "../../debug/recording/describe";
import type { Drawing, SearchNode } from "../../debug/views";
import { type Rule, ruleName } from "../../language/checked";
import { byRank, RANKED } from "../explainRanks";

const MOST_NODES = 1_000;
const DEEPEST = 100;
const SHOWN = Kind.kinds(Kind.SEEK, Kind.FIRE, Kind.SKIP, Kind.INPUT);

export const BACKWARD_EXPLAINER: Explainer = {
  ...RANKED,
  verdict(call, rule) {
    if (rule.body.kind !== "assertion") return skipped(call, rule) ?? untriedVerdict(call, rule);
    return unready(call, rule, call.end) ?? blocked(call, rule, call.end);
  },
  /** The rules that the current goal has still to try. Their conditions may raise goals of their own. */
  agenda(call, visit) {
    const { run, start, end, past } = call;
    const { history, journal } = run;
    const goal = history.frameOf(end, Kind.kinds(Kind.SEEK));
    const isWaiting = (rule: Rule): boolean =>
      (goal > start
        ? rule.writes.includes(journal.subject(goal))
        : rule.body.kind === "assertion") &&
      history.firings.latest(rule.index, past) <= start &&
      history.judgements.latest(rule.index, past) <= start &&
      !history.offReason(rule, end);
    return byRank(call).every((rule) => !isWaiting(rule) || visit({ rule, facts: [] }));
  },
  picture: goalTree,
};

function untriedVerdict(call: BlockCall, rule: Rule): Verdict {
  const { run, start, end } = call;
  const { history, journal, ruleset } = run;
  const isOwnGoal = (step: number): boolean =>
    journal.kind(step) === Kind.SEEK && rule.writes.includes(journal.subject(step));
  let seek = end;
  while (seek > start && !isOwnGoal(seek)) seek--;
  const names = rule.writes.map((variable) => ruleset.variables[variable].name).join(" or ");
  const notReached = (because: string, step = end): Verdict => ({
    reason: "not-reached",
    step,
    because,
  });
  // A goal that is already known is not sought at all.
  if (seek === start) return notReached(`no goal needed ${names || "it"}`);
  const write = history.writes.latest(journal.subject(seek), history.endOf(seek, end));
  const firing = write > seek ? history.frameOf(write, Kind.kinds(Kind.FIRE)) : -1;
  if (firing < seek) {
    if (wouldFire(call, rule, end)) return blocked(call, rule, end);
    return notReached(`the search for ${names} has not come to it`);
  }
  const by = call.ruleOf(firing);
  if (wouldFire(call, rule, firing)) return { reason: "outranked", by, how: "first", step: firing };
  return notReached(`no goal needed it, as ${ruleName(by)} had already found ${names}`, firing);
}

/** The goals, with the rules tried for each and the goals that those raised. */
function goalTree({ run, call }: BlockAtStep): Drawing {
  const { history, journal, ruleset, places } = run;
  let count = 0;
  let cutShort = false;

  function nodeAt(step: number, level: number): SearchNode {
    const kind = journal.kind(step);
    const subject = journal.subject(step);
    const span = spanAt(run, step);
    const children = kind === Kind.SEEK || kind === Kind.FIRE ? childrenOf(step, level + 1) : [];
    const place = span ? places.of(span) : null;
    const node = (
      type: SearchNode["kind"],
      label: string,
      status: SearchNode["status"],
    ): SearchNode => ({
      kind: type,
      label,
      status,
      step,
      place,
      children,
    });
    if (kind === Kind.INPUT)
      return node("answer", `Answer: ${textOfValue(journal.after(step))}`, "succeeded");
    if (kind !== Kind.SEEK) {
      const failure = journal.after(step) === null ? "unknown" : "failed";
      return node(
        "rule",
        ruleName(ruleset.rules[subject]),
        kind === Kind.FIRE ? "succeeded" : failure,
      );
    }
    const end = history.endOf(step, call!.end);
    const { name } = ruleset.variables[subject];
    const value = history.writes.latest(subject, end) > step ? run.variableAt(subject, end) : null;
    if (value !== null) return node("goal", `${name} = ${textOfValue(value)}`, "succeeded");
    return node("goal", name, end === call!.end && call!.isRunning ? "open" : "unknown");
  }

  function childrenOf(frame: number, level: number): SearchNode[] {
    const nodes: SearchNode[] = [];
    let raised = 0;
    for (const step of history.childrenOf(frame, call!.end, SHOWN)) {
      if (count++ >= MOST_NODES || level > DEEPEST) {
        cutShort = true;
        break;
      }
      const node = nodeAt(step, level);
      // A rule is judged after the goals that its condition raised.
      if (node.kind === "rule" && journal.kind(frame) === Kind.SEEK)
        node.children.unshift(...nodes.splice(nodes.length - raised));
      raised = node.kind === "goal" ? raised + 1 : 0;
      nodes.push(node);
    }
    return nodes;
  }

  const roots = call ? childrenOf(call.start, 0) : [];
  const caption = "What was looked for, and the rules that were tried for it.";
  return { kind: "goals", caption, roots, solutions: [], cutShort };
}
