import type { Agent, AgentNode, SettingsOf } from "../agents/definition/agentSchema";
import { refuseAgent } from "../agents/definition/wiringSchema";
import type { LiveRules } from "../agents/nodes/ruleset";
import type { SourceOptions } from "../agents/reading/textKind";
import { type AgentState, digestOf, digestOfRows } from "../agents/running/checkpoint";
import { drive, type Keeper } from "../agents/running/drive";
import type { Feed, Resumption } from "../agents/running/feeds";
import type { Pace } from "../agents/running/pace";
import { type AgentHost, noteOf, Pipeline } from "../agents/running/pipeline";
import { readOptionsFor } from "../agents/running/readNeeds";
import { inNode } from "../agents/running/stages";
import { stateKeys } from "../agents/running/stateKeys";
import { ReckonError } from "../base/errors";
import { sum } from "../base/numbers";
import type { Table } from "../data/table";
import type { Model } from "../learning/model/model";
import { prepareRules, type RulesSetup } from "./runRules";
import { readyModel } from "../learning/model/answers";

/** Finds what nodes stand for: files for the command, and items for the window. */
export interface AgentResources<Node extends AgentNode = AgentNode> {
  model(node: Node, settings: SettingsOf<"model">): Promise<Model>;
  rules(
    node: Node,
    settings: SettingsOf<"ruleset">,
  ): Promise<RulesSetup & { facts?: [string, Table][] }>;
  feed(
    node: Node,
    settings: SettingsOf<"source">,
    options: SourceOptions,
    resumption: Resumption | undefined,
  ): Promise<Omit<Feed, "source">>;
}

export interface OpenAgent {
  pipeline: Pipeline;
  /** How many rows the sources have in all, if that is known. */
  rowTotal: number | undefined;
  /** Resolves when the sources have ended or the agent has been stopped, and all is delivered. */
  run(pace: Pace, keeper?: Keeper): Promise<void>;
}

/** A replay that writes no file can repeat nothing, so it starts from the first row each time. */
export function keepsPlace({ nodes }: Agent, follows: boolean): boolean {
  return follows || nodes.some(({ settings }) => settings.type === "output" && settings.file);
}

/** Loads and wires an agent. Nothing runs yet. With `past`, it keeps its state and goes on from it. */
export async function openAgent<Node extends AgentNode>(
  agent: Agent<Node>,
  resources: AgentResources<Node>,
  host: AgentHost,
  past?: { state: AgentState | undefined },
): Promise<OpenAgent> {
  const reason = refuseAgent(agent);
  if (reason) throw new ReckonError(reason);
  for (const [node, notice] of agent.notices ?? []) host.note(noteOf(node, "warning", notice));
  const models = new Map<string, Model>();
  const rulesets = new Map<string, LiveRules>();
  const loaded = { ...agent, models, rulesets };
  const feeds: Feed[] = [];
  const contents = new Map<string, string>();

  async function forEachNode(load: (node: Node) => Promise<void>): Promise<void> {
    for (const node of agent.nodes) {
      await load(node).catch((error: unknown) => {
        throw inNode(error, node.name);
      });
    }
  }

  await forEachNode(async (node) => {
    if (node.settings.type === "model")
      models.set(node.name, await resources.model(node, node.settings));
  });
  await forEachNode(async (node) => {
    if (node.settings.type !== "ruleset") return;
    const { set, seed, maxSteps } = node.settings;
    const setup = await resources.rules(node, node.settings);
    const prepared = prepareRules({
      ...setup,
      models: new Map([
        ...[...models].map(([name, model]) => [name, readyModel(model)] as const),
        ...(setup.models ?? []),
      ]),
      seed,
      maxSteps,
      print: (text) => host.note({ node: node.name, kind: "printed", text }),
    });
    rulesets.set(node.name, { ...prepared, set, facts: setup.facts, file: setup.file });
    if (!past) return;
    const tables = [...(setup.tables ?? []), ...(setup.facts ?? [])];
    const digests = tables.map(([name, table]) => name + digestOfRows(table));
    contents.set(node.name, digestOf(setup.source + digests.join()));
  });
  const pipeline = new Pipeline(loaded, host);
  if (past) pipeline.remember(stateKeys(loaded, contents), past.state);
  await forEachNode(async (node) => {
    if (node.settings.type !== "source") return;
    const options = {
      read: readOptionsFor(loaded, node.name, node.settings.read),
      expected: pipeline.fieldsNeededFrom(node.name),
      log: node.settings.log,
      skipExisting: node.settings.skipExisting,
    };
    const resumption = past && { place: pipeline.intakeOf(node.name).position.place };
    const feed = await resources.feed(node, node.settings, options, resumption);
    feeds.push({ source: node.name, ...feed });
  });
  const total = sum(feeds.map(({ rowCount = NaN }) => rowCount));
  return {
    pipeline,
    rowTotal: total || undefined,
    run: (pace, keeper) => drive(pipeline, feeds, pace, host.note, keeper),
  };
}
