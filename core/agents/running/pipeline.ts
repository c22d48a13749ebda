import { describeNotice, notice, type Notice, toNotice } from "../../base";
import { formatDate, type Table } from "../../data";
import { type Clock, machineClock, namedFormulas } from "../../rules";
import { type Batch, slice } from "../batch";
import type { RingSize } from "../debugging/tapeRing";
import { carriesRows } from "../definition/wiringSchema";
import type { Alert } from "../nodes/output";
import { Intake } from "../nodes/source";
import type { Report, Stage } from "../nodes/stage";
import type { Timer } from "../nodes/timer";
import { type AgentState, type Memory, statesFor } from "./checkpoint";
import { absentFields, checkFields } from "./fields";
import { createStages, inNode, type LoadedAgent } from "./stages";
import { Wiring, type WiringHost } from "./wiring";

/** A line of an agent's log. After a warning the agent is sound; an error is a node that threw. */
export interface Note {
  node: string;
  kind: "info" | "printed" | "warning" | "error";
  text: string;
  /** Of a warning or an error: what `text` words. */
  notice?: Notice;
}

export function noteOf(node: string, kind: "warning" | "error", notice: Notice): Note {
  return { node, kind, text: describeNotice(notice), notice };
}

export interface AgentHost extends Pick<WiringHost, "observe"> {
  /** Gets alerts in the order of their rows. The agent waits for it. */
  deliver(alerts: Alert[]): void | Promise<void>;
  note(note: Note): void;
  /** How much of each ruleset's past to keep for the debugger. */
  ring?: RingSize;
}

const MOST_WARNINGS_REMEMBERED = 1000;

/** A wired agent. Await each call before the next. */
export class Pipeline {
  readonly wiring: Wiring;
  private readonly stages: Map<string, Stage>;
  private readonly timers: Timer[];
  private readonly intakes = new Map<string, Intake>();
  private readonly checked = new Map<string, string>();
  private readonly warned = new Set<string>();
  private alerts: Alert[] = [];
  private keys: ReadonlyMap<string, string> | undefined;

  constructor(
    private readonly agent: LoadedAgent,
    private readonly host: AgentHost,
  ) {
    const raise = (alert: Alert): void => void this.alerts.push(alert);
    const reportFor =
      (node: string): Report =>
      (problem) =>
        this.warn(node, problem);
    const fail = (error: unknown, node: string): void => this.fail(node, inNode(error, node));
    ({ stages: this.stages, timers: this.timers } = createStages(agent, {
      raise,
      reportFor,
      ring: host.ring,
    }));
    this.wiring = new Wiring(agent, this.stages, { raise, fail, observe: host.observe });
    for (const { name, settings } of agent.nodes) {
      if (settings.type !== "source") continue;
      const formulas = namedFormulas(settings.read?.derive);
      this.intakes.set(name, new Intake(name, settings.time, reportFor(name), formulas));
    }
  }

  get hasMachineTimers(): boolean {
    return this.timers.some(({ source }) => source === undefined);
  }

  intakeOf(source: string): Intake {
    return this.intakes.get(source)!;
  }

  /** Makes the agent keep its state, and go on from `saved`. `keys` are as `stateKeys` gives them. */
  remember(keys: ReadonlyMap<string, string>, saved: AgentState | undefined): void {
    this.keys = keys;
    if (!saved) return;
    this.wiring.latestRow = saved.latestRow;
    const states = statesFor(keys, saved);
    for (const name of keys.keys()) {
      if (states.has(name)) this.memoryOf(name)?.restore(states.get(name));
      else if (this.wiring.rulesets.has(name) && saved.nodes.some((node) => node.name === name)) {
        const message = `"${name}" or what it reads has changed, so its variables and facts start afresh.`;
        this.warn(name, notice("state-dropped", message));
      }
    }
  }

  /** The state between rows, if the agent keeps it. */
  save(): AgentState | undefined {
    if (!this.keys) return undefined;
    const nodes = [...this.keys].map(([name, key]) => ({
      name,
      key,
      state: this.memoryOf(name)?.save() ?? null,
    }));
    return { nodes, latestRow: this.wiring.latestRow };
  }

  /** What nodes read from a source's rows, and no node before them adds. */
  fieldsNeededFrom(source: string): string[] {
    const { settings } = this.agent.nodes.find(({ name }) => name === source)!;
    const time = settings.type === "source" && settings.time ? [settings.time] : [];
    const absent = absentFields(source, [], this.agent.links, this.stages);
    const needed = new Set([...time, ...absent.map(({ field }) => field)]);
    return [...needed].filter((field) => !this.stages.get(source)!.adds.includes(field));
  }

