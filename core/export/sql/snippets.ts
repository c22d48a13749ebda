import type { SqlDialect } from "../../formula";
import { literal } from "../snippets/snippets";

const inShell = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;

/** Code that runs the query in a file, on the table that it names. */
export function sqlSnippet(
  dialect: SqlDialect,
  fileName: string,
): { language: "python" | "shell"; code: string } {
  const query = `open(${literal(fileName)}, encoding="utf-8").read()`;
  const python = (code: string) => ({ language: "python", code }) as const;
  switch (dialect) {
    case "duckdb":
      return python(
        `import duckdb\n\nwith duckdb.connect("data.duckdb") as database:\n    database.sql(${query}).write_csv("answers.csv")\n`,
      );
    case "sqlite":
      return {
        language: "shell",
        code: `sqlite3 -header -csv data.db < ${inShell(fileName)} > answers.csv\n`,
      };
    case "postgres":
      return {
        language: "shell",
        code: `# To compile so long a query takes longer than to run it.\nPGOPTIONS='-c jit=off' psql --csv --file=${inShell(fileName)} > answers.csv\n`,
      };
    case "spark":
      return python(
        `from pyspark.sql import SparkSession\n\nspark = SparkSession.builder.getOrCreate()\n# A frame becomes a table by frame.createOrReplaceTempView("input").\nspark.sql(${query}).show()\n`,
      );
  }
}
