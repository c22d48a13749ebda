import { countOf, showJson, showNumber } from "../../../core/base";
import { fieldsWithAllDigits, type Json, type Ruleset, type RunResult } from "../../../core/rules";
import { formatTable } from "../output";

export const MOST_ROWS_SHOWN = 50;

function show(value: Json | undefined): string {
  if (value === null || value === undefined) return "unknown";
  if (typeof value === "number") return showNumber(value);
  return typeof value === "object" ? showJson(value) : String(value);
}

/** Of a run over rows, whose result has only the first of them. */
interface Extent {
  rowCount?: number;
  savedTo?: string;
}

type Parts = (object: Json) => Record<string, Json>;

function objectsTable(
  objects: readonly Json[],
  numbered: boolean,
  more: string,
  partsOf: Parts = (object) => object as Record<string, Json>,
  count = objects.length,
): string {
  const shown = objects.slice(0, MOST_ROWS_SHOWN).map(partsOf);
  const names = Object.keys(shown[0]);
  const rows = shown.map((object, row) => [
    ...(numbered ? [row] : []),
    ...names.map((name) => show(object[name])),
  ]);
  const table = formatTable(numbered ? ["row", ...names] : names, rows);
  const hidden = count - shown.length;
  return hidden > 0 ? `${table}\n… and ${countOf(hidden, "more", "more")}: ${more}.` : table;
}

function formatOutputs(
  { rows, outputs }: RunResult,
  ruleset: Ruleset,
  { rowCount = 0, savedTo }: Extent,
): string {
  if (rows && savedTo) return `Wrote ${countOf(rowCount, "row")} to ${savedTo}.`;
  if (rows?.length === 0) return "The data has no rows.";
  if (Object.keys(outputs).length === 0) return "";
  const variables = ruleset.outputs.map((output) => ruleset.variables[output]);
  const partsOf: Parts = (object) => fieldsWithAllDigits(object, variables, ruleset);
  if (rows) return objectsTable(rows, true, "--out saves them all", partsOf, rowCount);
  const values = Object.entries(partsOf(outputs)).map(([name, value]) => [name, show(value)]);
  return formatTable(["output", "value"], values);
}

function formatSolutions(solutions: Json[]): string {
  if (solutions.length === 0) return "No solutions.";
  const heading = countOf(solutions.length, "solution");
  if (Object.keys(solutions[0] as object).length === 0) return `The goal holds (${heading}).`;
  return `${heading}\n${objectsTable(solutions, false, "--json lists them all")}`;
}

function formatFired(fired: RunResult["fired"]): string {
  const all = Object.entries(fired);
  const some = all.filter(([, count]) => count > 0);
  if (some.length === 0) return all.length === 0 ? "" : "No labelled rule fired.";
  const idle = all.length - some.length;
  const counts = some.map(([label, count]) => [label, count]);
  const table = formatTable(["rule", "fired"], counts);
  return idle === 0 ? table : `${table}\n${countOf(idle, "other rule")} did not fire.`;
}

/** The result of a run for a person, who has already seen its printed lines. */
export function formatRun(
  result: RunResult,
  ruleset: Ruleset,
  hasGoal: boolean,
  extent: Extent = {},
): string {
  const facts = Object.entries(result.facts).map(([name, all]) => {
    const heading = `${countOf(all.length, "fact")} of ${name}`;
    const { fields } = ruleset.classes.find((type) => type.name === name)!;
    const partsOf: Parts = (fact) => fieldsWithAllDigits(fact, fields, ruleset);
    return all.length
      ? `${heading}\n${objectsTable(all, false, "--json lists them all", partsOf)}`
      : heading;
  });
  const sections = [
    formatOutputs(result, ruleset, extent),
    hasGoal ? formatSolutions(result.solutions) : "",
    ...facts,
    formatFired(result.fired),
  ];
  return sections.filter((section) => section !== "").join("\n\n");
}
