import { ENGINES, exampleFor } from "../../../../core/rules";
import { readRules } from "../../../../core/usecases";
import { loadPlugins } from "../../../files/loadPlugins";
import type { runCalls } from "../../../ipc/calls/runs";
import type { Handlers } from "../../context";
import { itemsUsed } from "./loadRequest";

export const needs: Handlers<typeof runCalls>["runs.needs"] = async (input, { store }) => {
  const ruleset = readRules({ source: input.text, plugins: await loadPlugins(input.plugins) });
  const typed = new Map(input.setup.inputs);
  const namesOf = async (kind: "model" | "table"): Promise<string[]> =>
    (await itemsUsed(store, ruleset, kind)).map(({ name }) => name);
  const withFacts = new Set(input.setup.facts.flatMap(([name, table]) => (table ? [name] : [])));
  return {
    inputs: ruleset.inputs.map((index) => {
      const variable = ruleset.variables[index];
      return { name: variable.name, example: exampleFor(variable, typed.get(variable.name)) };
    }),
    classes: ruleset.classes
      .filter(({ name }) => withFacts.has(name))
      .map(({ name, fields }) => ({
        name,
        example: fields.filter((f) => !f.initial).map((field) => [field.name, exampleFor(field)]),
      })),
    functions: ruleset.functions.map(({ name, arity }) => ({ name, arity })),
    models: await namesOf("model"),
    tables: await namesOf("table"),
    pluginEngine: ruleset.blocks.find(({ engine }) => !ENGINES.has(engine))?.engine,
  };
};
