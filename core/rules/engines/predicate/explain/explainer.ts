import type { Explainer, Verdict } from "../../../debug/explain/explainer";
import * as Kind from "../../../debug/journal/kinds";
import type { GoalDetail } from "../../../debug/journal/recorder";
import type { BlockCall } from "../../../debug/recording/blockCall";
import { answerAt, goalText } from "../../../debug/recording/describe";
import { goalsIn } from "../../../debug/recording/places";
import type { RecordedRun } from "../../../debug/recording/recordedRun";
import type { TestView } from "../../../debug/views";
import { type Rule, type RuleBody, ruleName } from "../../../language/checked";
import type { Term } from "../../../language/syntax/tree";
import type { GoalText } from "../../../runtime/probe";
import { proofOf, proofTree } from "./proofTree";

const signatureOf = (term: Term): string =>
  `${"name" in term ? term.name : ""}/${term.kind === "compound" ? term.arguments.length : 0}`;

type Clause = Extract<RuleBody, { kind: "clause" }>;

export const PREDICATE_EXPLAINER: Explainer = {
  verdict: clauseVerdict,
  /** The clauses that the current goal has still to try. */
  agenda({ run, start, end }, visit) {
    const { history, journal, ruleset } = run;
    const goal = history.frameOf(end, Kind.kinds(Kind.GOAL));
    const { candidates = [] } = goal > start ? (journal.after(goal) as GoalDetail) : {};
    const isWaiting = (rule: Rule): boolean =>
      !history.offReason(rule, end) &&
      !history.judgements.upTo(rule.index, end - 1).some((clause) => journal.link(clause) === goal);
    const rules = candidates.map((rule) => ruleset.rules[rule]);
    return rules.every((rule) => !isWaiting(rule) || visit({ rule, facts: [] }));
  },
  precedence: (_, __, second) => `It is written before ${ruleName(second.rule)}.`,
  picture: proofTree,
  testsAt: clauseViews,
  proofOf,
};

/** Why a clause was never proved in a call of its block. */
function clauseVerdict(call: BlockCall, rule: Rule): Verdict {
  const { head, body } = rule.body as Clause;
  const { run, start, end } = call;
  const { journal, places, ruleset } = run;
  const attempts = new Map<number, Map<number, number>>();
  const cuts = new Map<number, number>();
  const tried = new Map<number, number>();
  const callers: number[] = [];
  for (let step = start + 1; step <= end; step++) {
    const kind = journal.kind(step);
    const subject = journal.subject(step);
    if (kind === Kind.GOAL) {
      attempts.get(subject)?.set(journal.site(step), step);
      const goal = places.goal(journal.site(step));
      const isCaller = goal && signatureOf(goal) === signatureOf(head) && !answerAt(run, step);
      if (isCaller && callers.length < 100_000) callers.push(step);
    } else if (kind === Kind.CUT && subject >= 0) {
      attempts.get(subject)?.set(journal.site(step), step);
      if (cuts.size < 1_000_000) cuts.set(journal.link(subject), step);
    } else if (kind === Kind.CLAUSE) {
      if (subject === rule.index && attempts.size < 100_000) attempts.set(step, new Map());
      if (journal.after(journal.link(step))) tried.set(journal.link(step), step);
    }
  }
  const entered = new Set([...attempts.keys()].map((clause) => journal.link(clause)));
  // Without the goal's detail, any call of the predicate may have suited the clause.
  const suits = (goal: number): boolean =>
    (journal.after(goal) as GoalDetail).candidates?.includes(rule.index) ?? true;
  for (const goal of callers.filter((caller) => !entered.has(caller) && suits(caller))) {
    const cut = cuts.get(goal);
    const clause = cut === undefined ? tried.get(goal) : journal.subject(cut);
    const by = clause === undefined ? undefined : ruleset.rules[journal.subject(clause)];
    if (!by || by.index > rule.index || (cut === undefined && attempts.size > 0)) continue;
    const how = cut !== undefined ? "cut" : call.isRunning ? "waiting" : "first";
    return {
      reason: "outranked",
      by,
      how,
      step: cut ?? clause!,
      conditions: [goalView(run, head, true, goal)],
    };
  }
  if (attempts.size > 0) return bodyVerdict(call, head, body, attempts);
  if (callers.length === 0) {
    return {
      reason: "not-reached",
      step: end,
      conditions: [],
      because: `no goal called ${signatureOf(head)}`,
    };
  }
  const last = callers.at(-1)!;
  if (last === end && suits(last))
    return { reason: "ready", step: end, conditions: [goalView(run, head, true, last)] };
  const because = `its head fits no call of ${signatureOf(head)}, such as \`${goalText(run, last)}\``;
  return {
    reason: "no-match",
    step: last,
    conditions: [goalView(run, head, false, last)],
    because,
  };
}

