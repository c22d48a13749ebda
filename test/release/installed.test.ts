// Installs the package outside the checkout, in each way that docs/install.md gives.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { DuckDBInstance } from "@duckdb/node-api";
import { beforeAll, describe, expect, test } from "vitest";
import { obtainElectron } from "../../scripts/setup/electron.js";
import { NODE } from "../support/cli";
import { expectEditorsToBeServed } from "../support/editors";
import { orchardCsv } from "../support/orchard";
import { lacks, PYTHON } from "../support/peers";
import { scratchFolder } from "../support/scratch";
import { expectWindowToWork, USER_ENV } from "./openWindow";

const scratch = scratchFolder();
const repository = scratch.path("repository");

const RULES = `ruleset Sorter {
  variables { Double width; Double sugar; String farm; Double price;
    static Model net = new Model("fruit"); String kind; }
  inputs { width, sugar, farm, price };
  outputs { kind };
  void process() { Guess: kind = net.predict(this); }
}`;
const NEVER = `ruleset Never {
  variables { Double x; Double y; }
  inputs { x, y };
  void process() { Both: if (x > y and y > x) then x = 0; }
}`;
const TWO_FRUITS = "width,sugar,farm,price\n4.5,11,Hill,0.92\n9,17,Vale,1.82\n";

const PROGRAM = `import { type Model, predictor, readTable, train } from "reckon-workbench";
const { table } = await readTable("orchard.csv");
const model: Model = (await train(table, { target: "fruit" })).model;
console.log(predictor(model)({ width: 4.5, sugar: 11, farm: "Hill", price: 0.92 }).prediction);
// @ts-expect-error: the options are typed
export const misspelt = () => train(table, { traget: "fruit" });
`;

const run = (cwd: string, program: string, ...args: string[]) =>
  execFileSync(program, args, { cwd, env: USER_ENV, encoding: "utf8", stdio: "pipe" });

/** Commits the checkout's files as they are now, so that what is tested is not the last commit. */
beforeAll(() => {
  const files = run(".", "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const file of files.split("\0").filter(existsSync)) cpSync(file, join(repository, file));
  const identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"];
  run(repository, "git", "init");
  run(repository, "git", "add", "--all");
  run(repository, "git", ...identity, "commit", "--message=Snapshot");
});

const INSTALLS = {
  "npm pack": { isGlobal: false, source: packed },
  "a git URL": { isGlobal: false, source: () => `git+file://${repository}` },
  "a git URL, globally": { isGlobal: true, source: () => `git+file://${repository}` },
};

function packed() {
  const printed = run(".", "npm", "pack", "--pack-destination", scratch.folder);
  return scratch.path(printed.trim().split("\n").at(-1)!);
}

describe.each(Object.entries(INSTALLS))("installed from %s", (name, { isGlobal, source }) => {
  const folder = scratch.path(name);
  const command = join(folder, isGlobal ? "bin" : "node_modules/.bin", "reckon");
  const reckon = (line: string) => JSON.parse(run(folder, command, ...line.split(" "), "--json"));

  beforeAll(() => {
    mkdirSync(folder);
    const files = {
      "package.json": '{ "type": "module" }',
      "orchard.csv": orchardCsv(400),
      "two.csv": TWO_FRUITS,
      "sorter.arl": RULES,
      "never.arl": NEVER,
      "program.ts": PROGRAM,
    };
    for (const [file, text] of Object.entries(files)) writeFileSync(join(folder, file), text);
    const flags = isGlobal ? ["--global", "--install-links", "--prefix", folder] : [];
    run(folder, "npm", "install", "--no-audit", "--prefer-offline", ...flags, source());
  });

  test("trains a model, and runs rules that use it", () => {
    const { metrics } = reckon("train orchard.csv --target fruit --out fruit.json");
    expect(metrics.accuracy).toBeGreaterThan(0.85);
    const { rows } = reckon("run sorter.arl --model fruit=fruit.json --data two.csv");
    expect(rows.map((row) => row.kind)).toEqual(["plum", "pear"]);
  });

  test.skipIf(lacks("python"))("exports the rules as Python that passes its check", () => {
    reckon("export sorter.arl --model fruit=fruit.json --out sorter.py --check --data two.csv");
    expect(run(folder, PYTHON, "sorter_check.py")).toBe("2 of 2 rows have Reckon's answers.\n");
  });

  test("exports the rules as SQL that gives their answers", async () => {
    reckon("export sorter.arl --model fruit=fruit.json --out sorter.sql --dialect duckdb");
    const database = await (await DuckDBInstance.create()).connect();
    await database.run("CREATE TABLE input AS FROM read_csv($1)", [join(folder, "two.csv")]);
    const answers = await database.runAndReadAll(readFileSync(join(folder, "sorter.sql"), "utf8"));
    expect(answers.getRowObjects().map(({ kind }) => kind)).toEqual(["plum", "pear"]);
  });

  test("runs SQL", () => {
    const query = ["query", "SELECT max(width) AS widest FROM t", "--table", "t=two.csv", "--json"];
    expect(JSON.parse(run(folder, command, ...query)).rows).toEqual([{ widest: 9 }]);
  });

  test("proves with Z3 that a rule cannot fire", () => {
    expect(reckon("find never.arl --rule Both")).toMatchObject({ found: false, proven: true });
  });

  test("serves an editor", () => expectEditorsToBeServed(folder, [command], USER_ENV));

  test("opens the window", async () => {
    const env = { ...USER_ENV, ELECTRON_OVERRIDE_DIST_PATH: (await obtainElectron()).folder };
    await expectWindowToWork(folder, [command, "open"], env);
  });

  if (isGlobal) return;

  test("is a library whose types need no other package", () => {
    const tsc = resolve("node_modules/typescript/bin/tsc");
    run(folder, NODE, tsc, "--strict", "--module", "nodenext", "--target", "es2022", "program.ts");
    expect(run(folder, NODE, "program.js")).toBe("plum\n");
  });
});
