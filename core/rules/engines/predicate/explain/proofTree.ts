import type { BlockAtStep } from "../../../debug/explain/explainer";
import * as Kind from "../../../debug/journal/kinds";
import type { GoalDetail } from "../../../debug/journal/recorder";
import { answerAt, goalText, jsonOf, spanAt, textOfValue } from "../../../debug/recording/describe";
import type { RecordedRun } from "../../../debug/recording/recordedRun";
import type { Drawing, SearchNode, Why } from "../../../debug/views";
import { ruleName } from "../../../language/checked";
import type { AnswerProof } from "../../../runtime/probe";

const STEPS_SHOWN = 1_500;
const DEEPEST = 120;
const MOST_SOLUTIONS = 200;

/** Predicate's search so far, failures included. Of a long one, the latest part. */
export function proofTree({ run, call }: BlockAtStep): Drawing {
  const caption = "Each goal, and the clauses that were tried for it.";
  if (!call) return { kind: "proof", caption, roots: [], solutions: [], cutShort: false };
  const { history, journal } = run;
  const first = Math.max(call.start + 1, call.end - STEPS_SHOWN);
  const tree = new Search(run, call.start);
  for (let step = first; step <= call.end; step++) tree.note(step);
  const found = history.childrenOf(call.start, call.end, Kind.kinds(Kind.SOLUTION));
  const solutions = found.slice(0, MOST_SOLUTIONS).map((step) => jsonOf(journal.after(step)));
  return {
    kind: "proof",
    caption,
    roots: tree.roots,
    solutions,
    cutShort: first > call.start + 1 || tree.isFolded || found.length > MOST_SOLUTIONS,
  };
}

class Search {
  readonly roots: SearchNode[] = [];
  /** A branch that was too deep goes on as a root. */
  isFolded = false;
  private readonly nodes = new Map<number, { node: SearchNode; level: number }>();
  /** In the order in which they were opened. */
  private open: SearchNode[] = [];

  constructor(
    private readonly run: RecordedRun,
    private readonly call: number,
  ) {}

  note(step: number): void {
    const { journal } = this.run;
    const kind = journal.kind(step);
    // A built-in goal has succeeded if the search goes on from it.
    const latest = this.open.at(-1);
    if (
      latest?.kind === "goal" &&
      latest.children.length === 0 &&
      kind !== Kind.CLAUSE &&
      kind !== Kind.BACKTRACK
    ) {
      this.open.pop()!.status = "succeeded";
    }
    if (answerAt(this.run, step)) {
      for (const at of [journal.link(step), step]) this.nodeAt(at, 0).node.status = "succeeded";
    } else if (kind === Kind.GOAL || kind === Kind.CLAUSE)
      this.open.push(this.nodeAt(step, 0).node);
    else if (kind === Kind.CUT) this.cut(step);
    else if (kind === Kind.PROVED) this.prove(step);
    else if (kind === Kind.BACKTRACK) {
      const undone = this.open.filter((node) => node.step > journal.subject(step));
      for (const node of undone) if (node.status === "open") node.status = "failed";
      this.open = this.open.filter((node) => !undone.includes(node));
    }
  }

  private prove(step: number): void {
    const { journal } = this.run;
    const clause = journal.link(step);
    const proved = [clause, journal.link(clause)].map((at) => this.nodeAt(at, 0).node);
    for (const node of proved) node.status = "succeeded";
    this.open = this.open.filter((node) => !proved.includes(node));
    if (journal.after(step))
      proved[0].label = `${this.labelOf(clause)}: ${goalText(this.run, step)}`;
  }

  private cut(step: number): void {
    const { journal, ruleset, places } = this.run;
    this.nodeAt(step, 0).node.status = "succeeded";
    const clause = journal.subject(step);
    if (clause < 0) return;
    const goal = this.nodeAt(journal.link(clause), 0).node;
    const candidates = (journal.after(journal.link(clause)) as GoalDetail).candidates ?? [];
    if (goal.children.at(-1)?.status === "pruned") return;
    for (const index of candidates.filter((rule) => rule > journal.subject(clause)).slice(0, 20)) {
      const rule = ruleset.rules[index];
      goal.children.push({
        kind: "rule",
        label: ruleName(rule),
        status: "pruned",
        step,
        place: places.of(rule),
        children: [],
      });
    }
  }

