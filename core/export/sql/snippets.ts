import type { SqlDialect } from "../../formula";
import { literal } from "../snippets/snippets";

const inShell = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;

/** The query reads no `$1,200` or `1/2/2024`, so a file goes through Reckon's reader first. */
const fromFile = (ending: string, load: string): string =>
  `# The table needs plain numbers and ISO dates. To make it from a file, run
#   reckon convert rows.csv plain.${ending}
# and then, once:
# ${load}
`;

/** Code that runs the query in a file, on the table that it names, which is `from` or `input`. */
export function sqlSnippet(
  dialect: SqlDialect,
  fileName: string,
  from = "input",
): { language: "python" | "shell"; code: string } {
  const query = `open(${literal(fileName)}, encoding="utf-8").read()`;
  const python = (code: string) => ({ language: "python", code }) as const;
  const table = /^\w+$/.test(from) ? from : "YOUR_TABLE";
  switch (dialect) {
    case "duckdb":
      return python(`import duckdb

with duckdb.connect("data.duckdb") as database:
${fromFile("parquet", `database.execute("""CREATE TABLE "${table}" AS FROM 'plain.parquet'""")`).replace(/^#/gm, "    #")}    database.sql(${query}).write_csv("answers.csv")
`);
    case "sqlite":
      return {
        language: "shell",
        code: `${fromFile("csv", `sqlite3 data.db '.import --csv plain.csv ${table}'`)}sqlite3 -header -csv data.db < ${inShell(fileName)} > answers.csv\n`,
      };
    case "postgres":
      return {
        language: "shell",
        code: `# To compile so long a query takes longer than to run it.\nPGOPTIONS='-c jit=off' psql --csv --file=${inShell(fileName)} > answers.csv\n`,
      };
    case "spark":
      return python(
        `from pyspark.sql import SparkSession\n\nspark = SparkSession.builder.getOrCreate()\nspark.conf.set("spark.sql.analyzer.maxIterations", 1000)  # for a query of many steps\n# A frame becomes a table by frame.createOrReplaceTempView("input").\nspark.sql(${query}).show()\n`,
      );
  }
}
