import { countOf } from "../../../core/base";
import type { Measure, Statistic, Step, TableKey } from "../../../core/data";
import { useItems } from "../../project/items";
import { TEST_TITLES } from "../data/words";

/** In the order of the menus. `suffix` goes into the name of a new table. */
export const STEP_WORDS: Record<Step["kind"], { title: string; suffix: string }> = {
  filter: { title: "Filter", suffix: "filtered" },
  join: { title: "Join", suffix: "joined" },
  group: { title: "Group and Summarise", suffix: "summary" },
  append: { title: "Append", suffix: "appended" },
  pivot: { title: "Pivot", suffix: "pivoted" },
  unpivot: { title: "Unpivot", suffix: "unpivoted" },
  distinct: { title: "Remove Duplicates", suffix: "distinct" },
  bin: { title: "Bin", suffix: "binned" },
};

export const STEP_KINDS = Object.keys(STEP_WORDS) as Step["kind"][];

export const STATISTIC_TITLES: Record<Statistic, string> = {
  rows: "Number of rows",
  mean: "Mean",
  sum: "Sum",
  median: "Median",
  min: "Minimum",
  max: "Maximum",
  std: "Standard deviation",
  count: "Number of values",
  distinct: "Number of distinct values",
  first: "First value",
  last: "Last value",
};

export function tableName(table: TableKey): string {
  const { all, trash } = useItems();
  return [...all, ...trash].find(({ id }) => id === table)?.name ?? "a deleted table";
}

const describeMeasure = ({ statistic, column }: Measure): string =>
  STATISTIC_TITLES[statistic].toLowerCase() + (statistic === "rows" ? "" : ` of ${column}`);

const by = (columns: string[] = []): string =>
  columns.length > 0 ? ` by ${columns.join(", ")}` : "";

/** One line for a recipe's list. */
export function describeStep(step: Step): string {
  switch (step.kind) {
    case "filter": {
      const tests = step.filters.map(({ column, test, value }) =>
        [
          column,
          TEST_TITLES[test],
          ...(test === "missing" || test === "present" ? [] : [value]),
        ].join(" "),
      );
      return `Keep rows where ${tests.join(step.any ? " or " : " and ")}`;
    }
    case "join":
      return `Join ${tableName(step.table)} on ${step.on.map(([own]) => own).join(", ")}`;
    case "group":
      return `Summarise${by(step.by)}: ${step.summaries.map(describeMeasure).join(", ")}`.replace(
        /: $/,
        "",
      );
    case "append":
      return `Append ${tableName(step.table)}`;
    case "pivot":
      return `Pivot ${step.across}${by(step.by)}: ${describeMeasure(step)}`;
    case "unpivot":
      return `Unpivot ${step.columns.join(", ")}`;
    case "distinct":
      return `Remove duplicates${by(step.columns)}`;
    case "bin":
      return `Cut ${step.column} into ${countOf(step.edges ? step.edges.length + 1 : (step.bands ?? 4), "band")}`;
  }
}
