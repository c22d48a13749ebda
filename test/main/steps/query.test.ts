import { existsSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { cellsOf, numberColumn, textColumn } from "../../../core/data/columns";
import { tableToRows } from "../../../core/data/rows";
import { bindQuery } from "../../../core/data/steps/sqlQuery";
import type { Column, Table } from "../../../core/data/table";
import { duckDb } from "../../../main/duckdb/engine";
import { query } from "../../../main/library/steps";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
beforeAll(() => void vi.stubEnv("TMPDIR", scratch.folder));
afterAll(() => void vi.unstubAllEnvs());
const spillFolders = () => readdirSync(scratch.folder).filter((name) => name.startsWith(".reckon"));

const numbers = (name: string, ...values: number[]) =>
  numberColumn(name, Float64Array.from(values));
const dates = (name: string, ...texts: string[]): Column => ({
  ...numbers(name, ...texts.map(Date.parse)),
  type: "date",
  kind: "continuous",
});
const rowsOf = async (sql: string, tables = {}) => tableToRows((await query(sql, tables)).table);
const failure = (sql: string, tables = {}) =>
  query(sql, tables).then(
    () => expect.unreachable(sql),
    (error) => error,
  );
const SMALL = { sales: [{ region: "north", price: 2 }] };

describe("the trip through DuckDB", () => {
  const every: Table = {
    rowCount: 4,
    columns: [
      { ...numbers("whole", 2 ** 53 - 1, -(2 ** 53) + 1, NaN, -1), role: "output" },
      {
        ...numbers("real", 0.1 + 0.2, -1e-310, NaN, 1.7e308),
        preparation: { decimal: ",", missing: ["-999"] },
      },
      { ...numbers("round", 1, 2, 3, NaN), type: "number", kind: "continuous" },
      textColumn("text", ["", "a text of over twelve bytes 😀", null, 'O\'Hara "x"']),
      textColumn("odd", ["a\0b", "a\0c", "\ufeffx", null]),
      {
        ...textColumn("size", ["small", "large", "unused", null]),
        codes: Int32Array.of(1, 0, -1, 1),
        declared: true,
      },
      textColumn("none", [null, null, null, null]),
      dates("day", "1969-12-31", "2024-02-29", "", "9999-12-31"),
      dates(
        "time",
        "1901-01-01T00:00:00.001Z",
        "2024-03-31T02:30:00Z",
        "",
        "9999-12-31T23:59:59.999Z",
      ),
      {
        ...dates(
          "instant",
          "2024-03-31T00:00:00Z",
          "",
          "1969-12-31T23:59:59.999Z",
          "2024-10-27T01:30:00Z",
        ),
        zoned: true,
      },
      { ...numbers("Whole", 1, 2, 3, 4), role: "ignore" },
      numbers('a "b"; --', 5, 6, 7, 8),
    ],
  };

  test("keeps every type, value, role and preparation", async () => {
    const { table, notices } = await query("FROM t", { t: every });
    expect(table).toEqual(every);
    expect(notices.map(({ code }) => code)).toEqual(["sql-name"]);
  });

  test("keeps rows in order and missing values in place across vectors", async () => {
    const rows = Array.from({ length: 70_000 }, (_, row) => row);
    const columns = [
      numberColumn(
        "n",
        Float64Array.from(rows, (row) => (row % 7 === 0 ? NaN : row)),
      ),
      ...[300, 1e6].map((size) =>
        textColumn(
          `t${size}`,
          rows.map((row) => (row % 2049 === 0 ? null : `the text number ${row % size}`)),
        ),
      ),
    ];
    const { table } = await query("FROM t", { t: { rowCount: rows.length, columns } });
    expect(table.columns.map((column) => cellsOf(column).join())).toEqual(
      columns.map((column) => cellsOf(column).join()),
    );
  });

  test("a computed column takes nothing from a source of its name", async () => {
    const { table } = await query("SELECT real / 2 AS real FROM t", { t: every });
    expect(table.columns[0].preparation).toBeUndefined();
  });

  test.each([
    ["1 < 2", "true"],
    ["1.25", 1.25],
    ["-12345678.9012::DECIMAL(38, 10)", -12345678.9012],
    ["(-5)::HUGEINT", -5],
    ["INTERVAL 90 MINUTE", "01:30:00"],
    ["TIME '14:05:00.25'", "14:05:00.25"],
    ["[1::BIGINT, NULL]", "[1,null]"],
    ["{'a': 'x', 'b': [1.5::DOUBLE]}", '{"a":"x","b":[1.5]}'],
    ["TIMESTAMP_S '1960-01-02 03:04:05'", "1960-01-02T03:04:05"],
    ["TIMESTAMPTZ '2024-06-01 12:00:00+02'", "2024-06-01T10:00:00Z"],
    ["NULL", null],
    ["9007199254740993", "9007199254740993", "long-numbers"],
    ["18446744073709551615::UBIGINT", "18446744073709551615", "long-numbers"],
    [
      "-170141183460469231731687303715884105727",
      "-170141183460469231731687303715884105727",
      "long-numbers",
    ],
    ["0.12345678901234567891::DECIMAL(38, 20)", "0.12345678901234567891", "long-numbers"],
    ["1 / 0", null, "infinite-values"],
    ["'infinity'::TIMESTAMP", null, "infinite-values"],
    ["TIMESTAMP_NS '2024-01-01 00:00:00.0015'", "2024-01-01T00:00:00.001", "fine-times"],
  ])("%s comes back as %j", async (expression, value, ...codes) => {
    const { table, notices } = await query(`SELECT ${expression} AS x`);
    expect([tableToRows(table), notices.map(({ code }) => code)]).toEqual([[{ x: value }], codes]);
  });
});

describe("a query", () => {
  test("may pivot, repeat a name, and end in a semicolon", async () => {
    expect(await rowsOf("PIVOT sales ON region USING sum(price);", SMALL)).toEqual([{ north: 2 }]);
    expect(await rowsOf("SELECT a.price, b.price FROM (FROM sales) a, SALES b", SMALL)).toEqual([
      { price: 2, price_2: 2 },
    ]);
  });

  test.each([
    ["SELECT 'é',\n  'ü', prise FROM sales", 2, 8, /"prise".*"price"/],
    ["SELECT *\nFROM sails", 2, 6, /no table "sails"\. Did you mean "sales"\?/],
    ["SELECT 1 +\n  FROM FROM", 2, 3, /Syntax error/],
    ["SELECT region::INT FROM sales", 1, 14, /north/],
    ["SELECT mode2(price) FROM sales", 1, 8, /mode2/],
  ])("%j fails at its place", async (sql, line, column, message) => {
    const error = await failure(sql, SMALL);
    expect(error.message).toMatch(message);
    expect(error.place).toEqual({ line, column });
  });

  test.each([
    ["SELECT price FROM sales s JOIN shops ON s.price = shops.rate, rates", "sales shops rates"],
    [
      'WITH x AS (FROM "My Sales") SELECT rates, (SELECT 1 FROM main.shops) FROM x',
      "My Sales shops",
    ],
    ["SELECT 'from sales', f(1, rates) -- join shops", ""],
    ["PIVOT (sales JOIN shops USING (k)) ON k", "sales shops"],
  ])("%j reads just the tables that it names", (sql, names) => {
    const offered = ["My Sales", "sales", "shops", "rates", "price"].map((name) => ({
      name,
      table: name,
    }));
    expect(
      bindQuery(sql, offered)
        .names.map(({ name }) => name)
        .join(" "),
    ).toBe(names);
  });

  test("that fails after many rows gives none", async () => {
    const late = "SELECT if(range < 900000, range, error('too late')) FROM range(1000000)";
    expect((await failure(late)).message).toMatch(/too late/i);
  });

  test("can be cancelled, and leaves no folder", async () => {
    const signal = AbortSignal.timeout(300);
    await expect(
      query("SELECT sum(hash(range)) FROM range(1e13::BIGINT)", {}, { signal }),
    ).rejects.toMatchObject({ name: "TimeoutError" });
    expect(spillFolders()).toEqual([]);
  });

  test("spills to a private folder, which is removed", async () => {
    const sql =
      "SELECT max(n) AS n FROM (SELECT row_number() OVER (ORDER BY hash(range)) AS n FROM range(4000000))";
    const modes = new Set<number>();
    const watching = setInterval(() => {
      for (const folder of spillFolders().map((name) => scratch.path(name))) {
        try {
          if (readdirSync(folder).length > 0) modes.add(statSync(folder).mode & 0o777);
        } catch {
          // It has just been removed.
        }
      }
    }, 5);
    const { table } = await query(sql, {}, { memoryLimit: 60e6 }).finally(() =>
      clearInterval(watching),
    );
    expect([tableToRows(table), [...modes], spillFolders()]).toEqual([[{ n: 4e6 }], [0o700], []]);
  });
});

describe("a query reaches nothing outside", () => {
  const attempts = (file: string) => {
    const beside = (name: string) => join(dirname(file), name);
    return [
      `FROM '${file}'`,
      `FROM read_csv('${file}')`,
      `SELECT (SELECT content FROM system.main."READ_TEXT" /* */ ('${file}'))`,
      `FROM glob('${beside("*")}')`,
      `FROM query('FROM read_' || 'text(''${file}'')')`,
      `FROM read_blob(current_setting('temp_directory') || '/*')`,
      `DESCRIBE FROM read_csv('${file}')`,
      `PIVOT (FROM "read_text" /* */ ('${file}')) ON content`,
      `PIVOT (FROM read_text\u00a0('${file}')) ON content`,
      `COPY (SELECT 1) TO '${beside("written.csv")}'`,
      `SELECT 1; COPY (SELECT 1) TO '${beside("written.csv")}'`,
      `ATTACH '${beside("written.csv")}' AS other`,
      `EXPORT DATABASE '${beside("written.csv")}'`,
      `LOAD '${file}'`,
      "SET enable_external_access = true",
      "CREATE TABLE made AS SELECT 1",
    ];
  };

  test.each(["a folder of the user's", "its own spill folder"])("in %s", async (where) => {
    await duckDb()(new Map(), async (database) => {
      const file = scratch.path(
        join(where.includes("spill") ? spillFolders()[0] : "", "private.csv"),
      );
      writeFileSync(file, "word\nclassified\n");
      for (const sql of attempts(file)) {
        const error = await database.selectGuarded(sql).then(
          () => expect.unreachable(sql),
          (thrown) => thrown,
        );
        expect(error.message, sql).toMatch(
          /reads only the tables|Only a query|one query at a time/,
        );
      }
      expect(existsSync(join(dirname(file), "written.csv"))).toBe(false);
    });
  });

  test("and DuckDB itself is locked, behind the guard", async () => {
    writeFileSync(scratch.path("private.csv"), "word\nclassified\n");
    const reading = duckDb()(new Map(), (database) =>
      database.select(`FROM '${scratch.path("private.csv")}'`),
    );
    await expect(reading).rejects.toMatchObject({ code: "sql-refused" });
    const names = [
      "enable_external_access",
      "autoinstall_known_extensions",
      "autoload_known_extensions",
      "lock_configuration",
    ];
    const [settings] = await rowsOf(`SELECT ${names.map((name) => `current_setting('${name}')`)}`);
    expect(Object.values(settings)).toEqual(["false", "false", "false", "true"]);
  });
});
