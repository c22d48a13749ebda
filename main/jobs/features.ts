// A job process loads only the features that it is asked for: one takes a third of the time of all.
import type { WorkCalls } from "../ipc/contract";
import type { Handlers, JobContext } from "./context";

/** The part of a call's name before the dot. */
type Feature = keyof WorkCalls extends `${infer Prefix}.${string}` ? Prefix : never;
type CallsOf<Prefix extends Feature> = Pick<WorkCalls, keyof WorkCalls & `${Prefix}.${string}`>;
type AnyHandler = (input: unknown, context: JobContext<unknown, unknown>) => unknown;

/** The most used come first. */
const LOADERS: { [Prefix in Feature]: () => Promise<Handlers<CallsOf<Prefix>>> } = {
  data: async () => (await import("./handlers/data")).dataHandlers,
  networks: async () => (await import("./handlers/networks")).networkHandlers,
  rulesets: async () => (await import("./handlers/rulesets")).rulesetHandlers,
  exports: async () => (await import("./handlers/exports")).exportHandlers,
  runs: async () => (await import("./handlers/runs")).runHandlers,
  debug: async () => (await import("./handlers/debug")).debugHandlers,
  backtest: async () => (await import("./handlers/backtest")).backtestHandlers,
  questions: async () => (await import("./handlers/questions")).questionHandlers,
  fuzzy: async () => (await import("./handlers/fuzzy")).fuzzyHandlers,
  spiking: async () => (await import("./handlers/spiking")).spikingHandlers,
  agents: async () => (await import("./handlers/agents")).agentHandlers,
  steps: async () => (await import("./handlers/steps")).stepHandlers,
  reports: async () => (await import("./handlers/reports")).reportHandlers,
  copy: async () => (await import("./handlers/copy")).copyHandlers,
  folder: async () => (await import("./handlers/folder")).folderHandlers,
  example: async () => (await import("./handlers/example")).exampleHandlers,
};

/** One promise for each, so that calls start in the order in which they came. */
const loaded = new Map<Feature, Promise<object>>();
let isInUse = false;

function load(feature: Feature): Promise<object> {
  if (!loaded.has(feature)) loaded.set(feature, LOADERS[feature]());
  return loaded.get(feature)!;
}

export async function handlerOf(call: string): Promise<AnyHandler> {
  isInUse = true;
  return Reflect.get(await load(call.split(".")[0] as Feature), call) as AnyHandler;
}

/** For a spare process, which cannot know its work yet. Stops at the first call. */
export async function loadAhead(): Promise<void> {
  for (const feature of Object.keys(LOADERS) as Feature[]) if (!isInUse) await load(feature);
}
