// Real databases, each in a folder of its own, behind one interface.
import { execFileSync, spawn } from "node:child_process";
import { chownSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { DuckDBInstance } from "@duckdb/node-api";
import { parseExactJson } from "../../core/base/longDecimal";
import type { SqlDialect } from "../../core/formula/sql/dialects";
import { SPARK } from "./peers";

export type DatabaseRow = Record<string, unknown>;
export type ColumnType = "boolean" | "integer" | "double" | "decimal" | "string" | "date";

export interface Database {
  dialect: SqlDialect;
  query(text: string): Promise<DatabaseRow[]>;
  close(): void;
}

const PIPED = { encoding: "utf8", maxBuffer: 1 << 28, stdio: "pipe" } as const;

async function duckdb(): Promise<Database> {
  const instance = await DuckDBInstance.create(":memory:", { threads: "1" });
  const connection = await instance.connect();
  return {
    dialect: "duckdb",
    query: async (text) => (await connection.runAndReadAll(text)).getRowObjectsJson(),
    close: () => (connection.closeSync(), instance.closeSync()),
  };
}

function sqlite(): Database {
  const folder = mkdtempSync(join(tmpdir(), "reckon-sqlite-"));
  return {
    dialect: "sqlite",
    query: async (input) =>
      JSON.parse(
        execFileSync("sqlite3", ["-bail", "-json", join(folder, "data.db")], { ...PIPED, input }) ||
          "[]",
      ),
    close: () => rmSync(folder, { recursive: true }),
  };
}

/** It listens only on a socket in its folder. Root runs it as `postgres`. */
function postgres(): Database {
  const folder = mkdtempSync(join(tmpdir(), "reckon-postgres-"));
  const programs = join(
    "/usr/lib/postgresql",
    readdirSync("/usr/lib/postgresql").sort().at(-1)!,
    "bin",
  );
  const id = (flag: string) => Number(execFileSync("id", [flag, "postgres"], PIPED));
  const user = process.getuid?.() === 0 ? { uid: id("-u"), gid: id("-g") } : undefined;
  if (user) chownSync(folder, user.uid, user.gid);
  const run = (program: string, args: string[], input?: string) =>
    execFileSync(join(programs, program), args, { ...PIPED, ...user, cwd: folder, env: {}, input });
  run("initdb", [
    "-D",
    "data",
    "-U",
    "test",
    "-A",
    "trust",
    "-E",
    "UTF8",
    "--no-locale",
    "--no-sync",
  ]);
  const options = `-c listen_addresses='' -k '${folder}' -c jit=off -c fsync=off`;
  run("pg_ctl", ["start", "-w", "-D", "data", "-l", "log", "-o", options]);
  return {
    dialect: "postgres",
    async query(text) {
      const input = /^(CREATE|DROP)/.test(text)
        ? text
        : `SELECT json_agg(each_row) FROM (\n${text}\n) AS each_row`;
      const args = ["-XqAt", "-v", "ON_ERROR_STOP=1", "-h", folder, "-U", "test", "postgres"];
      return parseExactJson(run("psql", args, input).trim() || "[]") as DatabaseRow[];
    },
    close() {
      run("pg_ctl", ["stop", "-D", "data", "-m", "immediate"]);
      rmSync(folder, { recursive: true });
    },
  };
}

const SPARK_SERVER = `import json, sys
from pyspark.sql import SparkSession
spark = (SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false")
    .config("spark.driver.host", "127.0.0.1").config("spark.driver.bindAddress", "127.0.0.1")
    .config("spark.sql.shuffle.partitions", "1").getOrCreate())
spark.sparkContext.setLogLevel("OFF")
for line in sys.stdin:
    try: answer = [row.asDict() for row in spark.sql(json.loads(line)).collect()]
    except Exception as error: answer = str(error)[:1000]
    print(json.dumps(answer, default=str), flush=True)`;

function spark(): Database {
  const folder = mkdtempSync(join(tmpdir(), "reckon-spark-"));
  const python = join(SPARK, "bin/python");
  const env = {
    PATH: `${SPARK}/bin:${process.env.PATH}`,
    JAVA_HOME: join(SPARK, "lib/jvm"),
    SPARK_LOCAL_IP: "127.0.0.1",
    LANG: "C.UTF-8",
  };
  const child = spawn(python, ["-c", SPARK_SERVER], {
    cwd: folder,
    env,
    stdio: ["pipe", "pipe", "ignore"],
  });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  return {
    dialect: "spark",
    async query(text) {
      child.stdin.write(`${JSON.stringify(text)}\n`);
      const answer = JSON.parse((await lines.next()).value ?? '"Spark has ended."');
      if (typeof answer === "string") throw new Error(answer);
      return answer;
    },
    close: () => (child.stdin.end(), rmSync(folder, { recursive: true })),
  };
}

export const openDatabase = async (dialect: SqlDialect): Promise<Database> =>
  ({ duckdb, sqlite, postgres, spark })[dialect]();

const TYPES: Record<SqlDialect, Record<ColumnType, string>> = Object.fromEntries(
  Object.entries({
    duckdb: ["DOUBLE", "TEXT", "TEXT", "TIMESTAMP"],
    postgres: ["float8", "numeric", "text", "timestamp"],
    sqlite: ["REAL", "TEXT", "TEXT", "TEXT"],
    spark: ["DOUBLE", "STRING", "STRING", "TIMESTAMP_NTZ"],
  }).map(([dialect, [double, decimal, string, date]]) => [
    dialect,
    { boolean: "BOOLEAN", integer: "BIGINT", double, decimal, string, date },
  ]),
) as never;

/** Makes `input`, with a column `at` that counts its rows. Text goes in as bytes, so that no quoting is shared with the export. */
export async function fill(
  database: Database,
  columns: Record<string, ColumnType>,
  rows: DatabaseRow[],
  table = "input",
) {
  const { dialect } = database;
  const quote = dialect === "spark" ? "`" : '"';
  const cell = (value: unknown, type: ColumnType) => {
    const hex = Buffer.from(String(value)).toString("hex");
    const text = {
      duckdb: `decode(from_hex('${hex}'))`,
      postgres: `convert_from('\\x${hex}', 'UTF8')`,
      sqlite: `x'${hex}'`,
      spark: `CAST(x'${hex}' AS STRING)`,
    }[dialect];
    const plain =
      typeof value === "boolean"
        ? value
        : type === "double"
          ? `'${Number(value).toExponential(17)}'`
          : `'${value}'`;
    return `CAST(${value === null || value === undefined ? "NULL" : type === "string" ? text : plain} AS ${TYPES[dialect][type]})`;
  };
  const entries = Object.entries(columns);
  const names = ["at", ...Object.keys(columns)].map(
    (name) => quote + name.replaceAll(quote, quote + quote) + quote,
  );
  const values = rows.map(
    (row, at) => `(${[at, ...entries.map(([name, type]) => cell(row[name], type))].join(", ")})`,
  );
  const select = `WITH given (${names.join(", ")}) AS (VALUES ${values.join(", ")}) SELECT * FROM given`;
  await database.query(
    dialect === "spark"
      ? `CREATE OR REPLACE TEMP VIEW ${table} AS ${select}`
      : `DROP TABLE IF EXISTS ${table}; CREATE TABLE ${table} AS ${select};`,
  );
}
