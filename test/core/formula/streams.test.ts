import { describe, expect, it } from "vitest";
import { parseAgent } from "../../../core/agents/definition/agentFile";
import { Pipeline } from "../../../core/agents/running/pipeline";
import { countTo } from "../../../core/base/numbers";
import { Random } from "../../../core/base/random";
import { cellsOf, infoOf } from "../../../core/data/columns";
import { sourceOfText } from "../../../core/data/read/source";
import { selectRows, tableFromRows, tableToRows } from "../../../core/data/rows";
import type { Table } from "../../../core/data/table";
import { readFormula } from "../../../core/rules/language/formulas/readFormula";
import { deriveColumns } from "../../../core/usecases/deriveColumns";
import { describeData } from "../../../core/usecases/describeData";
import { editTable } from "../../../core/usecases/editTable";
import { importTable, openData } from "../../../core/usecases/importTable";
import { chain, runInMemory } from "../../support/agents";
import { drawHistory, drawRows } from "../../support/formulas";

const random = new Random(7);
const shuffled = drawRows(random, 90).filter(({ d }) => d !== null);
const sorted = shuffled.toSorted((one, other) => (one.d! < other.d! ? -1 : 1));
const derive = [
  ...drawHistory(random)
    .filter((_, at) => at % 4 === 0)
    .map(({ text }, at) => `h${at}=${text}`),
  ...[
    "row=rowNumber()",
    "late=row > 70 ? 0.5 : 1",
    'word=h0 > 1 ? s : "none"',
    "next=addDays(d, 1)",
  ],
];

/** A block writes its dates with times only if one of its own has one. */
const withoutDates = (row: object) => ({ ...row, d: null, e: null, next: null });

describe.each([
  ["sorted", sorted],
  ["not sorted", shuffled],
])("a file that is %s by time", (_, rows) => {
  const source = () => sourceOfText(JSON.stringify(rows), "rows.json");

  it("gives in blocks, round after round, what it gives whole", async () => {
    const { table } = await importTable(source(), { derive });
    const data = await openData(source(), { derive });
    expect(data.columns).toEqual(table.columns.map(infoOf));
    const read = [];
    for await (const block of data.blocks({ rows: 7, wrap: true })) {
      if (read.push(...tableToRows(block).map(withoutDates)) >= 2 * rows.length) break;
    }
    const whole = tableToRows(table).map(withoutDates);
    expect(read).toEqual([...whole, ...whole]);
    const { columns } = await describeData(source(), { derive });
    expect(columns.find(({ name }) => name === "row")).toMatchObject({
      min: 0,
      max: rows.length - 1,
    });
  });
});

it("a later row changes nothing before it", () => {
  const formulas = drawHistory(random, [", time = d"]).map(({ text }, at) => `h${at}=${text}`);
  const isEarly = ({ d }) => d < "2000";
  const made = (rows) => tableToRows(deriveColumns(tableFromRows(rows), formulas).table);
  expect(made(shuffled).filter(isEarly)).toEqual(made(shuffled.filter(isEarly)));
});

it("a huge value leaves no trace once it is out of the window", () => {
  const table = tableFromRows([1e18, 0.1, 0.1, 0.1, 0.1].map((x) => ({ x })));
  const { columns } = deriveColumns(table, ["a=rollingSum(x, 2)", "b=rollingStd(x, 3)"]).table;
  expect(columns.slice(1).map((column) => cellsOf(column).at(-1))).toEqual([0.2, 0]);
});

describe("an agent's source", () => {
  const nodes = {
    source: { type: "source", file: "data", read: { derive } },
    out: { type: "output" },
  };
  const agent = { nodes, links: chain("source", "out") };
  const data = tableFromRows(sorted);
  const madeIn = (values: object) =>
    Object.entries(values).filter(([name]) => /^h\d|row/.test(name));
  const expected = tableToRows(deriveColumns(data, derive).table).map(madeIn);

  it("derives as a table does, however the rows are cut", async () => {
    const { alerts, problems } = await runInMemory(agent, { data }, { sizes: [1, 7] });
    expect(problems).toEqual([]);
    expect(alerts.map(({ values }) => madeIn(values))).toEqual(expected);
  });

  it("goes on after a restart, and takes no row in twice", async () => {
    const found = [];
    async function run(rows: Table, saved?: string) {
      const loaded = {
        ...parseAgent(JSON.stringify(agent), "a.json"),
        models: new Map(),
        rulesets: new Map(),
      };
      const pipeline = new Pipeline(loaded, {
        deliver: (alerts) => void found.push(...alerts),
        note: () => {},
      });
      pipeline.remember(new Map([["source", "key"]]), saved && JSON.parse(saved));
      await pipeline.feed(pipeline.batchOf("source", rows));
      pipeline.intakeOf("source").position.nextRow = rows.rowCount;
      return JSON.stringify(pipeline.save());
    }
    await run(data, await run(selectRows(data, countTo(40))));
    expect(found.map(({ values }) => madeIn(values))).toEqual(expected);
  });

  it("gives no result, and says so, for a row that comes late", async () => {
    const source = { ...nodes.source, read: { derive: ["before=lag(x, time = t)"] } };
    const data = tableFromRows([1, 3, 2, 4].map((t) => ({ t, x: 10 * t })));
    const { alerts, problems } = await runInMemory(
      { ...agent, nodes: { ...nodes, source } },
      { data },
    );
    expect(alerts.map(({ values }) => values.before)).toEqual([null, 10, null, 30]);
    expect(problems).toEqual([expect.stringContaining("row 2: The time is earlier")]);
  });
});

describe("an edited formula", () => {
  const formula = (table: Table, name: string, text: string) =>
    editTable(table, {
      kind: "derive",
      name,
      formula: readFormula(text, table.columns).formula!,
      replaces: true,
    });
  const start = deriveColumns(tableFromRows([{ x: 1 }, { x: 2 }]), [
    "a=x + 1",
    "b=a * 2",
    "c=x * 10",
    "n=rowNumber()",
  ]).table;

  it("carries on to the columns made from it, and may use a later one", () => {
    const edited = editTable(formula(start, "a", "c + 1"), {
      kind: "cells",
      rows: [0],
      columns: ["x"],
      texts: [["5"]],
    });
    expect(tableToRows(edited)[0]).toEqual({ x: 5, a: 51, b: 102, c: 50, n: 0 });
    expect(cellsOf(editTable(start, { kind: "deleteRows", rows: [0] }).columns[4])).toEqual([0]);
  });

  it("is refused if it goes in a circle, or breaks another", () => {
    expect(() => formula(start, "a", "b + 1")).toThrow("computed from itself");
    expect(() => formula(start, "a", '"text"')).toThrow('"b" could no longer be computed');
    expect(() => formula(start, "x", "c")).toThrow('There is a column "x" already');
  });
});
