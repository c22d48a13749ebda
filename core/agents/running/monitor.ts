import { isDecimal } from "../../base";
import type { Notice } from "../../base";
import type { Batch } from "../batch";
import type { Alert } from "../nodes/output";
import type { Note, Pipeline } from "./pipeline";

/** The latest values of one field. Booleans are 0 and 1. */
export interface Trace {
  node: string;
  field: string;
  rows: number[];
  values: (number | null)[];
}

/** The recent past of a running agent, newest last. Its size is bounded. */
export interface AgentView {
  /** With those of earlier runs that it goes on from. */
  rowCount: number;
  /** Of a replay, if it is known. */
  rowTotal?: number;
  alertCount: number;
  problemCount: number;
  /** In the order of the agent's links. */
  counts: number[];
  alerts: Alert[];
  log: (Note & { id: number })[];
  traces: Trace[];
  /** The notices of inputs that have drifted, which the log may have let go. */
  drifts: Notice[];
}

const MOST = { alerts: 200, notes: 200, points: 400, fieldsOfNode: 24 };

/** Gathers what the window shows of a run. */
export class Monitor {
  private readonly totals = { rowCount: 0, alertCount: 0, problemCount: 0 };
  private readonly alerts: Alert[] = [];
  private readonly log: AgentView["log"] = [];
  private readonly traces = new Map<string, Trace>();
  private readonly drifts: Notice[] = [];
  private noteCount = 0;

  deliver(alerts: readonly Alert[]): void {
    this.totals.alertCount += alerts.length;
    append(this.alerts, alerts.slice(-MOST.alerts), MOST.alerts);
  }

  note({ notice, ...note }: Note): void {
    if (notice) this.totals.problemCount++;
    if (notice?.code === "drift") this.drifts.push(notice);
    append(
      this.log,
      [{ ...note, text: note.text.slice(0, 2000), id: this.noteCount++ }],
      MOST.notes,
    );
  }

  observe(node: string, batch: Batch, added: readonly string[]): void {
    const isSource = node === batch.source;
    if (isSource) this.totals.rowCount += batch.rows.length;
    const first = Math.max(0, batch.rows.length - MOST.points);
    const rows = [...batch.rows.subarray(first)];
    for (const field of (isSource ? [...batch.fields.keys()] : added).slice(0, MOST.fieldsOfNode)) {
      const { at } = batch.fields.get(field)!;
      if (!isDecimal(at(first)) && typeof at(first) !== "boolean" && at(first) !== null) continue;
      const values = rows
        .map((_, index) => at(first + index))
        .map((value) => (isDecimal(value) || typeof value === "boolean" ? Number(value) : null));
      const key = JSON.stringify([node, field]);
      if (!this.traces.has(key) && values.every((value) => value === null)) continue;
      const trace = this.traces.get(key) ?? { node, field, rows: [], values: [] };
      this.traces.set(key, trace);
      append(trace.rows, rows, MOST.points);
      append(trace.values, values, MOST.points);
    }
  }

  view({ wiring }: Pipeline, rowsBefore: number, rowTotal?: number): AgentView {
    return {
      ...this.totals,
      rowCount: rowsBefore + this.totals.rowCount,
      rowTotal,
      counts: [...wiring.counts.values()],
      alerts: this.alerts,
      log: this.log,
      drifts: this.drifts,
      traces: [...this.traces.values()],
    };
  }
}

function append<Item>(list: Item[], more: readonly Item[], most: number): void {
  list.push(...more);
  list.splice(0, list.length - most);
}
