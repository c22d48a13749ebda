import type { Rule } from "../../../language/checked";
import type { Term } from "../../../language/syntax/term";
import type { Call } from "../../../debug/recording/blockCall";
import { goalText } from "../../../debug/describe/steps";
import * as Kind from "../../../debug/journal/kinds";
import type { GoalDetail } from "../../../debug/journal/recorder";
import { goalsIn } from "../../../debug/recording/places";
import type { Scene } from "../../../debug/recording/recordedRun";
import type { TestView } from "../../../debug/views/explanations";
import { variablesShown } from "./goalValues";
import type { Verdict } from "../../../debug/explain/verdict";

const signatureOf = (term: Term): string =>
  `${"name" in term ? term.name : ""}/${term.kind === "compound" ? term.arguments.length : 0}`;

/** Why a clause was never proved in a call of its block. */
export function clauseVerdict(call: Call, rule: Rule, head: Term, body: Term | undefined): Verdict {
  const { scene, start, end } = call;
  const { journal, places, ruleset } = scene;
  const attempts = new Map<number, Map<number, number>>();
  const cuts = new Map<number, number>();
  const tried = new Map<number, number>();
  const callers: number[] = [];
  for (let step = start + 1; step <= end; step++) {
    const [kind, subject] = [journal.kind(step), journal.subject(step)];
    if (kind === Kind.GOAL) {
      attempts.get(subject)?.set(journal.site(step), step);
      const goal = places.goal(journal.site(step));
      if (goal && signatureOf(goal) === signatureOf(head) && callers.length < 100_000)
        callers.push(step);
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
      conditions: [goalView(scene, head, true, goal)],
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
    return { reason: "ready", step: end, conditions: [goalView(scene, head, true, last)] };
  const because = `its head fits no call of ${signatureOf(head)}, such as \`${goalText(scene, last)}\``;
  return {
    reason: "no-match",
    step: last,
    conditions: [goalView(scene, head, false, last)],
    because,
  };
}

/** The attempt that got furthest. Each attempt has, by site, the latest call of each of its goals. */
function bodyVerdict(
  call: Call,
  head: Term,
  body: Term | undefined,
  attempts: Map<number, Map<number, number>>,
): Verdict {
  const { scene } = call;
  const [clause, reached] = [...attempts].reduce((best, each) =>
    each[1].size >= best[1].size ? each : best,
  );
  const goals = body ? goalsIn(body) : [];
  const furthest = goals.findLastIndex(({ from }) => reached.has(from));
  const isOpen = call.isRunning && [...scene.history.frames(call.end)].includes(clause);
  const conditions = goals.map((goal, at) => {
    const result = !reached.has(goal.from) || (at === furthest && isOpen) ? null : at < furthest;
    return goalView(scene, goal, result, reached.get(goal.from));
  });
  const step = reached.get(goals[furthest]?.from) ?? clause;
  conditions.unshift(goalView(scene, head, true, scene.journal.link(clause)));
  if (isOpen) return { reason: "ready", step, conditions };
  const asked = goalText(scene, scene.journal.link(clause));
  const failed =
    furthest >= 0 && scene.journal.kind(step) === Kind.GOAL
      ? `\`${goalText(scene, step)}\``
      : "its body";
  return { reason: "false", step, conditions, because: `for \`${asked}\`, ${failed} fails` };
}

/** The head and goals of the clause that is tried, run or proved at a step, as far as it has come. */
export function clauseViews(
  scene: Scene,
  head: Term,
  body: Term | undefined,
  step: number,
): TestView[] {
  const { journal, history } = scene;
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
    return goalView(scene, goal, isPast || null, reached.get(goal.from));
  });
  return [
    goalView(scene, head, true, isProof && journal.after(step) ? step : journal.link(clause)),
    ...goals,
  ];
}

/** A head or a goal as written, with the values that its variables had at a call or a proof. */
function goalView(
  scene: Scene,
  term: Term,
  result: boolean | null,
  step: number | undefined,
): TestView {
  const detail = step === undefined ? 0 : (scene.journal.after(step) as GoalDetail | string | 0);
  const shown = detail
    ? variablesShown(term, typeof detail === "string" ? detail : detail.text)
    : [];
  const reads = shown.map(([name, text]) => ({
    name,
    text,
    value: /^-?\d[\d.e+-]*$/.test(text) ? Number(text) : text,
    step: step!,
  }));
  const values = Object.fromEntries(reads.map(({ name, value }) => [name, value]));
  return { text: scene.places.text(term), ...scene.places.of(term), result, values, reads };
}
