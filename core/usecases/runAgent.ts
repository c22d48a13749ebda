import type { Agent, AgentNode, SettingsOf } from "../agents/definition/agentSchema";
import { refuseAgent } from "../agents/definition/wiringSchema";
import type { LiveRules } from "../agents/nodes/ruleset";
import type { SourceOptions } from "../agents/reading/textKind";
import { drive, type Feed } from "../agents/running/drive";
import type { Pace } from "../agents/running/pace";
import { type AgentHost, noteOf, Pipeline } from "../agents/running/pipeline";
import { readOptionsFor } from "../agents/running/readNeeds";
import { inNode } from "../agents/running/stages";
import { ReckonError } from "../base/errors";
import { sum } from "../base/numbers";
import type { Table } from "../data/table";
import type { Model } from "../learning/model/model";
import { prepareRules, type RulesSetup } from "./runRules";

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
  ): Promise<Omit<Feed, "source">>;
}

export interface OpenAgent {
  pipeline: Pipeline;
  /** How many rows the sources have in all, if that is known. */
  rowTotal: number | undefined;
  /** Resolves when the sources have ended or the agent has been stopped, and all is delivered. */
  run(pace: Pace): Promise<void>;
}

/** Loads and wires an agent. Nothing runs yet. */
export async function openAgent<Node extends AgentNode>(
  agent: Agent<Node>,
  resources: AgentResources<Node>,
  host: AgentHost,
): Promise<OpenAgent> {
  const reason = refuseAgent(agent);
  if (reason) throw new ReckonError(reason);
  for (const [node, notice] of agent.notices ?? []) host.note(noteOf(node, "warning", notice));
  const models = new Map<string, Model>();
  const rulesets = new Map<string, LiveRules>();
  const loaded = { ...agent, models, rulesets };
  const feeds: Feed[] = [];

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
      models: new Map([...models, ...(setup.models ?? [])]),
      seed,
      maxSteps,
      print: (text) => host.note({ node: node.name, kind: "printed", text }),
    });
    rulesets.set(node.name, { ...prepared, set, facts: setup.facts, file: setup.file });
  });
  const pipeline = new Pipeline(loaded, host);
  await forEachNode(async (node) => {
    if (node.settings.type !== "source") return;
    const options = {
      read: readOptionsFor(loaded, node.name, node.settings.read),
      expected: pipeline.fieldsNeededFrom(node.name),
      log: node.settings.log,
      skipExisting: node.settings.skipExisting,
    };
    feeds.push({ source: node.name, ...(await resources.feed(node, node.settings, options)) });
  });
  const total = sum(feeds.map(({ rowCount = NaN }) => rowCount));
  return {
    pipeline,
    rowTotal: total || undefined,
    run: (pace) => drive(pipeline, feeds, pace, host.note),
  };
}
