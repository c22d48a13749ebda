import { type ColumnOptions, optionsToMatch, type ReadOptions, withChoice } from "../../data";
import { columnsToRead } from "../../learning";
import { columnOptionsFor } from "../../rules";
import type { AgentNode } from "../definition/agentSchema";
import { reaches } from "../definition/wiringSchema";
import { comparesNumbers } from "../nodes/condition";
import type { LoadedAgent } from "./stages";

/** Reads a source's columns as the nodes after it need them, so that a bad value costs one row. */
export function readOptionsFor(
  agent: LoadedAgent,
  source: string,
  { derive, ...own }: ReadOptions = {},
): ReadOptions {
  const after = agent.nodes.filter(({ name }) => reaches(agent.links, source, name));
  const columns = after.flatMap(({ name, settings }): ColumnOptions[] => {
    if (settings.type === "window" || (settings.type === "condition" && comparesNumbers(settings)))
      return [{ name: settings.value, type: "number", optional: true }];
    const { variables = [], inputs = [] } = agent.rulesets.get(name)?.compiled.outline ?? {};
    return inputs.map((input) => columnOptionsFor(variables[input])).filter(({ type }) => type);
  });
  const node = agent.nodes.find(({ name }) => name === source)!.settings;
  const time = node.type === "source" ? node.time : undefined;
  const ofModels = after.flatMap(({ name }) => agent.models.get(name) ?? []).flatMap(columnsToRead);
  const usual = { columns: columns.filter(({ name, type }) => name !== time || type !== "text") };
  const options = withChoice(withChoice(usual, optionsToMatch(ofModels)), own);
  // Formulas, the parameters of an action, and a filter without `values` take whatever the row has.
  const links = agent.links.filter(({ from }) => reaches(agent.links, source, from));
  const readsAll =
    derive !== undefined ||
    links.some(({ action }) => action) ||
    after.some(({ settings }) => settings.type === "filter" && !settings.values?.length);
  if (readsAll) return options;
  const needed = [
    time,
    ...options.columns!.flatMap(({ name, type }) => (type ? [name] : [])),
    ...links.map(({ when }) => when),
    ...after.flatMap((each) => fieldsReadBy(agent, each)),
  ];
  return { ...options, needed: needed.filter((name) => name !== undefined) };
}

function fieldsReadBy(agent: LoadedAgent, { name, settings }: AgentNode): (string | undefined)[] {
  if (settings.type === "window") return [settings.time];
  if (settings.type === "filter") return settings.values ?? [];
  if (settings.type === "output") return [settings.when];
  const { variables = [], inputs = [] } = agent.rulesets.get(name)?.compiled.outline ?? {};
  return inputs.map((input) => variables[input].name);
}
