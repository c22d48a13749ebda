import { ReckonError } from "../../base";
import type { Model } from "../../learning";
import { namedFormulas } from "../../rules";
import type { RingSize } from "../debugging/tapeRing";
import type { Agent, AgentNode } from "../definition/agentSchema";
import { carriesRows, reaches } from "../definition/wiringSchema";
import { conditionStage } from "../nodes/condition";
import { filterStage } from "../nodes/filter";
import { modelStage } from "../nodes/model";
import { type Alert, outputStage } from "../nodes/output";
import { type LiveRules, RulesetStage } from "../nodes/ruleset";
import type { Report, Stage } from "../nodes/stage";
import { Timer } from "../nodes/timer";
import { windowStage } from "../nodes/window";

/** An agent with what its model and ruleset nodes stand for, by the nodes' names. */
export interface LoadedAgent extends Agent {
  models: ReadonlyMap<string, Model>;
  rulesets: ReadonlyMap<string, LiveRules>;
}

export interface StageHost {
  reportFor(node: string): Report;
  raise(alert: Alert): void;
  ring?: RingSize;
}

export function createStages(
  agent: LoadedAgent,
  host: StageHost,
): { stages: Map<string, Stage>; timers: Timer[] } {
  const stages = new Map<string, Stage>();
  const timers: Timer[] = [];
  const rowLinks = agent.links.filter(carriesRows);

  /** The first source with a time whose rows reach one of these nodes. */
  function clockOf(nodes: string[]): { name: string; time: string } | undefined {
    for (const { name, settings } of agent.nodes) {
      if (settings.type !== "source" || !settings.time) continue;
      if (nodes.some((node) => reaches(rowLinks, name, node))) return { name, time: settings.time };
    }
    return undefined;
  }

  function create({ name, settings }: AgentNode): Stage {
    const report = host.reportFor(name);
    switch (settings.type) {
      case "window":
        if (!settings.value) throw new ReckonError("Choose the value to test.");
        return windowStage(name, settings, clockOf([name])?.time, report);
      case "condition":
        return conditionStage(name, settings);
      case "model":
        return modelStage(agent.models.get(name)!, settings.as, report);
      case "ruleset":
        return new RulesetStage(name, agent.rulesets.get(name)!, report, host.ring);
      case "filter":
        return filterStage(settings, clockOf([name])?.time);
      case "output": {
        const decides = (ruleset: string): boolean =>
          stages.get(ruleset)!.adds.includes(settings.when ?? "");
        return outputStage(name, settings, host.raise, (passed) => {
          const node = passed.findLast(decides) ?? passed.at(-1);
          return node === undefined
            ? undefined
            : { node, variable: decides(node) ? settings.when : undefined };
        });
      }
      case "timer": {
        const listeners = agent.links.filter(({ from }) => from === name).map(({ to }) => to);
        const everyNode = agent.nodes.map((node) => node.name);
        const clock = clockOf([name]) ?? clockOf(listeners) ?? clockOf(everyNode);
        const timer = new Timer(name, settings.every, clock?.name, report);
        timers.push(timer);
        return { ...passThrough, memory: timer.memory };
      }
      case "source":
        return { ...passThrough, adds: namedFormulas(settings.read?.derive).map(([name]) => name) };
    }
  }

  for (const node of agent.nodes) {
    try {
      stages.set(node.name, create(node));
    } catch (error) {
      throw inNode(error, node.name);
    }
  }
  return { stages, timers };
}

const passThrough: Stage = { needs: [], adds: [], process: (batch) => batch };

/** An error that has no file to point to names its node. */
export function inNode(error: unknown, node: string): unknown {
  if (!(error instanceof ReckonError) || error.place.file !== undefined) return error;
  return error.at({ file: `The node "${node}"` });
}
