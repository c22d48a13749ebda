import { DuckDBInstance } from "@duckdb/node-api";
import type { Step } from "../../../core/data/steps/stepSchema";
import { readTable } from "../../../main/files/readTable";
import { query, runSteps } from "../../../main/library/steps";
import { bestSeconds, type Figure } from "../harness";

const FLIGHTS = "node_modules/vega-datasets/data/flights-3m.parquet";
const AIRPORTS = "node_modules/vega-datasets/data/airports.csv";
const REPEATS = Number(process.env.RECKON_REPEATS ?? 3);

/** Each step, or none for a query, with the SQL that a user of DuckDB would write. That keeps no order. */
const CASES: Record<string, [Step | undefined, string]> = {
  filter: [
    { kind: "filter", filters: [{ column: "delay", test: ">", value: "0" }] },
    "FROM flights WHERE delay > 0",
  ],
  join: [
    { kind: "join", table: "airports", on: [["origin", "iata"]] },
    "SELECT * EXCLUDE (iata) FROM flights LEFT JOIN airports ON origin = iata",
  ],
  group: [
    { kind: "group", by: ["origin"], summaries: [{ statistic: "mean", column: "delay" }] },
    "SELECT origin, avg(delay) FROM flights GROUP BY origin",
  ],
  append: [{ kind: "append", table: "flights" }, "FROM flights UNION ALL FROM flights"],
  pivot: [
    { kind: "pivot", by: ["origin"], across: "destination", statistic: "mean", column: "delay" },
    "PIVOT flights ON destination USING avg(delay) GROUP BY origin",
  ],
  unpivot: [
    { kind: "unpivot", columns: ["delay", "distance"] },
    "UNPIVOT flights ON delay, distance",
  ],
  "remove duplicates": [{ kind: "distinct" }, "SELECT DISTINCT * FROM flights"],
  bin: [
    { kind: "bin", column: "distance", edges: [300, 600, 1000] },
    "SELECT *, CASE WHEN distance < 300 THEN 'a' WHEN distance < 600 THEN 'b' WHEN distance < 1000 THEN 'c' ELSE 'd' END FROM flights",
  ],
  "the group as a query": [undefined, "SELECT origin, avg(delay) FROM flights GROUP BY origin"],
  "the join as a query": [undefined, "FROM flights LEFT JOIN airports ON origin = iata"],
};

/** Reckon's table in and out, against DuckDB from a table of its own into another. */
export async function* measure(): AsyncIterable<Figure> {
  const tables = {
    flights: (await readTable(FLIGHTS)).table,
    airports: (await readTable(AIRPORTS)).table,
  };
  const instance = await DuckDBInstance.create(":memory:");
  const own = await instance.connect();
  await own.run(
    `CREATE TABLE flights AS FROM '${FLIGHTS}'; CREATE TABLE airports AS FROM '${AIRPORTS}'`,
  );
  for (const [name, [step, sql]] of Object.entries(CASES)) {
    const ours = await bestSeconds(
      () => (step ? runSteps(tables.flights, [step], { tables }) : query(sql, tables)),
      REPEATS,
    );
    const theirs = await bestSeconds(
      () => own.run(`CREATE OR REPLACE TABLE result AS ${sql}`),
      REPEATS,
    );
    await own.run("DROP TABLE result");
    yield {
      name: `${name}, 3 million flights`,
      value: ours / (2 * theirs + 1),
      unit: "of 2 × DuckDB + 1 s",
      ...(step && { atMost: 1 }),
      detail: `${ours.toFixed(2)} s against ${theirs.toFixed(2)} s`,
    };
  }
  instance.closeSync();
}
