import fc from "fast-check";
import { expect, it } from "vitest";
import { queryRows } from "../../../../core/data/explore/query";
import type { Query } from "../../../../core/data/explore/querySchema";
import { requeryRows } from "../../../../core/data/explore/requery";
import { tableFromRows } from "../../../../core/data/rows";
import { editTable } from "../../../../core/usecases/editTable";

const TYPED = {
  n: ["", "0", "-0", "1", "1.5", "10"],
  word: ["", "a1", "a01", "b", "B", "c0"],
  day: ["", "2024-01-01", "2024-01-10", "2024-01-10 10:30"],
};
const names = Object.keys(TYPED) as (keyof typeof TYPED)[];
const start = tableFromRows(
  Array.from({ length: 9 }, (_, row) => ({
    n: [1, null, 0][row % 3],
    word: ["b", "a01", null, "a1"][row % 4],
    day: `2024-01-0${1 + (row % 2)}`,
  })),
);

const queries: fc.Arbitrary<Query> = fc.record(
  {
    search: fc.constantFrom("0", "b", "00:00"),
    sort: fc.record({ column: fc.constantFrom(...names), descending: fc.boolean() }),
    filters: fc.subarray([
      { column: "n", test: "≤" as const, value: "1" },
      { column: "word", test: "present" as const, value: "" },
    ]),
  },
  { requiredKeys: [] },
);
const edits = fc.tuple(
  fc.uniqueArray(fc.nat(9), { maxLength: 3 }),
  fc.constantFrom(...names),
  fc.nat(),
);

it("gives after any edit, and after its undoing, what a new query gives", () => {
  const property = fc.property(queries, fc.array(edits, { maxLength: 8 }), (query, steps) => {
    let earlier = { table: start, order: queryRows(start, query) };
    for (const [rows, column, pick] of steps) {
      const texts = [[TYPED[column][pick % TYPED[column].length]]];
      const table = editTable(earlier.table, { kind: "cells", rows, columns: [column], texts });
      const order = requeryRows(earlier, table, query);
      expect(order).toEqual(queryRows(table, query));
      expect(requeryRows({ table, order }, earlier.table, query)).toEqual(earlier.order);
      earlier = { table, order };
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

it("keeps the order itself when no column that the query reads was edited", () => {
  const query = { sort: { column: "n", descending: true } };
  const earlier = { table: start, order: queryRows(start, query) };
  const table = editTable(start, { kind: "cells", rows: [0], columns: ["word"], texts: [["z"]] });
  expect(requeryRows(earlier, table, query)).toBe(earlier.order);
});
