import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { Random } from "../../../core/base/random";
import { toSql } from "../../../core/export/sql/query";
import { createPredictor } from "../../../core/learning/model/answers";
import type { Model } from "../../../core/learning/model/model";
import { flatten } from "../../../core/rules/analysis/flatten/flatten";
import { loadRuleset } from "../../../core/rules/formats/read";
import { NODE, RECKON } from "../../support/cli";
import { benchPath, type Figure, timeProcess } from "../harness";

const ROWS = 1_000_000;
const RULES = resolve("resources/example/credit.arl");
const LOANS = resolve("resources/example/generated/loans.csv");

const IN_DUCKDB = `import { readFileSync } from "node:fs";
import { DuckDBInstance } from "@duckdb/node-api";
const [data, out] = process.argv.slice(1);
const database = await (await DuckDBInstance.create()).connect();
await database.run(\`CREATE VIEW input AS FROM read_csv('\${data}'); COPY (\${readFileSync(0, "utf8")}) TO '\${out}'\`);`;

function applications() {
  const path = benchPath("applications.csv");
  if (existsSync(path)) return path;
  const random = new Random(1);
  const purposes = ["car", "home", "holiday", "business"];
  const line = () =>
    [
      15_000 + random.below(90_000),
      (1e5 + random.below(3e6)) / 100,
      purposes[random.below(4)],
      random.below(4),
    ].join();
  writeFileSync(
    path,
    `income,amount,purpose,latePayments\n${Array.from({ length: ROWS }, line).join("\n")}\n`,
  );
  return path;
}

/** Both are whole processes, from a CSV file to a CSV file. */
export async function* measure(): AsyncIterable<Figure> {
  const [data, out] = [applications(), benchPath("decided.csv")];
  const ruleset = loadRuleset(readFileSync(RULES, "utf8"));
  for (const algorithm of ["auto", "linear", "trees", "adam"]) {
    const file = benchPath(`repayment-${algorithm}.json`);
    timeProcess(NODE, [
      RECKON,
      "train",
      LOANS,
      "--target",
      "outcome",
      "--algorithm",
      algorithm,
      "--out",
      file,
    ]);
    const model = JSON.parse(readFileSync(file, "utf8")) as Model;
    const flattened = flatten(ruleset, {
      models: new Map([["repayment", createPredictor(model)]]),
    });
    if (!("flat" in flattened)) throw new Error("The example does not flatten.");
    const query = toSql(
      { ruleset, flat: flattened.flat, models: new Map([["repayment", model]]) },
      { dialect: "duckdb" },
    );
    const own = timeProcess(NODE, [
      RECKON,
      "run",
      RULES,
      "--model",
      `repayment=${file}`,
      "--data",
      data,
      "--out",
      out,
    ]).seconds;
    const theirs = timeProcess(
      NODE,
      ["--input-type=module", "-e", IN_DUCKDB, data, out],
      query,
    ).seconds;
    yield {
      name: `The example's decision with a model by ${algorithm}: a million rows in DuckDB, against \`reckon run\``,
      value: theirs / own,
      unit: "× the time",
      atMost: 1,
      detail: `${theirs.toFixed(1)} s against ${own.toFixed(1)} s`,
    };
  }
}
