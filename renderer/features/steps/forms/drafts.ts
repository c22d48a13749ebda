// Each step's form, what it starts with, and what it still lacks.
import type { Component } from "vue";
import type { ColumnInfo, Measure, Recipe, Step } from "../../../../core/data";
import { useItems } from "../../../project/items";
import { holdsNumbers } from "../../data/words";
import AppendFields from "./AppendFields.vue";
import BinFields from "./BinFields.vue";
import DistinctFields from "./DistinctFields.vue";
import FilterFields from "./FilterFields.vue";
import GroupFields from "./GroupFields.vue";
import JoinFields from "./JoinFields.vue";
import PivotFields from "./PivotFields.vue";
import UnpivotFields from "./UnpivotFields.vue";

/** Each has the step as its model, and the `columns` before it. */
export const FORMS: Record<Step["kind"], Component> = {
  filter: FilterFields,
  join: JoinFields,
  group: GroupFields,
  append: AppendFields,
  pivot: PivotFields,
  unpivot: UnpivotFields,
  distinct: DistinctFields,
  bin: BinFields,
};

export function firstDraft(
  kind: Step["kind"],
  columns: ColumnInfo[],
  start: Recipe["start"],
): Step {
  const others = useItems()
    .ofKind("table")
    .filter(({ id }) => !("table" in start) || id !== start.table);
  const table = others.length === 1 ? others[0].id : 0;
  const drafts: { [Kind in Step["kind"]]: Omit<Extract<Step, { kind: Kind }>, "kind"> } = {
    filter: { filters: [{ column: columns[0].name, test: "=", value: "" }] },
    join: { table, on: [["", ""]], keep: "own" },
    group: { by: [], summaries: [{ statistic: "rows" }] },
    append: { table },
    pivot: { by: [], across: "", statistic: "rows" },
    unpivot: { columns: [] },
    distinct: { keep: "first" },
    bin: { column: columns.find(holdsNumbers)?.name ?? "", bands: 4, equal: "counts" },
  };
  return { kind, ...drafts[kind] } as Step;
}

const lacksColumn = ({ statistic, column }: Measure): boolean => statistic !== "rows" && !column;

/** What to do before the step can run. */
export function lackOf(step: Step): string | false {
  if ("table" in step && !useItems().byId(Number(step.table))) return "Choose the other table.";
  switch (step.kind) {
    case "filter":
      return (
        step.filters.some(
          ({ test, value }) => value === "" && test !== "missing" && test !== "present",
        ) && "Give a value to compare with."
      );
    case "join":
      return step.on.flat().includes("") && "Choose the columns whose values must be equal.";
    case "group":
      return step.summaries.some(lacksColumn) && "Choose a column for each summary.";
    case "pivot":
      if (step.across === "") return "Choose the column whose values become columns.";
      return lacksColumn(step) && "Choose the column that fills the cells.";
    case "unpivot":
      return step.columns.length === 0 && "Tick the columns to turn into rows.";
    case "distinct":
      return step.columns?.length === 0 && "Tick the columns in which duplicates agree.";
    case "bin":
      if (step.column === "") return "Choose a column of numbers.";
      if (step.edges) return step.edges.length === 0 && "Give the numbers at which bands start.";
      return (
        !(Number.isInteger(step.bands) && step.bands! >= 2) && "Give a number of bands, 2 or more."
      );
    case "append":
      return false;
  }
}
