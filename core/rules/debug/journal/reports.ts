import { countWhile } from "../../../base/numbers";
import type { Value } from "../../runtime/values";
import { Journal, StepIndex } from "./journal";

const EVENTS = ["tested", "ranked", "lastAllowed", "explained"] as const;

/** Named like the probe's methods. */
export type EngineEvent = (typeof EVENTS)[number];

export interface Report {
  /** The step that came next. */
  step: number;
  /** Its place among all reports. */
  order: number;
  value: Value;
}

/** What engines report about rules between the steps of a journal. None of it is a step itself. */
export class Reports {
  private log: Journal | undefined;
  private index: StepIndex | undefined;

  constructor(private readonly steps: Journal) {}

  get length(): number {
    return this.log?.length ?? 0;
  }

  /** Returns the new length. */
  add(event: EngineEvent, rule: number, value: Value): number {
    const log = (this.log ??= new Journal());
    log.give(1, value);
    log.add(0, 0, keyOf(event, rule), this.steps.length, 0);
    return log.length;
  }

  /** The latest that was made between two steps of a finished run. */
  latest(event: EngineEvent, rule: number, from: number, to: number): Report | undefined {
    const { log } = this;
    if (!log) return undefined;
    this.index ??= new StepIndex(log.length, (at) => log.subject(at));
    const last = countWhile(log.length, (at) => log.link(at) <= to) - 1;
    const order = this.index.latest(keyOf(event, rule), last);
    if (order < 0 || log.link(order) <= from) return undefined;
    return { step: log.link(order), order, value: log.after(order) };
  }
}

const keyOf = (event: EngineEvent, rule: number): number =>
  rule * EVENTS.length + EVENTS.indexOf(event);
