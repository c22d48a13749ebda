import { ReckonError } from "../../base/errors";
import type { Clock } from "../runtime/clock";
import { decodeGraph, encodeGraph, type Graph } from "./graph";
import type { SavedMemory } from "../runtime/memory/workingMemory";
import type { Runtime } from "../runtime/runtime";
import type { Value } from "../runtime/values";

const VERSION = 1;

/** Everything that an instance carries from one cycle to the next. Plain JSON. */
export interface SavedState {
  version: number;
  /** The counts of variables, rules, blocks and fields, against a mix-up of rulesets. */
  shape: string;
  graph: Graph;
}

interface Contents {
  variables: Value[];
  writers: number[];
  fired: number[];
  /** Missing in a state that an earlier Reckon saved. */
  firedInCall?: number[];
  enabled: boolean[];
  inPeriod: boolean[];
  settings: Map<string, Value>[];
  solutions: Value[];
  random: number[];
  clock: Clock;
  memory: SavedMemory;
  runners: unknown[];
}

function shapeOf({ outline: { variables, rules, blocks, classes } }: Runtime): string {
  const parts = [variables, rules, blocks, ...classes.map(({ fields }) => fields)];
  return parts.map(({ length }) => length).join();
}

export function saveState(runtime: Runtime): SavedState {
  const { variables, settings, solutions, clock, rules } = runtime;
  // An engine may still have changes to work through, which can retract logical facts.
  const runners = runtime.runners.map((runner) => runner.save?.());
  const contents: Contents = {
    variables,
    writers: [...runtime.writers],
    fired: [...runtime.fired],
    firedInCall: [...runtime.firedInCall],
    enabled: rules.map(({ enabled }) => enabled),
    inPeriod: rules.map(({ inPeriod }) => inPeriod),
    settings,
    solutions,
    random: runtime.random.state,
    clock,
    memory: runtime.memory.save(),
    runners,
  };
  return { version: VERSION, shape: shapeOf(runtime), graph: encodeGraph(contents) };
}

export function restoreState(runtime: Runtime, state: SavedState): void {
  if (state.version !== VERSION || state.shape !== shapeOf(runtime)) {
    throw new ReckonError("The saved state comes from another ruleset or another version.");
  }
  const contents = decodeGraph(state.graph, runtime) as Contents;
  contents.variables.forEach((value, index) => (runtime.variables[index] = value));
  runtime.writers.set(contents.writers);
  runtime.fired.set(contents.fired);
  runtime.firedInCall.set(contents.firedInCall ?? []);
  for (const rule of runtime.rules) {
    rule.enabled = contents.enabled[rule.index];
    rule.inPeriod = contents.inPeriod[rule.index];
    rule.active = rule.enabled && rule.inPeriod;
  }
  runtime.settings = contents.settings;
  runtime.solutions = contents.solutions;
  runtime.random.state = contents.random;
  runtime.clock = contents.clock;
  runtime.memory.restore(contents.memory);
  runtime.runners.forEach((runner, index) => runner.restore?.(contents.runners[index]));
}