/** The attempt that got furthest. Each attempt has, by site, the latest call of each of its goals. */
function bodyVerdict(
  call: BlockCall,
  head: Term,
  body: Term | undefined,
  attempts: Map<number, Map<number, number>>,
): Verdict {
  const { run } = call;
  const [clause, reached] = [...attempts].reduce((best, each) =>
    each[1].size >= best[1].size ? each : best,
  );
  const goals = body ? goalsIn(body) : [];
  const furthest = goals.findLastIndex(({ from }) => reached.has(from));
  const isOpen = call.isRunning && [...run.history.frames(call.end)].includes(clause);
  const conditions = goals.map((goal, at) => {
    const result = !reached.has(goal.from) || (at === furthest && isOpen) ? null : at < furthest;
    return goalView(run, goal, result, reached.get(goal.from));
  });
  const step = reached.get(goals[furthest]?.from) ?? clause;
  conditions.unshift(goalView(run, head, true, run.journal.link(clause)));
  if (isOpen) return { reason: "ready", step, conditions };
  const asked = goalText(run, run.journal.link(clause));
  const failed =
    furthest >= 0 && run.journal.kind(step) === Kind.GOAL
      ? `\`${goalText(run, step)}\``
      : "its body";
  return { reason: "false", step, conditions, because: `for \`${asked}\`, ${failed} fails` };
}

/** The head and goals of the clause that is tried, run or proved at a step, as far as it has come. */
function clauseViews(run: RecordedRun, rule: Rule, step: number): TestView[] {
  const { head, body } = rule.body as Clause;
  const { journal, history } = run;
  const clause = history.frameOf(step, Kind.kinds(Kind.CLAUSE));
  const reached = new Map<number, number>();
  for (let at = clause + 1; at <= step; at++) {
    const isOwn =
      journal.subject(at) === clause && [Kind.GOAL, Kind.CUT].includes(journal.kind(at));
    if (isOwn) reached.set(journal.site(at), at);
  }
  const isProof = journal.kind(step) === Kind.PROVED;
  const goals = (body ? goalsIn(body) : []).map((goal) => {
    const isPast = reached.has(goal.from) && (isProof || goal.from < journal.site(step));
    return goalView(run, goal, isPast || null, reached.get(goal.from));
  });
  return [
    goalView(run, head, true, isProof && journal.after(step) ? step : journal.link(clause)),
    ...goals,
  ];
}

/** A head or a goal as written, with the values that its variables had at a call or a proof. */
function goalView(
  run: RecordedRun,
  term: Term,
  result: boolean | null,
  step: number | undefined,
): TestView {
  const detail = step === undefined ? 0 : (run.journal.after(step) as GoalText | 0);
  const shown = detail ? variablesShown(term, detail) : [];
  const reads = shown.map(([name, text]) => ({
    name,
    text,
    value: /^-?[\d.]+(e[+-]?\d+)?$/.test(text) ? Number(text) : text,
    step: step!,
  }));
  const values = Object.fromEntries(reads.map(({ name, value }) => [name, value]));
  return { text: run.places.text(term), ...run.places.of(term), result, values, reads };
}

/** The variables among a goal's own arguments, with their values. A free one is left out. */
function variablesShown(
  written: Term,
  { name, parts: texts }: GoalText,
): [name: string, text: string][] {
  if (written.kind !== "compound" || signatureOf(written) !== `${name}/${texts.length}`) return [];
  return written.arguments.flatMap((argument, at): [string, string][] => {
    if (argument.kind === "value") return [[`$${argument.name}`, texts[at]]];
    const isNamed = argument.kind === "variable" && argument.name !== "_";
    return isNamed && !/^[_\p{Lu}]/u.test(texts[at]) ? [[argument.name, texts[at]]] : [];
  });
}
