// What a ruleset takes, gives and keeps.
import type { Part } from "../../base/html";
import type { Field, Ruleset, Variable } from "../../rules/language/checked";
import { pointsOfSet } from "../../rules/language/fuzzy/sets";
import { typeName } from "../../rules/language/types";
import { resourcesOf } from "../../rules/language/environment";
import { code, type Section, type Series, shortTable, subsection, svgChart } from "./layout";
import { type Listing, paragraph, type Remarks } from "./listing";

const CURVE_STEPS = 120;

/** A ruleset with its text and its comments. */
export interface Written {
  ruleset: Ruleset;
  listing: Listing;
  remarks: Remarks;
}

export function inputsAndOutputs(written: Written): Section {
  const { variables, inputs, outputs, classes } = written.ruleset;
  const listed = new Set([...inputs, ...outputs]);
  const group = (title: string, slots: Field[], none?: string): Part =>
    (slots.length > 0 || none !== undefined) &&
    subsection({
      title,
      hint: slots.length > 0 ? undefined : none,
      content: slotTable(slots, written),
    });
  return {
    title: "What goes in and comes out",
    content: [
      group(
        "Inputs",
        inputs.map((index) => variables[index]),
        "None are declared.",
      ),
      group(
        "Outputs",
        outputs.map((index) => variables[index]),
        "None are declared.",
      ),
      classes.map((each) =>
        subsection({
          title: `Facts of the class ${each.name}`,
          content: [paragraph(written.remarks.on(each)), slotTable(each.fields, written)],
        }),
      ),
      group(
        "Other variables",
        variables.filter(({ index }) => !listed.has(index)),
      ),
      needs(written.ruleset),
    ],
  };
}

/** Columns that would be empty are left out. */
function slotTable(slots: Field[], { listing, remarks }: Written): Part {
  const columns: [title: string, cellOf: (slot: Field) => Part][] = [
    ["Name", ({ name }) => code(name)],
    ["Type", describeType],
    ["Starts as", ({ initial }) => initial && code(listing.excerpt(initial))],
    ["Meaning", (slot) => remarks.on(slot)],
  ];
  const filled = columns.filter(([, cellOf]) => slots.some(cellOf));
  return shortTable(
    filled.map(([title]) => title),
    slots,
    (slot) => filled.map(([, cellOf]) => cellOf(slot)),
  );
}

function describeType({ type, domain, fuzzy }: Field & Pick<Variable, "fuzzy">): string {
  if (fuzzy) return `Fuzzy, ${fuzzy.low} to ${fuzzy.high}`;
  if (!domain) return typeName(type);
  if (domain.kind === "continuous") return `A number from ${domain.low} to ${domain.high}`;
  return `One of ${domain.values.map((value) => JSON.stringify(value)).join(", ")}`;
}

function needs(ruleset: Ruleset): Part {
  const resources = (["Model", "Table"] as const).flatMap((kind): Part[][] => {
    const { names, isComputed } = resourcesOf(ruleset, kind === "Model" ? "model" : "table");
    const named = [...names.keys()].map((name) => [kind, code(name)]);
    return isComputed ? [...named, [kind, "any: a name is worked out during the run"]] : named;
  });
  const functions = ruleset.functions.map(({ name }) => ["Function of the caller", code(name)]);
  const rows = [...resources, ...functions];
  return (
    rows.length > 0 &&
    subsection({ title: "Also needed", content: shortTable([], rows, (row) => row) })
  );
}

export function fuzzySets({ variables }: Ruleset): Section | false {
  const charts = variables.flatMap(({ name, fuzzy }) => {
    if (!fuzzy) return [];
    const series = fuzzy.sets.map((set, index): Series => {
      const points = pointsOfSet(fuzzy, index, CURVE_STEPS).map(([x, y]) => ({ x, y }));
      return { points, shape: "line", color: index, label: set.name };
    });
    return svgChart(`The sets of ${name}`, { x: name, y: "Degree" }, series);
  });
  return (
    charts.length > 0 && {
      title: "Fuzzy sets",
      hint: "How far each word applies to a value, from 0 (not at all) to 1 (fully).",
      content: charts,
    }
  );
}
