import { execFileSync } from "node:child_process";
import { beforeAll, describe, expect, test } from "vitest";
import { cellsOf } from "../../../core/data/columns";
import { tableFromRows, tableToRows } from "../../../core/data/rows";
import type { Step } from "../../../core/data/steps/stepSchema";
import type { Table } from "../../../core/data/table";
import { parseTable } from "../../../main/library/data";
import { query, runSteps } from "../../../main/library/steps";
import { lacks, PYTHON } from "../../support/peers";
import { Generator } from "./generated";

const KINDS = ["filter", "join", "group", "append", "pivot", "unpivot", "distinct", "bin"] as const;
const CHAINS = Number(process.env.RECKON_CHAINS ?? 32);

const near = (value: unknown) => (typeof value === "number" ? Number(value.toFixed(9)) + 0 : value);
const valuesOf = ({ columns }: Table) =>
  columns.map((column) =>
    column.type === "date"
      ? Array.from(column.values, (time) => (Number.isNaN(time) ? null : { time }))
      : cellsOf(column).map(near),
  );

describe("generated steps", () => {
  const cases: { own: Table; other: Table; step: Step; result: Table }[] = [];
  const chains: { data: Table; other: Table; steps: Step[] }[] = [];

  beforeAll(async () => {
    for (let seed = 0; seed < CHAINS; seed++) {
      const generator = new Generator(seed);
      const data = generator.table(["select", "n", "N", "when", "_row"]);
      const other = generator.table(["select", 'a "b"', "N", "when", "rowid"]);
      const steps: Step[] = [];
      let own = data;
      for (const kind of [KINDS[seed % 8], generator.pick(KINDS), generator.pick(KINDS)]) {
        const step = generator.step(kind, own, other);
        if (!step) continue;
        const { table: result } = await runSteps(own, [step], { tables: { other } });
        cases.push({ own, other, step, result });
        steps.push(step);
        own = result;
      }
      chains.push({ data, other, steps });
    }
  }, 600_000);

  test.skipIf(lacks("python"))("agree with pandas", () => {
    const sent = ({ columns }: Table) =>
      columns.map((column) => ({ name: column.name, type: column.type, cells: cellsOf(column) }));
    const input = JSON.stringify(
      cases.map(({ own, other, step }) => ({ own: sent(own), other: sent(other), step })),
    );
    const printed = execFileSync(PYTHON, ["test/main/steps/pandasSteps.py"], {
      input,
      encoding: "utf8",
      maxBuffer: 1e8,
    });
    const answers = JSON.parse(printed, (key, value) => (key === "time" ? value : near(value)));
    cases.forEach(({ step, result }, at) =>
      expect.soft(valuesOf(result), JSON.stringify(step)).toEqual(answers[at]),
    );
    expect(new Set(cases.map(({ step }) => step.kind)).size).toBe(KINDS.length);
  });

  test("give the same table as their SQL", async () => {
    const whole = (table: Table) => [table.columns.map(({ name }) => name), valuesOf(table)];
    for (const { data, other, steps } of chains) {
      const { table, sql } = await runSteps(data, steps, { tables: { other } });
      expect.soft(whole((await query(sql, { data, other })).table), sql).toEqual(whole(table));
    }
  }, 600_000);
});

describe("a join", () => {
  const orders = ["ab", "AB ", "cd", "cd", "zz", null].map((code, id) => ({ id, code }));
  const parts = ["ab", "cd", "cd", "ef", null].map((key, size) => ({ key, size }));
  const join = (more = {}) => [
    { kind: "join", table: "parts", on: [["code", "key"]], ...more } as Step,
  ];

  test("points out keys that nearly match and rows that multiply", async () => {
    const { warnings } = await runSteps(orders, join(), { tables: { parts } });
    expect(warnings[0]).toContain(
      '1 row would match but for case or spaces, such as "AB " and "ab"',
    );
    expect(warnings[1]).toContain(
      "2 rows have several matches, so that 3 matching rows become 5 rows",
    );
  });

  test("matches them when asked, as does its SQL", async () => {
    const { table, sql } = await runSteps(orders, join({ loosely: true }), { tables: { parts } });
    expect(cellsOf(table.columns[2])).toEqual([0, 0, 1, 2, 1, 2, null, null]);
    expect(tableToRows((await query(sql, { data: orders, parts })).table)).toEqual(
      tableToRows(table),
    );
  });

  test("refuses keys of different types, with the way to match them", async () => {
    const tables = {
      parts: [
        { key: "007", size: 1 },
        { key: "x", size: 2 },
      ],
    };
    const error = await runSteps([{ code: 7 }], join(), { tables }).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: "key-types", remedies: [{ options: { loosely: true } }] });
    const { table } = await runSteps([{ code: 7 }], join({ loosely: true }), { tables });
    expect(tableToRows(table)).toEqual([{ code: 7, size: 1 }]);
  });

  test("that would explode is refused before it runs", async () => {
    const same = tableFromRows(Array.from({ length: 20_000 }, () => ({ code: 1, key: 1 })));
    await expect(runSteps(same, join(), { tables: { parts: same } })).rejects.toThrow(
      /Step 1: .*past the limit/,
    );
  });
});

test("bands are cut at short numbers, and come back for use on other rows", async () => {
  const rows = Array.from({ length: 101 }, (_, at) => ({ x: 2000.001 + at ** 2 / 1000 }));
  const cut = async (equal: "counts" | "widths") =>
    (await runSteps(rows, [{ kind: "bin", column: "x", bands: 2, equal }])).steps;
  expect(await cut("counts")).toEqual([{ kind: "bin", column: "x", edges: [2002.5] }]);
  expect(await cut("widths")).toEqual([{ kind: "bin", column: "x", edges: [2005] }]);
});

test("a formula stays one only where it still gives the column's values", async () => {
  const derive = { twice: "x * 2", before: "lag(x)" };
  const { table: data } = await parseTable("x\n1\n2\n3\n", { derive });
  const { table } = await runSteps(data, [
    { kind: "filter", filters: [{ column: "x", test: "≠", value: "2" }] },
  ]);
  expect(table.columns.map(({ preparation }) => preparation?.derived !== undefined)).toEqual([
    false,
    true,
    false,
  ]);
  expect(tableToRows(table).at(-1)).toEqual({ x: 3, twice: 6, before: 2 });
});

test("a faulty step is named", async () => {
  const steps: Step[] = [{ kind: "distinct" }, { kind: "group", by: ["regoin"], summaries: [] }];
  await expect(runSteps([{ region: "a" }], steps)).rejects.toThrow(
    'Step 2: There is no column "regoin". Did you mean "region"?',
  );
  await expect(runSteps([], [{ kind: "bin" } as Step])).rejects.toThrow(
    'Step 1: "column" is wrong',
  );
});
