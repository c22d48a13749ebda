import { formatNumber, ReckonError } from "../../../../core/base";
import {
  type Json,
  openRows,
  type Ruleset,
  type TestCase,
  toJson,
  toValue,
} from "../../../../core/rules";
import type { RunRequest } from "../../../../core/usecases";

const MOST_FACTS = 1000;

/** A run's facts as a saved case holds them, since that takes none from the set-up. */
export function caseFacts({ facts = [] }: RunRequest, { classes }: Ruleset): TestCase["facts"] {
  const opened = facts.map(([name, source]) => ({ name, rows: openRows(source) }));
  const count = opened.reduce((sum, { rows }) => sum + rows.count, 0);
  if (count > MOST_FACTS) {
    throw new ReckonError(
      `Each case would hold ${formatNumber(count)} facts, and the most is ${formatNumber(MOST_FACTS)}.`,
      {
        hint: "Under Run, choose smaller tables of facts.",
      },
    );
  }
  return Object.fromEntries(
    opened.map(({ name, rows }) => {
      const readers = classes
        .find((each) => each.name === name)!
        .fields.filter((field) => rows.names.includes(field.name))
        .map((field) => [field.name, rows.cells(field.name, field.type)] as const);
      const factAt = (_: unknown, row: number): Record<string, Json> =>
        Object.fromEntries(readers.map(([field, cellOf]) => [field, toJson(toValue(cellOf(row)))]));
      return [name, Array.from({ length: rows.count }, factAt)];
    }),
  );
}
