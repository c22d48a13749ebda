/**
 * A lazy Rete. The alpha half (`alpha/`) keeps facts in hashed indexes, in order of recency. The
 * beta half (`beta/`) keeps partial matches, but builds only those needed to find the next firing.
 */
import type { Engine } from "../../runtime/engine";
import type { LiveBlock, LiveRule } from "../../runtime/program";
import type { Runtime } from "../../runtime/runtime";
import { runnerFor } from "../patterns/eachCall";
import {
  copyOf,
  type Firing,
  PatternRunner,
  type Remembered,
  WhenRanking,
} from "../patterns/patternRunner";
import { AlphaNetwork } from "./alpha/alphaNetwork";
import { mix } from "./alpha/factIndex";
import { shift, span } from "./alpha/spanTree";
import { BetaNetwork } from "./beta/betaNetwork";
import type { RuleNode } from "./beta/ruleNode";
import { GrowingNetwork } from "./growing/growingNetwork";
import type { RetePlan } from "./plan";
import { nextFiringOf } from "./pool";

export const RETE: Engine<RetePlan> = {
  start: (block, runtime, plan) => runnerFor(block, () => new ReteRunner(block, runtime, plan)),
};

interface Network {
  alpha: AlphaNetwork;
  beta: BetaNetwork;
  ranking: WhenRanking;
  /** In written order. */
  ruleNodes: RuleNode[];
  perCycle: RuleNode[];
}

class ReteRunner extends PatternRunner {
  /** Built when the block is first called, so that until then changes to facts cost it nothing. */
  private network: Network | null = null;
  /** Stands in for the network at first, if it can. */
  private growing: GrowingNetwork | null = null;
  private mayGrow: boolean;
  /** What had fired before there was a network. */
  private handedOver: Remembered[][] = [];
  /** By rule, what had fired at the mark. */
  private marked: Remembered[][] = [];
  /** Since the mark, or since going back to it. */
  private hasRun = false;

  constructor(
    block: LiveBlock,
    runtime: Runtime,
    private readonly plan: RetePlan,
  ) {
    super(block, runtime);
    this.mayGrow = !runtime.host.probe;
  }

  protected choose(): Firing | null {
    if (this.mayGrow) this.startGrowing();
    const firing = this.growing?.choose() ?? null;
    return firing ?? (this.growing ? null : this.chooseInNetwork());
  }

  private startGrowing(): void {
    this.mayGrow = false;
    const plan = this.plan({ faults: this.faults, mix, span, shift, watch: (_, value) => value });
    const ranking = new WhenRanking(plan.rules, this.runtime);
    if (!ranking.fixed || !plan.searches) return;
    this.growing = new GrowingNetwork(plan, this.runtime, ranking, (fired) => this.handOver(fired));
  }

  private handOver(fired: Remembered[][]): void {
    this.mayGrow = false;
    this.growing = null;
    this.handedOver = fired;
  }

  private chooseInNetwork(): Firing | null {
    const { alpha, beta, ranking } = (this.network ??= this.build());
    this.hasRun = alpha.isMatching = true;
    try {
      beta.observe();
      if (ranking.fixed) return chooseByRank(beta, ranking, ranking.fixed);
    } finally {
      alpha.isMatching = false;
    }
    return chooseByPriority(this.network);
  }

  private build(): Network {
    const alpha = new AlphaNetwork(this.plan, this.runtime, this.faults);
    const ranking = new WhenRanking(alpha.plan.rules, this.runtime);
    const order = ranking.fixed ?? [...alpha.plan.rules.keys()];
    const beta = new BetaNetwork(alpha, order, this.runtime);
    const ruleNodes = beta.productions.map(({ node }) => node);
    ruleNodes.sort((a, b) => a.rule.rule - b.rule.rule);
    const perCycle = ruleNodes.filter(({ rule }) => rule.perCycle);
    this.handedOver.splice(0).forEach((matches, place) => {
      for (const match of matches) ruleNodes[place].carry(match);
    });
    this.markAll(ruleNodes);
    return { alpha, beta, ranking, ruleNodes, perCycle };
  }

  startCycle(): void {
    for (const node of this.network?.perCycle ?? []) node.forget();
  }

  forget(): void {
    for (const node of this.network?.ruleNodes ?? []) node.forget();
  }

  /** The network stays, and takes the facts' going back for changes like any others. */
  mark(): () => boolean {
    this.growing?.stop();
    this.mayGrow = false;
    this.marked = this.save().map((matches) => matches.map(copyOf));
    this.markAll(this.network?.ruleNodes ?? []);
    this.hasRun = false;
    return () => {
      if (this.hasRun) for (const node of this.network!.ruleNodes) node.rewind();
      this.hasRun = false;
      return true;
    };
  }

  private markAll(ruleNodes: readonly RuleNode[]): void {
    ruleNodes.forEach((node, place) => node.mark(this.marked.at(place) ?? []));
  }

  save(): Remembered[][] {
    const { network, growing, handedOver } = this;
    return network?.ruleNodes.map((node) => node.save()) ?? growing?.save() ?? handedOver;
  }

  restore(saved: unknown): void {
    this.handOver(saved as Remembered[][]);
    this.network = this.build();
  }
}

function chooseByRank(beta: BetaNetwork, { rules }: WhenRanking, order: number[]): Firing | null {
  for (let rank = beta.agenda.firstAwake(0); rank >= 0; rank = beta.agenda.firstAwake(rank + 1)) {
    const rule = rules[order[rank]];
    const firing = rule.active ? ask(beta, rank, rule) : null;
    if (firing) return firing;
  }
  return null;
}

/** Where priorities vary, the agenda's bits are in written order. */
function chooseByPriority({ alpha, beta, ranking }: Network): Firing | null {
  const places = ranking.current();
  let firing: Firing | null = null;
  alpha.isMatching = true;
  try {
    for (const place of places)
      if (beta.agenda.isAwake(place)) firing ??= ask(beta, place, ranking.rules[place]);
  } finally {
    alpha.isMatching = false;
  }
  return firing;
}

function ask({ productions, agenda }: BetaNetwork, rank: number, rule: LiveRule): Firing | null {
  const firing = nextFiringOf(rule, productions[rank]);
  if (!firing) agenda.putToSleep(rank);
  return firing;
}
