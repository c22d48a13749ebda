import { beforeAll, expect, it } from "vitest";
import { tableFromRows, tableToRows } from "../../../../core/data/rows";
import { sqlCheck } from "../../../../core/export/sql/check";
import { toSql } from "../../../../core/export/sql/query";
import { train } from "../../../../core/usecases/train";
import { type ColumnType, type DatabaseRow, fill } from "../../../support/databases";
import { drawRowRuleset, everyRow } from "../../../support/rowRulesets";
import {
  answersOf,
  expectPredictions,
  expectRuns,
  inEachDatabase,
  isRefusal,
  rulesOf,
} from "./support";

const COUNT = Number(process.env.RECKON_DRAWS ?? 12);

inEachDatabase((database) => {
  it.each([{ closed: true }, { closed: false }, { plain: true }])(
    "gives a run's outputs for drawn rulesets: %o",
    async (options) => {
      let [tried, declined, refused] = [0, 0, 0];
      for (let seed = 1; seed <= COUNT; seed++) {
        const drawn = drawRowRuleset(seed, options);
        const rows = everyRow(drawn);
        try {
          declined += await expectRuns(
            database,
            rulesOf(drawn.source, { tables: drawn.tables }),
            rows,
          );
          tried += rows.length;
        } catch (error) {
          if (!isRefusal(error)) throw error;
          refused++;
        }
      }
      expect(declined).toBeLessThanOrEqual(tried / 10);
      expect(refused).toBeLessThanOrEqual(database.dialect === "postgres" ? 0 : COUNT / 2);
    },
    600_000,
  );
});

const ruleset = (variables: string, inputs: string, outputs: string, rules: string) =>
  rulesOf(
    `ruleset Tried {\nvariables { ${variables} }\ninputs { ${inputs} };\noutputs { ${outputs} };\nvoid process() {\n${rules}\n}\n}`,
  );

const many = (count: number, line: (at: number) => string, joint = "\n") =>
  Array.from({ length: count }, (_, at) => line(at)).join(joint);

/** Each rule reads what the one before it has set. */
const scorecard = (rules: number) =>
  ruleset(
    "Double x; Integer points = 0;",
    "x",
    "points",
    many(rules, (at) => `R${at}: if (x > ${at}) then points = points + ${at % 7};`),
  );

const HOSTILE = [
  "it's",
  'a "b"',
  "back\\slash\\",
  "\\'); DROP TABLE input; --",
  "${spark.app.name}",
  "$1 %s ? :x",
  "a\r\nb\t",
  "é😀`",
  "*/ DOUBLE",
];

