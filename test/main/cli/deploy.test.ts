// Exports and their checks, made by the command and run where they would be deployed.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { DuckDBInstance } from "@duckdb/node-api";
import { beforeAll, describe, expect, test } from "vitest";
import { sqlSnippet } from "../../../core/export";
import { NODE, reckon, reckonJson } from "../../support/cli";
import { orchardCsv } from "../../support/orchard";
import { lacks, PYTHON } from "../../support/peers";
import { scratchFolder } from "../../support/scratch";

const { folder, path, write } = scratchFolder();
const read = (name: string) => readFileSync(path(name), "utf8");
const command = (line: string) => reckon(line.split(" "), { cwd: folder });

const FEES = `ruleset Fees {
  variables { Double kilos; String zone; Boolean urgent; Decimal fee = 1.10; String lane = "belt"; }
  inputs { kilos, zone, urgent };
  outputs { fee, lane };
  void process() {
    Heavy: if (kilos > 31.5) then fee = fee + 7.25;
    Rare: if (zone == "polar" and urgent and kilos == 977) then lane = "sledge";
  }
}`;
const SORTING = `ruleset Sorting {
  class Parcel { Double kilos; String lane = "belt"; }
  variables { Double limit; Double total = 0; }
  inputs { limit };
  outputs { total };
  void process() using PatternMatch {
    Bulky: when (Parcel p (p.kilos > limit)) do { total = total + p.kilos; }
  }
}`;

