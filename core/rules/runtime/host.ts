import type { Table } from "../../data";
import type { Probe } from "./probe";
import type { Engine } from "./engine";
import type { RulePredictor, SlotInfo } from "./values";

/** It gets and returns JSON values, and must answer at once. */
export type HostFunction = (...values: never[]) => unknown;

/** What Backward asks when no rule can tell it a variable. Plain JSON. */
export interface Question extends SlotInfo {
  prompt: string;
  /** What "I don't know" will give, if the variable has an initial value. */
  fallback: unknown;
  /** Why it is asked: the rule that needs it, then the rule that needs that one, up to the goal. */
  reasons: { seeking: string; label?: string; line: number; comment?: string; prompt?: string }[];
}

/** Everything outside itself that a ruleset can reach. */
export interface Host {
  models?: ReadonlyMap<string, RulePredictor>;
  tables?: ReadonlyMap<string, Table>;
  functions?: ReadonlyMap<string, HostFunction>;
  /** Engines of plug-ins. */
  engines?: ReadonlyMap<string, Engine>;
  /** Gives the answer, or null for "I don't know". It may throw `Unanswered` to end the run. */
  ask?(question: Question): unknown;
  /** Gets each printed line at once. Without it, the first lines gather in `runtime.printed`. */
  print?(line: string): void;
  /** Called every few milliseconds while rules run. */
  pulse?: () => void;
  seed?: number;
  /** In one cycle. */
  maxSteps?: number;
  /** For a ruleset that was compiled with `debug`. */
  probe?: Probe;
}
