// What each node's state depends on. After any other change to an agent, the node goes on.
import type { AgentNode, StoredNode } from "../definition/agentSchema";
import { reaches } from "../definition/wiringSchema";
import { digestOf } from "./checkpoint";
import type { LoadedAgent } from "./stages";

/** By node. `contents` has a digest of each ruleset's text and tables. */
export function stateKeys(
  { nodes, links, models }: LoadedAgent,
  contents: ReadonlyMap<string, string>,
): Map<string, string> {
  function ownPart({ name, settings, item }: AgentNode & Partial<StoredNode>): unknown {
    switch (settings.type) {
      case "source":
        return item ?? settings.file;
      case "window":
        return [settings.value, settings.time, settings.window];
      case "model":
        return models.get(name)!.inputs.map((input) => input.name);
      case "ruleset":
        return [contents.get(name), settings.seed];
      case "output":
        return nodes.find((node) => node.name === settings.when)?.settings ?? settings.when;
      default:
        return settings;
    }
  }
  const sources = nodes.filter(({ settings }) => settings.type === "source");
  const clockOf = ({ settings }: AgentNode): unknown => "time" in settings && settings.time;

  function keyOf(node: AgentNode): string {
    const { type } = node.settings;
    const before = sources.filter(
      (other) => other !== node && reaches(links, other.name, node.name),
    );
    const clocks = ["window", "timer"].includes(type)
      ? (type === "timer" ? sources : before).map(clockOf)
      : [];
    return digestOf(JSON.stringify([type, ownPart(node), before.map(ownPart), clocks]));
  }
  return new Map(nodes.map((node) => [node.name, keyOf(node)]));
}
