import type { ColumnInfo } from "../../../data";
import type { Ruleset } from "../checked";
import { DATE, DOUBLE, STRING } from "../types";

const TYPES = { integer: DOUBLE, number: DOUBLE, text: STRING, date: DATE };

/** A ruleset that declares nothing but a variable for each column. Every number is a Double. */
export function rulesetOver(columns: readonly ColumnInfo[], source: string): Ruleset {
  const variables = columns.map(({ name, type }, index) => ({
    ...{ index, name, from: 0, to: 0 },
    type: TYPES[type],
    static: false,
  }));
  return {
    ...{ name: "", source, lineStarts: [0], variables, guarantees: [] },
    ...{ classes: [], inputs: [], outputs: [], functions: [], blocks: [], rules: [], locals: [] },
  };
}
