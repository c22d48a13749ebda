import { machineClock } from "../../rules";
import { type Batch, join, select, valuesAt } from "../batch";
import type { AgentNode, Link } from "../definition/agentSchema";
import { carriesRows, reaches } from "../definition/wiringSchema";
import { EventBus } from "../events/bus";
import { type AgentEvent, createEvent, type EventKind } from "../events/event";
import { type Alert, conditionOf } from "../nodes/output";
import { type CallResult, RulesetStage } from "../nodes/ruleset";
import type { Moment, Stage } from "../nodes/stage";
import { checkActions, outputActions, RAISE, rulesetActions, TICK } from "./actions";
import type { LoadedAgent } from "./stages";

export interface WiringHost {
  raise(alert: Alert): void;
  fail(error: unknown, node: string): void;
  /** Sees the rows that leave each node. */
  observe?(node: string, batch: Batch, added: readonly string[]): void;
}

/** Makes each node a listener on a bus, and passes rows and actions along the links. */
export class Wiring {
  readonly bus: EventBus;
  readonly rulesets = new Map<string, RulesetStage>();
  /** The rows and actions that have passed along each link. */
  readonly counts: Map<Link, number>;
  latestRow: number | null = null;
  private readonly rowLinks: Link[];
  /** The batch that is on its way, as its source sent it. */
  private original!: Batch;
  private transactions = 0;

  constructor(
    private readonly agent: LoadedAgent,
    private readonly stages: ReadonlyMap<string, Stage>,
    private readonly host: WiringHost,
  ) {
    this.bus = new EventBus({ onError: host.fail });
    this.counts = new Map(agent.links.map((link) => [link, 0]));
    this.rowLinks = agent.links.filter(carriesRows);
    for (const [name, stage] of stages)
      if (stage instanceof RulesetStage) this.rulesets.set(name, stage);
    for (const node of agent.nodes) this.listen(node);
    for (const link of agent.links) {
      checkActions(link, this.rulesets);
      this.bus.connect({ ...link, addressedOnly: !carriesRows(link) });
    }
  }

  /** Each of these resolves when all that it set off is done. */
  async sendRows(batch: Batch): Promise<void> {
    this.original = batch;
    this.latestRow = batch.rows[batch.rows.length - 1];
    await this.forward(batch.source, batch);
    await this.bus.idle();
  }

  async sendTick(timer: string, moment: Omit<Moment, "row">): Promise<void> {
    for (const link of this.linksFrom(timer)) {
      const action = link.action ?? TICK;
      if (this.rulesets.get(link.to)?.blocks.has(action) === false) continue;
      await this.act(link, action, { ...moment, row: this.latestRow });
    }
    await this.bus.idle();
  }

  async sendEnd(source: string, kind: Extract<EventKind, "EOF" | "CLOSED">): Promise<void> {
    await this.bus.send(createEvent(source, { kind, argument: source }));
    await this.bus.idle();
  }

  private listen({ name, settings }: AgentNode): void {
    const ruleset = this.rulesets.get(name);
    const incoming = this.rowLinks.filter(({ to }) => to === name);
    const arrived = new Map<string, unknown>();
    const branchesBySource = new Map<string, string[]>();
    const branchesOf = (source: string): string[] =>
      incoming.map(({ from }) => from).filter((from) => reaches(this.rowLinks, source, from));

    // Where branches meet, a node waits until the event has come along every one of them.
    const handle = async ({ source: sender, kind, argument }: AgentEvent): Promise<void> => {
      const source = kind === "DATACHANGED" ? this.original.source : (argument as string);
      if (!branchesBySource.has(source)) branchesBySource.set(source, branchesOf(source));
      const branches = branchesBySource.get(source)!;
      if (arrived.set(sender, argument).size < branches.length) return;
      const parts = branches.map((branch) => arrived.get(branch));
      arrived.clear();
      if (kind === "DATACHANGED") return this.process(name, join(parts as Batch[], this.original));
      try {
        const called = ruleset?.hear(kind, source);
        if (called) await this.afterCall(name, called, {});
      } finally {
        await this.bus.send(createEvent(name, { kind, argument }));
      }
    };
    const actions = ruleset
      ? rulesetActions(ruleset, (called, moment) => this.afterCall(name, called, moment))
      : settings.type === "output"
        ? outputActions(name, this.host.raise)
        : undefined;
    this.bus.add(name, { handle, actions });
  }

  /** A node that throws still sends a batch, an empty one, since others may be waiting for it. */
  private async process(node: string, batch: Batch): Promise<void> {
    let result = batch;
    try {
      if (batch.rows.length > 0) result = this.stages.get(node)!.process(batch);
    } catch (error) {
      this.host.fail(error, node);
      result = select(batch, []);
    }
    await this.forward(node, result);
  }

  private async forward(node: string, batch: Batch): Promise<void> {
    const links = this.linksFrom(node);
    if (batch.rows.length > 0) this.host.observe?.(node, batch, this.stages.get(node)!.adds);
    for (const link of links.filter(carriesRows)) this.count(link, batch.rows.length);
    await this.bus.send(createEvent(node, { argument: batch }));
    for (const link of links) {
      if (link.action === undefined) continue;
      for (const [index, row] of batch.rows.entries()) {
        if (!conditionOf(batch, link.when)(index)) continue;
        const clock = batch.times ? { wall: batch.times[index] } : machineClock();
        await this.act(link, link.action, { row, clock, values: valuesAt(batch, index) });
      }
    }
  }

  /** A block that turns an output true between rows raises the alerts that wait for that output. */
  private async afterCall(
    node: string,
    called: CallResult,
    moment: Partial<Moment>,
  ): Promise<void> {
    for (const link of called.raised.length > 0 ? this.linksFrom(node) : []) {
      const { settings } = this.agent.nodes.find(({ name }) => name === link.to)!;
      if (settings.type !== "output" || !called.raised.includes(settings.when ?? "")) continue;
      const values = { ...moment.values, ...called.outputs };
      await this.act(link, RAISE, {
        row: this.latestRow,
        values,
        cause: { node, step: called.step, variable: settings.when },
      });
    }
  }

  private act(link: Link, action: string, argument: Moment | Omit<Alert, "node">): Promise<void> {
    const { from, to, synchronous, replyAction } = link;
    const reply = replyAction
      ? { replyTo: from, replyAction, transactionId: `${++this.transactions}` }
      : {};
    this.count(link, 1);
    return this.bus.send(createEvent(from, { action, argument, synchronous, ...reply }), to);
  }

  private linksFrom(node: string): Link[] {
    return this.agent.links.filter(({ from }) => from === node);
  }

  private count(link: Link, more: number): void {
    this.counts.set(link, this.counts.get(link)! + more);
  }
}
