import type { Block, Rule } from "../../language/checked";
import * as Kind from "../journal/kinds";
import { compareRanks, type Rank } from "../../language/rank";
import { isVolatile } from "../journal/volatile";
import { callBindings } from "./bindings";
import type { Bindings, Scene } from "./recordedRun";

const TURNS = Kind.kinds(Kind.FIRE, Kind.SKIP, Kind.DEGREE);

/** One call of a block, seen from a step during or after it. */
export class Call {
  readonly block: Block;
  /** Its last step so far. */
  readonly end: number;
  readonly isRunning: boolean;
  private knownTurns: number[] | undefined;
  private knownChoices: number[] | undefined;

  constructor(
    readonly scene: Scene,
    readonly start: number,
    step: number,
  ) {
    const { history, journal, ruleset } = scene;
    this.block = ruleset.blocks[journal.subject(start)];
    this.end = history.endOf(start, step);
    this.isRunning =
      this.end === step && ![Kind.LEAVE, Kind.END, Kind.CAUGHT].includes(journal.kind(step));
  }

  /** The steps at which the engine itself fired or judged a rule. */
  get turns(): number[] {
    return (this.knownTurns ??= this.scene.history.childrenOf(this.start, this.end, TURNS));
  }

  /** The firings that the engine chose, as opposed to the assertions that it always runs. */
  get choices(): number[] {
    const isChoice = (turn: number): boolean =>
      this.scene.journal.kind(turn) === Kind.FIRE && !this.isAssertion(turn);
    return (this.knownChoices ??= this.turns.filter(isChoice));
  }

  /** The step at which Policy judges every precondition. */
  get afterAssertions(): number {
    return this.turns.find((turn) => !this.isAssertion(turn)) ?? this.end;
  }

  ruleOf(turn: number): Rule {
    return this.scene.ruleset.rules[this.scene.journal.subject(turn)];
  }

  /** The rule that fired last, which is the one that ended the block if any did. */
  lastToFire(): Rule | undefined {
    const firing = this.turns.findLast((turn) => this.scene.journal.kind(turn) === Kind.FIRE);
    return firing === undefined ? undefined : this.ruleOf(firing);
  }

  bindingsAt(step: number): Bindings {
    return callBindings(this.scene, this.start, step);
  }

  rankOf({ priority, specificity, index }: Rule, step: number): Rank {
    if (typeof priority === "number") return { priority, specificity, index };
    const { scene } = this;
    const known = isVolatile(scene.ruleset, priority)
      ? undefined
      : scene.evaluate(priority, step, this.bindingsAt(step));
    return { priority: (known?.value as number | null) ?? 1, specificity, index };
  }

  /** The block's rules in the order in which its engine tries them at a step. */
  ordered(step: number): Rule[] {
    const { engine, rules } = this.block;
    if (engine === "Script" || engine === "Predicate") return rules;
    if (engine === "Fuzzy") return this.inOrderOfJudging();
    const isFirst = (rule: Rule): number => Number(rule.body.kind === "assertion");
    return rules
      .map((rule) => ({ rule, rank: this.rankOf(rule, step) }))
      .sort(
        (a, b) =>
          isFirst(b.rule) - isFirst(a.rule) || (isFirst(a.rule) ? 0 : compareRanks(a.rank, b.rank)),
      )
      .map(({ rule }) => rule);
  }

  /** Fuzzy has no ranks: its rules go in stages, which the rest of the call shows. */
  private inOrderOfJudging(): Rule[] {
    const { history } = this.scene;
    const turns = history.childrenOf(this.start, history.lastStep, TURNS);
    return [...new Set([...turns.map((turn) => this.ruleOf(turn)), ...this.block.rules])];
  }

  private isAssertion(turn: number): boolean {
    return this.ruleOf(turn).body.kind === "assertion";
  }
}
