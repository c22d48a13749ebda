import type { Block, Rule } from "../../language/checked";
import type { Explainer } from "../explain/explainer";
import type { EngineEvent, Report } from "../journal/journal";
import * as Kind from "../journal/kinds";
import type { Focus } from "../matching/matcher";
import { callBindings } from "./bindings";
import type { Bindings, RecordedRun } from "./recordedRun";

const TURNS = Kind.kinds(Kind.FIRE, Kind.SKIP, Kind.DEGREE);

/** One call of a block, seen from a step during or after it. */
export class BlockCall {
  readonly block: Block;
  readonly explainer: Explainer;
  /** Its last step so far. */
  readonly end: number;
  readonly isRunning: boolean;
  private knownTurns: number[] | undefined;
  private knownNextChoice: number | undefined;
  private knownChoices: number[] | undefined;

  constructor(
    readonly run: RecordedRun,
    readonly start: number,
    step: number,
    /** Set where only the matches that hold one fact are asked about. */
    readonly focus?: Focus,
  ) {
    const { history, journal, ruleset } = run;
    this.block = ruleset.blocks[journal.subject(start)];
    this.explainer = run.explainerOf(this.block.index);
    this.end = history.endOf(start, step);
    this.isRunning =
      this.end === step && ![Kind.LEAVE, Kind.END, Kind.CAUGHT].includes(journal.kind(step));
  }

  /** The steps at which the engine itself fired or judged a rule. */
  get turns(): number[] {
    return (this.knownTurns ??= this.run.history.childrenOf(this.start, this.end, TURNS));
  }

  /** The firings that the engine chose, as opposed to the assertions that it always runs. */
  get choices(): number[] {
    const isChoice = (turn: number): boolean =>
      this.run.journal.kind(turn) === Kind.FIRE && !this.isAssertion(turn);
    return (this.knownChoices ??= this.turns.filter(isChoice));
  }

  /** The first step at which the assertions are over. */
  get afterAssertions(): number {
    return this.turns.find((turn) => !this.isAssertion(turn)) ?? this.end;
  }

  /** The turns of the whole call, with those that are still to come. */
  get allTurns(): number[] {
    return this.run.history.childrenOf(this.start, this.run.history.lastStep, TURNS);
  }

  /** The last step that is over. At a firing, the rule has been chosen and has yet to act. */
  get past(): number {
    return this.run.journal.kind(this.end) === Kind.FIRE ? this.end - 1 : this.end;
  }

  /** Those of some rules that have had no turn yet. A firing at the last step does not count. */
  untried(rules: readonly Rule[]): Rule[] {
    const tried = new Set(this.turns.map((turn) => this.ruleOf(turn)));
    if (this.past < this.end) tried.delete(this.ruleOf(this.end));
    return rules.filter((rule) => !tried.has(rule));
  }

  /** What the engine last reported of a rule in this call. */
  reported(event: EngineEvent, rule: Rule, to = this.end): Report | undefined {
    return this.run.recorder.reports.latest(event, rule.index, this.start, to);
  }

  ruleOf(turn: number): Rule {
    return this.run.ruleset.rules[this.run.journal.subject(turn)];
  }

  /** The rule that fired last, which is the one that ended the block if any did. */
  lastToFire(): Rule | undefined {
    const firing = this.turns.findLast((turn) => this.run.journal.kind(turn) === Kind.FIRE);
    return firing === undefined ? undefined : this.ruleOf(firing);
  }

  bindingsAt(step: number): Bindings {
    return callBindings(this.run, this.start, step);
  }

  /** The priority that the engine had for its next choice. Null if it has never worked one out. */
  priorityOf({ priority, index }: Rule): number | null {
    if (typeof priority === "number") return priority;
    const report = this.run.recorder.reports.latest("ranked", index, 0, this.nextChoice);
    return report ? (report.value as number) : null;
  }

  /** The first step from the last on at which a rule other than an assertion has a turn, if any does. */
  private get nextChoice(): number {
    if (this.knownNextChoice !== undefined) return this.knownNextChoice;
    const { journal, history } = this.run;
    const isChoice = (step: number): boolean =>
      journal.isIn(TURNS, step) &&
      this.ruleOf(step).block === this.block.index &&
      !this.isAssertion(step);
    const isInside = (step: number): boolean =>
      step <= history.lastStep && journal.depth(step) > journal.depth(this.start);
    let step = this.end;
    while (!isChoice(step) && isInside(step + 1)) step++;
    return (this.knownNextChoice = step);
  }

  private isAssertion(turn: number): boolean {
    return this.ruleOf(turn).body.kind === "assertion";
  }
}