function exported(line: string) {
  const { status, stdout, stderr } = command(`export ${line} --json`);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** Whether a check passes where it is deployed. It must fail by a wrong answer, not by a crash. */
async function passes(file: string) {
  if (file.endsWith(".sql")) {
    const database = await (await DuckDBInstance.create()).connect();
    const [{ checked, wrong }] = (await database.runAndReadAll(read(file))).getRowObjects();
    expect(Number(checked)).toBeGreaterThan(0);
    return Number(wrong) === 0;
  }
  const [program, ...flags] = file.endsWith(".py") ? [PYTHON, "-B"] : [NODE];
  const ran = spawnSync(program, [...flags, file], { cwd: folder, encoding: "utf8" });
  expect(ran.stdout + ran.stderr).toMatch(/\d rows .*Reckon's answers/);
  return ran.status === 0;
}

beforeAll(() => {
  write("fees.arl", FEES);
  write("sorting.arl", SORTING);
  write("parcels.csv", "kilos\n2\n40\n12.5\n");
  for (const [name, seed] of Object.entries({ fruit: 1, other: 2 })) {
    const data = write(`${name}.csv`, orchardCsv(150, seed));
    const settings = "--target fruit --algorithm linear".split(" ");
    reckonJson(["train", data, ...settings, "--out", path(`${name}.json`)]);
  }
});

describe.each(["mjs", "py", "onnx"])("a check of a .%s file", (ending) => {
  const isAbsent = ["py", "onnx"].includes(ending) && lacks("python");

  test.skipIf(isAbsent)("passes for its model, and fails for another", async () => {
    const out = `species.${ending}`;
    const { check } = exported(`fruit.json --out ${out} --check`);
    expect(check.rows).toBeGreaterThan(200);
    expect(await passes(check.file)).toBe(true);
    exported(`other.json --out ${out}`);
    expect(await passes(check.file)).toBe(false);
  });

  if (ending === "onnx") return;

  test.skipIf(isAbsent)("notices a slip in a limit or a rare rule", async () => {
    const out = `fees.${ending}`;
    for (const slip of [FEES.replace("> 31.5", ">= 31.5"), FEES.replace("sledge", "sled")]) {
      const { check, notices } = exported(`fees.arl --out ${out} --check`);
      expect(notices).toEqual([]);
      expect(await passes(check.file)).toBe(true);
      write("slip.arl", slip);
      exported(`slip.arl --out ${out}`);
      expect(await passes(check.file)).toBe(false);
    }
  });
});

test("SQL reads the table that is named, and its check fails if the query in it is changed", async () => {
  const { check } = exported(
    "fees.arl --out fees.sql --dialect duckdb --from parcels --prefix new_ --check",
  );
  const database = await (await DuckDBInstance.create()).connect();
  await database.run("CREATE TABLE parcels AS SELECT 40 AS kilos, 'home' AS zone, false AS urgent");
  const [row] = (await database.runAndReadAll(read("fees.sql"))).getRowObjects();
  expect([Number(String(row.new_fee)), row.new_lane]).toEqual([8.35, "belt"]);
  expect(await passes(check.file)).toBe(true);
  write(check.file, read(check.file).replace(/(reckon_result AS[^]*?)31\.5/, "$131.4"));
  expect(await passes(check.file)).toBe(false);
  expect(
    await passes(exported("fruit.json --out fruit.sql --dialect duckdb --check").check.file),
  ).toBe(true);
});

test("a check takes rows of the data, with one for each rule, and names the rules that none fires", () => {
  const rows = Array.from({ length: 1000 }, (_, at) => `${at === 501 ? 77.75 : at / 100},home,no`);
  write("rows.csv", ["kilos,zone,urgent", ...rows].join("\n"));
  const { check, notices } = exported("fees.arl --out real.mjs --check --data rows.csv");
  expect(check.rows).toBe(201);
  expect(read(check.file)).toContain('{"kilos":77.75,"zone":"home","urgent":false}');
  expect(notices).toMatchObject([
    { code: "untried-rules", message: expect.stringMatching(/: Rare\.$/) },
  ]);
  expect(exported("fruit.json --out real.mjs --check --data other.csv").check.rows).toBe(150);
  for (const file of ["fees.arl", "fruit.json"])
    expect(command(`export ${file} --out x.mjs --check --data parcels.csv`).stderr).toMatch(
      /parcels.csv.*no column/,
    );
});

test("a module's check holds the facts, the clock and what a plug-in returned", async () => {
  const source = SORTING.replace("+ p.kilos;", "+ toll(p.kilos) + year(now());").replace(
    "  class",
    "  functions { toll/1 };\n  class",
  );
  write("tolls.arl", source);
  write("toll.mjs", "export const functions = { toll: (kilos) => kilos * 3 };");
  const flags = "--out tolls.mjs --plugin toll.mjs";
  const { check } = exported(
    `tolls.arl ${flags} --check --facts Parcel=parcels.csv --now 2001-02-03`,
  );
  expect(read(check.file)).toContain('"total":2121');
  expect(await passes(check.file)).toBe(true);
  write("tolls.arl", source.replace("+ year", "- year"));
  exported(`tolls.arl ${flags}`);
  expect(await passes(check.file)).toBe(false);
});

test.each([
  [
    "sorting.arl --out no.py",
    1,
    /sorting\.arl, line \d+: .*JavaScript can take it \(--format js\)/,
  ],
  ["sorting.arl --out no.sql --dialect spark", 1, /line \d+: .*\(--format js\)/],
  ["fees.arl --out no.onnx", 1, /Only a model .*Python can take it \(--format python\)/],
  ["fees.arl --out no.sql", 2, /SQL needs --dialect/],
  ["fees.arl --out no.py --from parcels", 2, /--from goes only with --format sql/],
  ["fees.arl --out no.html --check", 2, /--check does not go with/],
  ["fees.arl --out no.py --data parcels.csv", 2, /--data goes only with --check/],
  ["fees.arl --out decimal.py", 1, /decimal\.py: /],
])("export %s is refused", (line, status, reason) => {
  expect(command(`export ${line}`)).toMatchObject({
    status,
    stderr: expect.stringMatching(reason),
  });
  expect(existsSync(path(line.split(" ")[2]))).toBe(false);
});

test("a file beside the export never replaces a source", () => {
  write("mine.check.mjs", "export const functions = {};");
  expect(
    command("export fees.arl --out mine.mjs --check --plugin mine.check.mjs").stderr,
  ).toContain("would replace");
  expect(existsSync(path("mine.mjs"))).toBe(false);
});

test("prints Python and SQL if no file is named, and asks for one otherwise", () => {
  for (const [file, flags] of [
    ["shown.py", "fruit.json --format python"],
    ["shown.sql", "fees.arl --format sql --dialect sqlite --from parcels"],
  ]) {
    exported(`${flags} --out ${file}`);
    expect(command(`export ${flags}`)).toMatchObject({ status: 0, stdout: read(file) });
  }
  for (const flags of ["--format onnx", "--format python --check", "--format python --json"]) {
    const { status, stdout, stderr } = command(`export fruit.json ${flags}`);
    expect([status, stdout + stderr]).toEqual([2, expect.stringContaining("--out <file>")]);
  }
});

test("the code for DuckDB loads a file with money and codes as the query needs it", async () => {
  write("rows.csv", 'kilos,zone,urgent\n"1,200.5",02134,no\n$3,00501,yes\n');
  exported("fees.arl --out loaded.sql --dialect duckdb --from order");
  const { code } = sqlSnippet("duckdb", "loaded.sql", "order");
  expect(command(/reckon (convert .*)/.exec(code)![1]).status).toBe(0);
  const database = await (await DuckDBInstance.create()).connect();
  await database.run(/"""(.*)"""/.exec(code)![1].replace("plain.parquet", path("plain.parquet")));
  const rows = (await database.runAndReadAll(read("loaded.sql"))).getRowObjectsJson();
  expect(rows.map(({ zone, fee }) => [zone, Number(fee)])).toEqual([
    ["02134", 8.35],
    ["00501", 1.1],
  ]);
});
