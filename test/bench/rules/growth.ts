import { strictEqual } from "node:assert";
import { tableFromRows } from "../../../core/data/rows";
import { runRules } from "../../../core/usecases/runRules";
import { bestSeconds, type Figure } from "../harness";

const SIZES = [20_000, 200_000];

/** Each of `size` rows has `n`, from 0. `last` is the answer for the last of them. */
const JOBS = [
  {
    name: "`Table.lookup` in a table as long as the data",
    variable: () => 'Table prices = new Table("prices")',
    action: 'answer = prices.lookup("code", "C" + n, "price");',
    last: (size: number) => 2 * (size - 1),
  },
  {
    name: "`Table.lookup` while rows are added and changed",
    variable: () => 'static Table prices = new Table("prices")',
    action: `prices.addRow(["new" + n, n]); prices.set(n, "code", "old" + n);
      answer = prices.lookup("code", "new" + n, "price");`,
    last: (size: number) => size - 1,
  },
  ...[
    { kind: "growing Series", made: () => "new Series()" },
    {
      kind: "ring a quarter as long as the data",
      made: (size: number) => `new Series(${size / 4})`,
    },
  ].map(({ kind, made }) => ({
    name: `The mean, maximum and deviation of a ${kind}`,
    variable: (size: number) => `static Series seen = ${made(size)}`,
    action: "seen.add(n); if (seen.mean() >= seen.std()) then answer = seen.max();",
    last: (size: number) => size - 1,
  })),
];

export async function* growth(): AsyncIterable<Figure> {
  for (const { name, variable, action, last } of JOBS) {
    const times: number[] = [];
    for (const size of SIZES) {
      const rowsOf = (make: (n: number) => Record<string, unknown>) =>
        tableFromRows(Array.from({ length: size }, (_, n) => make(n)));
      const request = {
        source: `ruleset Growth {
          variables { Integer n; Double answer; ${variable(size)}; }
          inputs { n };
          outputs { answer };
          void process() { Step: { ${action} } }
        }`,
        rows: rowsOf((n) => ({ n })),
        tables: new Map([["prices", rowsOf((n) => ({ code: `C${n}`, price: 2 * n }))]]),
      };
      times.push(
        await bestSeconds(() => strictEqual(runRules(request).outputs.answer, last(size))),
      );
    }
    yield {
      name: `${name}: ten times the rows`,
      value: times[1] / times[0],
      unit: "× the time",
      atMost: 13,
      detail: `${times[1].toFixed(3)} s for 200,000 rows, ${times[0].toFixed(3)} s for 20,000`,
    };
  }
}
