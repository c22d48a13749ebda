import type { StoredAgent } from "../../../../core/agents/definition/agentSchema";
import { refuseAgent } from "../../../../core/agents/definition/wiringSchema";
import { captionOf, NODE_TYPES } from "./nodeTypes";

/** What must be done before the agent can start, if anything. */
export function whyNotReady(agent: StoredAgent): string | undefined {
  const unset = agent.nodes.find((node) => captionOf(node) === undefined);
  if (!unset) return refuseAgent(agent);
  const { type } = unset.settings;
  const lacking = type === "source" ? "a table or a file" : NODE_TYPES[type].kind && `a ${type}`;
  return `"${unset.name}" is not set up. Select it, and choose ${lacking ?? "what to test"}.`;
}

/** For the place where alerts will show. */
export function adviceFor(agent: StoredAgent): { title: string; text: string } {
  if (!agent.nodes.some(({ settings }) => settings.type === "output")) {
    return {
      title: "Add a test and an output",
      text: "With Add node, put a condition, a window test or a ruleset after the source. An output after that raises the alerts.",
    };
  }
  return {
    title: whyNotReady(agent)
      ? "Alerts and live charts show here"
      : "Press Start to see alerts and live charts",
    text: "Click a node to set it up. To link two nodes, drag from the dot of one to the other.",
  };
}
