import type { StoredAgent } from "../../../../core/agents";

/** The example project's agent, over the items with these ids. */
export function gardenAgent(items: Record<"table" | "model" | "ruleset", number>): StoredAgent {
  const drySpell = {
    value: "precipitation",
    test: "value",
    compare: "LT",
    threshold: 1,
    window: "10d",
  } as const;
  return {
    version: 1,
    nodes: [
      {
        name: "days",
        x: 20,
        y: 90,
        item: items.table,
        settings: { type: "source", file: "", time: "date" },
      },
      { name: "drySpell", x: 220, y: 30, item: null, settings: { type: "window", ...drySpell } },
      { name: "sky", x: 220, y: 150, item: items.model, settings: { type: "model", file: "" } },
      {
        name: "garden",
        x: 420,
        y: 90,
        item: items.ruleset,
        settings: { type: "ruleset", file: "" },
      },
      {
        name: "chores",
        x: 630,
        y: 90,
        item: null,
        settings: { type: "output", when: "alert", on: "rise" },
      },
    ],
    links: [
      { from: "days", to: "drySpell" },
      { from: "days", to: "sky" },
      { from: "drySpell", to: "garden" },
      { from: "sky", to: "garden" },
      { from: "garden", to: "chores" },
    ],
  };
}
