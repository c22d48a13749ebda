import type { Command } from "commander";
import { countOf, type Notice, withWarnings } from "../../../core/base";
import type { Table } from "../../../core/data";
import {
  cellAt,
  checkWritable,
  contentOf,
  noSuchColumn,
  writeDelimited,
  writeJson,
} from "../../../core/data";
import { queryTables } from "../../../core/usecases";
import { duckDb } from "../../duckdb/engine";
import { readTable } from "../../files/readTable";
import { writeTable } from "../../files/writeTable";
import { repeatedPair } from "../arguments";
import { addDataOptions, type DataFlags, toReadOptions, withReadProgress } from "../dataOptions";
import { examples, formatTable, type OutputOptions, print, printNotices, write } from "../output";
import { asFlags } from "../remedies";

/** A longer result, or one for a pipe, is printed as CSV. */
const MOST_ALIGNED_ROWS = 1000;

type Flags = DataFlags & OutputOptions & { table?: [string, string][]; out?: string };

export function define(command: Command): void {
  addDataOptions(command)
    .description("run a SQL query over data files: filter, join, group, pivot")
    .argument("<sql>", "one SELECT, in DuckDB's SQL")
    .option("--table <name=data>", "a file that the query may name; may repeat", repeatedPair)
    .option("--out <data>", "write the result to a file of any format")
    .addHelpText(
      "after",
      examples(
        'reckon query "SELECT region, avg(price) FROM s GROUP BY ALL" --table s=sales.xlsx',
        'reckon query "FROM s JOIN r USING (region)" --table s=sales.csv --table r=regions.csv --out all.csv',
      ),
    )
    .action((sql: string, flags: Flags) => {
      if (flags.out === "-" && flags.json) command.error("Give --out - or --json, not both.");
      const names = (flags.table ?? []).map(([name]) => name.toLowerCase());
      const twice = names.find((name, at) => names.indexOf(name) < at);
      if (twice !== undefined) command.error(`Two tables are named "${twice}".`);
      return run(sql, flags);
    });
}

async function run(sql: string, flags: Flags): Promise<void> {
  const { out, table: files = [] } = flags;
  if (out !== undefined && out !== "-") checkWritable(out);
  const { tables, notices } = await readTables(files, flags);
  const { table, notices: own } = await queryTables(sql, tables, duckDb());
  notices.push(...own);
  if (out !== undefined) await writeTable(out, table);
  if (flags.json) {
    await write('{"rows":');
    for await (const piece of writeJson(contentOf(table), false)) await write(piece);
    return write(`,${JSON.stringify(withWarnings({ notices }, asFlags)).slice(1)}\n`);
  }
  printNotices(notices);
  if (out === undefined) await printRows(table);
  else if (out !== "-") print(`Wrote ${countOf(table.rowCount, "row")} to ${out}.`);
}

/** A flag about a column, and a formula, apply to the files that they fit, and must fit one. */
async function readTables(
  files: [name: string, path: string][],
  flags: Flags,
): Promise<{ tables: Map<string, Table>; notices: Notice[] }> {
  const { derive, columns = [], ...general } = toReadOptions(flags);
  const options = { ...general, columns: columns.map((column) => ({ ...column, optional: true })) };
  const reads = [];
  for (const [, path] of files)
    reads.push(await withReadProgress((onProgress) => readTable(path, options, onProgress)));
  const raw = reads.map(({ table }) => table);
  const names = raw.flatMap((table) => table.columns.map(({ name }) => name));
  for (const { name } of columns) if (!names.includes(name)) throw noSuchColumn(name, names);
  const { tables, notices } = derive
    ? (await import("../../../core/usecases/deriveColumns")).deriveAmong(raw, derive)
    : { tables: raw, notices: [] };
  return {
    tables: new Map(files.map(([name], at) => [name, tables[at]])),
    notices: [...reads.flatMap((read) => read.notices), ...notices],
  };
}

async function printRows(table: Table): Promise<void> {
  const { rowCount, columns } = table;
  if (process.stdout.isTTY && rowCount <= MOST_ALIGNED_ROWS) {
    const rows = Array.from({ length: rowCount }, (_, row) =>
      columns.map((column) => cellAt(column, row)),
    );
    return print(
      formatTable(
        columns.map(({ name }) => name),
        rows,
      ),
    );
  }
  for await (const piece of writeDelimited(contentOf(table), ",")) await write(piece);
}