  /** Makes a step's node if need be, and those of its `climbed` nearest ancestors. */
  private nodeAt(step: number, climbed: number): { node: SearchNode; level: number } {
    const { journal, history, places } = this.run;
    if (this.nodes.has(step)) return this.nodes.get(step)!;
    const span = spanAt(this.run, step);
    const kind =
      journal.kind(step) === Kind.GOAL ? "goal" : journal.kind(step) === Kind.CUT ? "cut" : "rule";
    const node: SearchNode = {
      kind,
      label: this.labelOf(step),
      status: "open",
      step,
      place: span ? places.of(span) : null,
      children: [],
    };
    const above = history.parentOf(step);
    let parent =
      above > this.call && climbed < DEEPEST / 4 ? this.nodeAt(above, climbed + 1) : undefined;
    if (parent && parent.level >= DEEPEST) parent = undefined;
    this.isFolded ||= above > this.call && !parent;
    (parent?.node.children ?? this.roots).push(node);
    this.nodes.set(step, { node, level: parent ? parent.level + 1 : 0 });
    return this.nodes.get(step)!;
  }

  private labelOf(step: number): string {
    const { journal, ruleset } = this.run;
    if (answerAt(this.run, step)) return `${goalText(this.run, step)}, from the table`;
    if (journal.kind(step) !== Kind.CLAUSE)
      return journal.kind(step) === Kind.CUT ? "!" : goalText(this.run, step);
    const rule = ruleset.rules[journal.subject(step)];
    return rule ? ruleName(rule) : "an asserted clause";
  }
}

const MOST_GOALS = 250;

interface Placed {
  node: Why;
  level: number;
}

/** The goals and clauses on the path to a solution are its proof. An answer from a table has its own. */
export function proofOf(run: RecordedRun, solution: number, levels: number): Why {
  const { journal, history, ruleset, places } = run;
  const bindings = journal.after(solution);
  const base = { value: true, text: "true", rule: null, origin: "rule", place: null } as const;
  const root: Why = {
    ...base,
    variable: "solution",
    value: jsonOf(bindings),
    text: textOfValue(bindings),
    step: solution,
    because: [],
  };
  let goals = 0;

  /** Adds the path that leads from `after` to `end`. `nodes` has the node that it starts under. */
  function follow({ after, end }: AnswerProof, until: number, nodes: Map<number, Placed>): void {
    const path: number[] = [];
    for (let step = end; step > after; step = journal.link(step)) path.push(step);
    for (const step of path.reverse()) {
      const proof = answerAt(run, step);
      const isGoal = journal.kind(step) === Kind.GOAL && !proof;
      const owner = nodes.get(isGoal ? journal.subject(step) : journal.link(step));
      if (!owner) continue;
      if (proof) {
        let last = proof.end;
        while ([Kind.PROVED, Kind.CUT].includes(journal.kind(last + 1))) last++;
        follow(proof, last, new Map([[proof.after, owner]]));
        owner.node.variable = goalText(run, step);
      } else if (!isGoal) {
        nodes.set(step, owner);
        credit(owner.node, step, until);
      } else if (owner.level >= levels || goals >= MOST_GOALS) owner.node.truncated = true;
      else {
        const variable = goalText(run, step);
        const node: Why = { ...base, origin: "given", variable, step, because: [] };
        owner.node.because.push(node);
        nodes.set(step, { node, level: owner.level + 1 });
        goals++;
      }
    }
  }

  /** Names the clause that proved a goal, and shows the goal as it was proved. */
  function credit(node: Why, clause: number, until: number): void {
    const rule = ruleset.rules[journal.subject(clause)];
    if (!rule) return;
    const isOwn = (at: number): boolean => at < clause || journal.link(at) === clause;
    const proved = history.firings.latest(rule.index, until, isOwn);
    if (proved > clause && journal.after(proved)) node.variable = goalText(run, proved);
    Object.assign(node, { origin: "rule", rule: ruleName(rule), place: places.of(rule) });
  }

  const whole = { after: history.parentOf(solution), end: journal.link(solution) };
  follow(whole, solution, new Map([[-1, { node: root, level: 0 }]]));
  root.rule = root.because[0]?.rule ?? null;
  return root;
}
