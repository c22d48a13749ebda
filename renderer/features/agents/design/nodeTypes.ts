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
  StoredNode,
} from "../../../../core/agents/definition/agentSchema";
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
