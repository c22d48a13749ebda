import {
  Activity,
  Bell,
  Funnel,
  ListChecks,
  ScrollText,
  Table2,
  Timer,
  Waypoints,
} from "@lucide/vue";
import type { Component } from "vue";
import type {
  NodeType,
  SettingsOf,
  StoredAgent,
  StoredNode,
} from "../../../../core/agents/definition/agentSchema";
import { refuseAgent } from "../../../../core/agents/definition/wiringSchema";
import { fileName } from "../../../../core/base/names";
import type { ItemKind } from "../../../../main/store/types";
import { useItems } from "../../../project/items";

interface About<Type extends NodeType> {
  title: string;
  icon: Component;
  purpose: string;
  /** The kind of project item that it stands for. */
  kind?: ItemKind;
  initial: SettingsOf<Type>;
}

export const NODE_TYPES: { [Type in NodeType]: About<Type> } = {
  source: {
    title: "Source",
    icon: Table2,
    purpose: "Replays a table, or follows a file as it grows.",
    kind: "table",
    initial: { type: "source", file: "" },
  },
  condition: {
    title: "Condition",
    icon: ListChecks,
    purpose: "Tests one value of each row, and adds true or false under this node's name.",
    initial: { type: "condition", value: "", compare: "GT", to: "" },
  },
  window: {
    title: "Window test",
    icon: Activity,
    purpose: "Tests the latest rows, and adds true or false under this node's name.",
    initial: { type: "window", value: "", test: "mean", window: 10, compare: "GT", threshold: 0 },
  },
  model: {
    title: "Model",
    icon: Waypoints,
    purpose: "Adds its prediction to each row.",
    kind: "model",
    initial: { type: "model", file: "" },
  },
  ruleset: {
    title: "Ruleset",
    icon: ScrollText,
    purpose: "Runs once for each row, and adds its outputs. Inputs are matched by name.",
    kind: "ruleset",
    initial: { type: "ruleset", file: "" },
  },
  filter: {
    title: "Filter",
    icon: Funnel,
    purpose: "Passes a row once its numbers have settled.",
    initial: { type: "filter", limit: 0.01, forwardMany: true, waitForEquilibrium: true },
  },
  timer: {
    title: "Timer",
    icon: Timer,
    purpose: "Runs a ruleset's processTimerEvent at intervals, by the source's time if it has one.",
    initial: { type: "timer", every: "1m" },
  },
  output: {
    title: "Output",
    icon: Bell,
    purpose: "Turns rows into alerts.",
    initial: { type: "output" },
  },
};

export const COMPARISONS = {
  GT: "is above",
  GE: "is at least",
  LT: "is below",
  LE: "is at most",
  EQ: "is",
  NE: "is not",
  CONTAINS: "contains",
};
export const FOR_TEXT = ["EQ", "NE", "CONTAINS"];
const SIGNS = { ...COMPARISONS, GT: ">", GE: "≥", LT: "<", LE: "≤", CONTAINS: "has" };

/** Such a node adds true or false under its own name. */
export const isTest = (type: NodeType): boolean => type === "condition" || type === "window";

/** A few words on what a node does, or nothing while it still needs a choice. */
export function captionOf({ settings, item }: StoredNode): string | undefined {
  switch (settings.type) {
    case "condition":
      return settings.value && settings.to !== ""
        ? `${settings.value} ${SIGNS[settings.compare]} ${settings.to}`
        : undefined;
    case "window":
      return settings.value ? `on ${settings.value}` : undefined;
    case "filter":
      return settings.waitForEquilibrium === false ? "no waiting" : "once settled";
    case "timer":
      return `every ${settings.every}`;
    case "output":
      if (!settings.when) return "every row";
      return `${settings.on === "rise" ? "once when" : "when"} ${settings.when}`;
    default:
      if (item === null)
        return settings.type === "source" ? fileName(settings.file) || undefined : undefined;
      return useItems().byId(item)?.name;
  }
}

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
