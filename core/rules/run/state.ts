import { LongDecimal, ReckonError } from "../../base";
import { Series, SeriesTable } from "../../data";
import type { Clock } from "../runtime/clock";
import { findModel, newPeriod } from "../runtime/library/resources";
import type { Runtime } from "../runtime/runtime";
import { fieldsOf } from "../runtime/text";
import { ModelValue, PeriodValue, Self, Struct, type Value } from "../runtime/values";
import type { SavedMemory } from "../runtime/workingMemory";

const VERSION = 1;

/** Everything that an instance carries from one cycle to the next. Plain JSON. */
export interface SavedState {
  version: number;
  /** The counts of variables, rules, blocks and fields, against a mix-up of rulesets. */
  shape: string;
  graph: Graph;
}

export interface Contents {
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
  return { version: VERSION, shape: shapeOf(runtime), graph: encodeGraph(contentsOf(runtime)) };
}

/** It shares the run's values, but none of the runtime's own lists. */
export function contentsOf(runtime: Runtime): Contents {
  const { variables, settings, solutions, clock, rules } = runtime;
  // An engine may still have changes to work through, which can retract logical facts.
  const runners = runtime.runners.map((runner) => runner.save?.());
  return {
    variables: [...variables],
    writers: [...runtime.writers],
    fired: [...runtime.fired],
    firedInCall: [...runtime.firedInCall],
    enabled: rules.map(({ enabled }) => enabled),
    inPeriod: rules.map(({ inPeriod }) => inPeriod),
    settings: settings.map((each) => new Map(each)),
    solutions: [...solutions],
    random: runtime.random.state,
    clock,
    memory: runtime.memory.save(),
    runners,
  };
}

export function restoreState(runtime: Runtime, state: SavedState): void {
  if (state.version !== VERSION || state.shape !== shapeOf(runtime)) {
    throw new ReckonError("The saved state comes from another ruleset or another version.");
  }
  const contents = decodeGraph(state.graph, runtime) as Contents;
  applyContents(runtime, contents);
  runtime.memory.restore(contents.memory);
  runtime.runners.forEach((runner, index) => runner.restore?.(contents.runners[index]));
}

/** All but working memory and the engines. */
export function applyContents(runtime: Runtime, contents: Contents): void {
  contents.variables.forEach((value, index) => (runtime.variables[index] = value));
  runtime.writers.set(contents.writers);
  runtime.setFired(contents.fired);
  runtime.firedInCall.set(contents.firedInCall ?? []);
  for (const rule of runtime.rulesWithState) {
    rule.enabled = contents.enabled[rule.index];
    rule.inPeriod = contents.inPeriod[rule.index];
    runtime.updateActive(rule);
  }
  runtime.settings = contents.settings.map((each) => new Map(each));
  runtime.solutions = [...contents.solutions];
  runtime.random.state = contents.random;
  runtime.clock = contents.clock;
}

/** A JSON primitive stands for itself, `[n]` for node n, and `[]` for undefined. */
type Link = null | boolean | number | string | [number] | [];
type Node = [kind: string, detail: unknown, links: Link[]];

/** Objects that refer to each other in any way, as JSON. The first node is the root. */
export type Graph = Node[];

export function takeApart(value: unknown): [kind: string, detail: unknown, parts: unknown[]] {
  if (Array.isArray(value)) return ["list", null, value];
  if (value instanceof Struct) return ["struct", value.$class, fieldsOf(value)];
  if (value instanceof Date) return ["date", value.getTime(), []];
  if (value instanceof LongDecimal) return ["decimal", value.$decimal, []];
  if (value instanceof Map) return ["map", null, [...value].flat()];
  if (value instanceof Set) return ["set", null, [...value]];
  if (value instanceof Series) return ["series", value.snapshot(), []];
  if (value instanceof SeriesTable) return ["table", value.snapshot(), []];
  if (value instanceof ModelValue) return ["model", value.name, []];
  if (value instanceof PeriodValue) return ["period", [value.text, value.period.zone ?? null], []];
  if (value instanceof Self) return ["self", null, []];
  if (typeof value !== "object") return [typeof value, String(value), []];
  return ["object", Object.keys(value!), Object.values(value!)];
}

/** Works through a queue, so that a long chain of objects needs no stack. */
function encodeGraph(root: object): Graph {
  const numbers = new Map<unknown, number>([[root, 0]]);
  const link = (value: unknown): Link => {
    if (value === undefined) return [];
    if (value === null || typeof value === "string" || typeof value === "boolean") return value;
    if (typeof value === "number" && Number.isFinite(value)) return value;
    if (!numbers.has(value)) numbers.set(value, numbers.size);
    return [numbers.get(value)!];
  };
  const graph: Graph = [];
  for (const value of numbers.keys()) {
    const [kind, detail, parts] = takeApart(value);
    graph.push([kind, detail, parts.map(link)]);
  }
  return graph;
}

function emptyOf([kind, detail, links]: Node, runtime: Runtime): unknown {
  switch (kind) {
    case "list":
      return [];
    case "struct":
      return new runtime.program.classes[detail as number](...links.map(() => null));
    case "date":
      return new Date(detail as number);
    case "decimal":
      return new LongDecimal(detail as string);
    case "map":
      return new Map();
    case "set":
      return new Set();
    case "series":
      return Series.restore(detail as ReturnType<Series["snapshot"]>);
    case "table":
      return SeriesTable.restore(detail as ReturnType<SeriesTable["snapshot"]>);
    case "model":
      return findModel(detail as string, runtime);
    case "period":
      return newPeriod(...(detail as [string, string | null]));
    case "self":
      return runtime.self;
    case "number":
      return Number(detail);
    case "bigint":
      return BigInt(detail as string);
    default:
      return {};
  }
}

export function fill(target: unknown, detail: unknown, parts: unknown[]): void {
  parts.forEach((value, index) => {
    if (Array.isArray(target)) target.push(value);
    else if (target instanceof Struct) target[`f${index}`] = value as Value;
    else if (target instanceof Set) target.add(value);
    else if (!(target instanceof Map)) {
      const property = { value, enumerable: true, writable: true, configurable: true };
      Object.defineProperty(target, (detail as string[])[index], property);
    } else if (index % 2 === 1) target.set(parts[index - 1], value);
  });
}

function decodeGraph(graph: Graph, runtime: Runtime): unknown {
  const values = graph.map((node) => emptyOf(node, runtime));
  const follow = (link: Link): unknown => (Array.isArray(link) ? values[link[0] ?? -1] : link);
  graph.forEach(([, detail, links], index) => fill(values[index], detail, links.map(follow)));
  return values[0];
}