inEachDatabase((database) => {
  const { dialect } = database;

  it("keeps values as text", async () => {
    const rules = HOSTILE.map(
      (text, at) =>
        `R${at}: if (word == ${JSON.stringify(text)}) then { said = ${JSON.stringify(`${text}!`)}; all.add(word); }`,
    );
    const tried = ruleset(
      "String word; String said; String[] all = [];",
      "word",
      "said, all",
      rules.join("\n"),
    );
    expect(
      await expectRuns(
        database,
        tried,
        [...HOSTILE, "other"].map((word) => ({ word })),
      ),
    ).toBe(0);
  });

  it("matches a number to the code that it stands for, or gives an error", async () => {
    const outOf = async (rules: string, type: ColumnType, zips: unknown[], cast?: string) => {
      const { decision } = ruleset('String zip; String out = "other";', "zip", "out", rules);
      await fill(database, { zip: type }, zips.map((zip) => ({ zip })) as DatabaseRow[]);
      const cells = `SELECT "at", ${cast ? `CAST(zip AS ${cast})` : "zip"} AS zip FROM input`;
      const query = toSql(decision, { dialect, from: "cells" });
      const found = await database.query(
        `WITH cells AS (${dialect === "spark" ? cells.replaceAll('"', "`") : cells}) SELECT * FROM (${query}) AS answers`,
      );
      return found
        .sort((a, b) => Number(a.at) - Number(b.at))
        .map((row) => row.reckon_error ?? row.out);
    };
    const error = '"zip" needs text, since a number has lost its leading zeros.';
    const named = ["02134", "3", "2.5", "30000000", "07", "007"]
      .map((code, at) => `R${at}: if (zip == "${code}") then out = "is ${code}";`)
      .join("\n");
    const numbers = [2134, 3, 30000000, 7, 8, null];
    const wanted = ["is 02134", "is 3", "is 30000000", error, "other", "other"];
    expect(await outOf(named, "integer", numbers)).toEqual(wanted);
    for (const cast of [undefined, "DECIMAL(12, 2)"])
      expect(await outOf(named, "double", [...numbers, 2.5], cast)).toEqual([...wanted, "is 2.5"]);
    expect(await outOf(named, "string", ["02134", "2134", "3.0", "7", "07", "x"])).toEqual([
      "is 02134",
      "other",
      "other",
      "other",
      "is 07",
      "other",
    ]);
    const part = 'R: if (startsWith(zip, "02")) then out = "east";';
    expect(await outOf(part, "integer", [2134, null])).toEqual([error, "other"]);
    expect(await outOf(part, "string", ["02134", "2134"])).toEqual(["east", "other"]);
  });

  it("matches a number to a model's category, also through rules", async () => {
    const zips = ["02134", "00501", "90210"];
    const kinds = ["a", "b", "c"];
    const table = tableFromRows(
      Array.from({ length: 60 }, (_, at) => ({ zip: zips[at % 3], kind: kinds[at % 3] })),
    );
    const { model } = await train({ table, settings: { algorithm: "linear", targets: ["kind"] } });
    const { decision } = rulesOf(
      `ruleset Post { variables { String zip; String prediction; Model m = new Model("m"); }
        inputs { zip }; outputs { prediction }; void process() { : prediction = m.predict(this); } }`,
      {},
      new Map([["m", model]]),
    );
    const rows = zips.map((zip) => ({ zip: Number(zip) }));
    for (const each of [{ model }, decision])
      for (const zip of ["integer", "double"] as const) {
        const found = await answersOf(database, each, { zip }, rows);
        expect(found.map(({ prediction }) => prediction)).toEqual(kinds);
      }
    await expectPredictions(database, model, { zip: "string" }, [
      { zip: "2134" },
      { zip: "02134" },
    ]);
  });

  it("keeps names as text", async () => {
    const names = HOSTILE.filter((name) => !/\r|\$\{/.test(name));
    const table = tableFromRows(
      Array.from({ length: 40 }, (_, row) => ({
        ...Object.fromEntries(names.map((name, at) => [name, (row * 1.5) % (at + 7.25)])),
        y: names[row % 4],
      })),
    );
    const { model } = await train({ table, settings: { algorithm: "linear", targets: ["y"] } });
    await expectPredictions(
      database,
      model,
      Object.fromEntries(names.map((name) => [name, "double"])),
      tableToRows(table),
    );
  });

  it("gives an output that is named like an input or another output a number", async () => {
    const { decision } = ruleset(
      "Double x; Double y; Double Y;",
      "x",
      "x, y, Y",
      "R: { y = x; x = x + 1; Y = 7; }",
    );
    const [row] = await answersOf(database, decision, { x: "double", v1: "string" }, [
      { x: 1, v1: "kept" },
    ]);
    expect(row).toEqual({
      at: 0,
      x: 1,
      v1: "kept",
      x_2: 2,
      y: 1,
      [dialect === "postgres" ? "Y" : "Y_2"]: 7,
      reckon_error: null,
    });
  });

  it("is refused by the database if the table has an output's name or lacks an input, and takes a prefix and a table", async () => {
    const { decision } = ruleset("Double x; Double y;", "x", "y", "R: y = 2 * x;");
    await expect(
      answersOf(database, decision, { x: "double", y: "double" }, [{ x: 1, y: 5 }]),
    ).rejects.toThrow(/ambiguous/i);
    await expect(answersOf(database, decision, { z: "double" }, [{ z: 1 }])).rejects.toThrow(
      /\bx\b/,
    );
    await fill(database, { x: "double", y: "double" }, [{ x: 1, y: 5 }], "loans");
    const from = {
      duckdb: "main.loans",
      sqlite: 'main."loans"',
      postgres: "public.loans",
      spark: "loans",
    }[dialect];
    expect(await database.query(toSql(decision, { dialect, from, prefix: "new_" }))).toEqual([
      { at: 0, x: 1, y: 5, new_y: 2, new_reckon_error: null },
    ]);
  });

  it("gives a row that fails a reason and no outputs, and goes on", async () => {
    const { decision } = ruleset(
      "Integer n; Double share; String seen;",
      "n",
      "share, seen",
      'R: { seen = "yes"; share = 1.0 / n; }',
    );
    const found = await answersOf(database, decision, { n: "double" }, [
      { n: 0 },
      { n: 1.5 },
      { n: 4 },
      { n: 4 },
    ]);
    expect(found.map(({ share, seen, reckon_error }) => [share, seen, reckon_error])).toEqual([
      [null, null, "The rules end in an error."],
      [null, null, '"n" needs a whole number below 2^53.'],
      [0.25, "yes", null],
      [0.25, "yes", null],
    ]);
  });

  it("writes a check of outputs of every type", async () => {
    const { decision, checked } = ruleset(
      "Decimal price; Date day; Boolean rush; Decimal each; Date due; Boolean late; Double[] parts = [];",
      "price, day, rush",
      "each, due, late, parts",
      "R: { each = round(10 / price, 2); due = day.addHours(36); late = not rush; parts.add(toDouble(price) / 3); }",
    );
    const rows = [3, 0, null, 19.99].map((price, at) =>
      checked({ price, day: at === 2 ? null : "2024-02-28", rush: at > 1 }),
    );
    const verdict = async () =>
      Object.values((await database.query(sqlCheck(decision, database, rows)))[0]).map(Number);
    expect(await verdict()).toEqual([4, 0, 0]);
    rows[3].answer!.each = 0.501;
    expect(await verdict()).toEqual([4, 1, 4]);
  });

  // As the snippet does.
  if (dialect === "spark")
    beforeAll(
      async () => void (await database.query("SET spark.sql.analyzer.maxIterations = 1000")),
    );
  const ROWS = [-1, 3.5, 250.5, 1999, null].map((x) => ({ x }));

  it("runs 1,000 rules that each add to the same sum", async () => {
    expect(await expectRuns(database, scorecard(1000), ROWS)).toBe(0);
  });

  it("can be filtered by an output that took many steps", async () => {
    const rules = many(20, (at) => `R${at}: if (p > ${at % 5}) then p = p - 1; else p = p + 2;`);
    const { decision, checked } = ruleset(
      "Double x; Double p;",
      "x",
      "p",
      `Start: p = x;\n${rules}`,
    );
    await fill(database, { x: "double" }, ROWS);
    const found = await database.query(
      `SELECT x FROM (\n${toSql(decision, { dialect })}) AS decided WHERE p > 100 ORDER BY x`,
    );
    expect(found).toEqual(ROWS.filter((row) => Number(checked(row).answer!.p) > 100));
  });

  it("runs a table of 2,000 rows", async () => {
    const rows = many(2000, (at) => `| R${at} | [${at}..${at + 1}) | b${at} | ${at / 8} |`);
    const source = `ruleset Bands { variables { Double x; String band; Decimal fee; } inputs { x }; outputs { band, fee };
      table process first {\n| | x | -> band | -> fee |\n${rows}\n} }`;
    expect(await expectRuns(database, rulesOf(source), ROWS)).toBe(0);
  });
});

it("grows in step with the rules", () => {
  const [small, large] = [100, 300].map(
    (rules) => toSql(scorecard(rules).decision, { dialect: "postgres" }).length,
  );
  expect(large / small).toBeLessThan(3.2);
});

it("refuses a chain that is too long at the line where that shows, and not at its end", () => {
  const rules = many(900, (at) => `R${at}: if (x > p) then p = p * p - ${at};`);
  const { decision } = ruleset("Double x; Double p = 0;", "x", "p", rules);
  expect(() => toSql(decision, { dialect: "spark" })).toThrow(
    /^line [12]\d\d: Spark takes at most 100 steps that each need the one before/,
  );
});

it("refuses with the line, and what can take it", () => {
  const { decision } = ruleset(
    "Decimal a; Decimal b;",
    "a",
    "b",
    "First: b = a + 1;\nThird: b = b / 3;",
  );
  expect(() => toSql(decision, { dialect: "duckdb" })).toThrow(
    /^line 7: DuckDB cannot keep the 34 digits.*dialect: "postgres".*format: "python"/,
  );
  const twins = ruleset("Double a; Double A; Double b;", "a, A", "b", "R: b = a - A;").decision;
  expect(() => toSql(twins, { dialect: "spark" })).toThrow(
    /takes the columns "a" and "A" for one.*"postgres"/,
  );
  expect(() => toSql(twins, { dialect: "postgres", from: "a..b" })).toThrow(/no name of a table/);
});
