import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { NODE, RECKON, reckon, reckonJson } from "../../support/cli";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
const sales = scratch.write(
  "sales.csv",
  "shop;day;price\n007;31.01.2024;1,5\n008;01.02.2024;\n007;02.02.2024;2,25\n",
);
const shops = scratch.write("shops.json", '[{"shop": "007", "town": "Ely"}]');
const TABLES = ["--table", `sales=${sales}`, "--table", `my shops=${shops}`];

test("joins files as Reckon reads them, with formulas and types for the files that they fit", () => {
  const sql =
    'SELECT town, max(day) AS last, sum(twice) AS sum FROM sales LEFT JOIN "my shops" USING (shop) GROUP BY ALL ORDER BY ALL';
  expect(
    reckonJson(["query", sql, ...TABLES, "--derive", "twice=price * 2", "--type", "town=text"]),
  ).toEqual({
    rows: [
      { town: "Ely", last: "2024-02-02", sum: 7.5 },
      { town: null, last: "2024-02-01", sum: null },
    ],
    notices: [],
    warnings: [],
  });
  expect(reckon(["query", sql, ...TABLES, "--type", "twon=text"]).stderr).toContain(
    'no column "twon"',
  );
});

test("prints CSV to a pipe, or writes a file", () => {
  const query = ["query", "SELECT shop, 1 / 0 AS x FROM sales LIMIT 1", ...TABLES];
  expect(reckon(query)).toMatchObject({
    stdout: "shop,x\n007,\n",
    stderr: expect.stringContaining("infinite"),
  });
  expect(reckon([...query, "--out", scratch.path("out.jsonl")]).stdout).toContain("Wrote 1 row");
  expect(readFileSync(scratch.path("out.jsonl"), "utf8")).toBe('{"shop":"007","x":null}\n');
});

test("a faulty query has its place, and writes nothing", () => {
  const { status, stderr } = reckon([
    "query",
    "SELECT\n  prise FROM sales",
    ...TABLES,
    "--out",
    scratch.path("none.csv"),
  ]);
  expect([status, existsSync(scratch.path("none.csv"))]).toEqual([1, false]);
  expect(stderr).toMatch(/^line 2, column 3: .*"prise"/);
});

test("only a query loads DuckDB", () => {
  const probe = scratch.write(
    "probe.cjs",
    'process.on("exit", () => console.error(Object.keys(require.cache).some((path) => path.includes("@duckdb"))))',
  );
  const loads = (...args: string[]) =>
    spawnSync(NODE, ["--require", probe, ...args], { encoding: "utf8" }).stderr.trim();
  expect(loads(RECKON, "query", "SELECT 1")).toBe("true");
  expect(loads(RECKON, "describe", sales)).toBe("false");
  expect(loads(RECKON, "--help")).toBe("false");
  expect(loads("dist/node/library.js")).toBe("false");
});
