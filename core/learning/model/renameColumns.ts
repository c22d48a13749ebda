import type { Preparation } from "../../data";
import { renameColumns } from "../../formula";
import type { Model, ModelOutput } from "./model";

type Rename = (name: string) => string;

/** The same model, for a table whose columns go by other names. */
export function withColumnsRenamed(model: Model, rename: Rename): Model {
  const { inputs, output, sourceMedians, derivedTargets } = model;
  return {
    ...model,
    inputs: inputs.map((input) => renameColumn(input, rename)),
    output: renameOutput(output, rename),
    ...(derivedTargets && {
      derivedTargets: derivedTargets.map((target) => renameColumn(target, rename)),
    }),
    ...(sourceMedians && {
      sourceMedians: sourceMedians.map(([name, median]) => [rename(name), median]),
    }),
  };
}

function renameColumn<Column extends { name: string; preparation?: Preparation }>(
  column: Column,
  rename: Rename,
): Column {
  const named = { ...column, name: rename(column.name) };
  if (!column.preparation?.derived) return named;
  const { formula, sources } = column.preparation.derived;
  const derived = {
    formula: renameColumns(formula, rename),
    sources: sources.map((source) => renameColumn(source, rename)),
  };
  return { ...named, preparation: { ...column.preparation, derived } };
}

function renameOutput(output: ModelOutput, rename: Rename): ModelOutput {
  if (output.task === "classification") return { ...output, target: rename(output.target) };
  if (output.task === "multilabel") return { ...output, labels: output.labels.map(rename) };
  return { ...output, targets: output.targets.map((target) => renameColumn(target, rename)) };
}