  /** The source's next rows. Throws if they lack a field that some node needs. */
  batchOf(source: string, table: Table): Batch {
    const columns = table.columns.map(({ name }) => name);
    if (this.checked.get(source) !== columns.join())
      checkFields(source, columns, this.agent.links, this.stages);
    this.checked.set(source, columns.join());
    return this.intakeOf(source).batchOf(table);
  }

  /** Sends rows through the agent, each after the ticks that fall due by its time. */
  async feed(batch: Batch): Promise<void> {
    const { rows, times } = batch;
    const timers = this.timers.filter(({ source }) => source === batch.source);
    // An action must be done before the next row, or its effect would depend on the batches.
    const most = this.agent.links.every(carriesRows) ? Infinity : 1;
    const isQuiet = (row: number): boolean => !timers.some((timer) => timer.heeds(times![row]));
    for (let first = 0, end; first < rows.length; first = end) {
      if (!isQuiet(first)) await this.tick(timers, times![first], (wall) => ({ wall }));
      end = timers.length > 0 || most === 1 ? first + 1 : rows.length;
      while (end < rows.length && end - first < most && isQuiet(end)) end++;
      await this.wiring.sendRows(slice(batch, first, end));
      await this.flush();
    }
  }

  /** Runs the timers that follow the machine's clock, and says whether any was due. */
  tickMachine(now: number): Promise<boolean> {
    return this.tick(
      this.timers.filter(({ source }) => source === undefined),
      now,
      machineClock,
    );
  }

  /** For when a source has no more rows for now. The start of a sorted file would look like drift. */
  review(): void {
    for (const [node, stage] of this.stages)
      for (const alarm of stage.alarms?.() ?? []) this.warn(node, alarm);
  }

  async endOf(source: string): Promise<void> {
    const { position } = this.intakeOf(source);
    if (position.endedAt !== position.nextRow) await this.wiring.sendEnd(source, "EOF");
    position.endedAt = position.nextRow;
    this.host.note({ node: source, kind: "info", text: "The source has reached its end." });
    await this.flush();
  }

  /** Closes the sources, runs each ruleset's `quitAll`, and delivers what is left. */
  async close(): Promise<void> {
    for (const source of this.checked.keys()) await this.wiring.sendEnd(source, "CLOSED");
    for (const [node, ruleset] of this.wiring.rulesets) {
      try {
        ruleset.quit();
      } catch (error) {
        this.fail(node, error);
      }
    }
    for (const [node, stage] of this.stages)
      for (const warning of stage.summary?.() ?? []) this.warn(node, warning);
    await this.flush();
  }

  private memoryOf(node: string): Memory | undefined {
    return this.intakes.get(node) ?? this.stages.get(node)!.memory;
  }

  private async tick(
    timers: Timer[],
    now: number,
    clockAt: (time: number) => Clock,
  ): Promise<boolean> {
    const due = timers.flatMap((timer) => timer.dueBy(now).map((time) => ({ timer, time })));
    for (const { timer, time } of due.sort((a, b) => a.time - b.time)) {
      const clock = clockAt(time);
      const values = Object.fromEntries([[timer.name, formatDate(clock.wall, true)]]);
      await this.wiring.sendTick(timer.name, { clock, values });
      await this.flush();
    }
    return due.length > 0;
  }

  private async flush(): Promise<void> {
    for (const [node, ruleset] of this.wiring.rulesets) {
      for (const warning of ruleset.takeNotices()) {
        if (this.warned.size >= MOST_WARNINGS_REMEMBERED) this.warned.clear();
        if (!this.warned.has(node + warning.message)) this.warn(node, warning);
        this.warned.add(node + warning.message);
      }
    }
    if (this.alerts.length === 0) return;
    const place = new Map(this.agent.nodes.map(({ name }, at) => [name, at]));
    const alerts = this.alerts.sort(
      (a, b) => (a.row ?? -1) - (b.row ?? -1) || place.get(a.node)! - place.get(b.node)!,
    );
    this.alerts = [];
    await this.host.deliver(alerts);
  }

  private warn(node: string, notice: Notice): void {
    this.host.note(noteOf(node, "warning", notice));
  }

  private fail(node: string, error: unknown): void {
    this.host.note(noteOf(node, "error", toNotice(error)));
  }
}
