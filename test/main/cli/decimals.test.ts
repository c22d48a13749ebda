import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { NODE, reckon, reckonJson } from "../../support/cli";
import { scratchFolder } from "../../support/scratch";

const { path, write } = scratchFolder();

const rules = write(
  "invoice.arl",
  `ruleset Invoice {
    variables { Decimal net; Decimal tax; Decimal paid; Decimal gross; Boolean settled; }
    inputs { net, tax, paid }; outputs { gross, settled };
    void process() { : gross = net + tax; : settled = paid == gross; }
  }`,
);
const LONG = "12345678901234567.89";
const GROSS = "12345678901234568.01";

it("settles every exact invoice", () => {
  const lines = Array.from({ length: 1000 }, (_, row) => {
    const [net, tax] = [(row * 7919) % 99_991, (row * 104_729) % 9973];
    return [net, tax, net + tax].map((cents) => (cents / 100).toFixed(2)).join();
  });
  const data = write("invoices.csv", `net,tax,paid\n${lines.join("\n")}`);
  const { rows } = reckonJson(["run", rules, "--data", data]);
  expect(rows.filter(({ settled }) => settled)).toHaveLength(1000);
});

it.each([
  ["points.csv", `net,tax,paid\n${LONG},0.12,${GROSS}\n1.10,2.20,3.30\n`],
  ["commas.csv", `net;tax;paid\n${LONG};0.12;${GROSS}\n1.10;2.20;3.30\n`.replaceAll(".", ",")],
  ["rows.json", `[{"net":${LONG},"tax":0.12,"paid":${GROSS}},{"net":1.1,"tax":2.2,"paid":3.3}]`],
])("keeps every digit from %s to each output", (name, text) => {
  const run = ["run", rules, "--data", write(name, text)];
  expect(reckon([...run, "--json"]).stdout).toContain(
    `"rows":[{"gross":${GROSS},"settled":true},{"gross":3.3,"settled":true}]`,
  );
  expect(reckon(run).stdout).toContain(GROSS);
  reckon([...run, "--out", path("out.json")]);
  expect(readFileSync(path("out.json"), "utf8")).toContain(`"gross":${GROSS},`);
});

it("keeps the digits of one long number late among short ones", () => {
  const late = "0.1000000000000000001,0.2,0.3000000000000000001\n0.1000000000000000001,0.2,0.3\n";
  const data = write("late.csv", `net,tax,paid\n${"11.25,2.15,13.4\n".repeat(200_000)}${late}`);
  reckon(["run", rules, "--data", data, "--out", path("late.out.csv")]);
  const lines = readFileSync(path("late.out.csv"), "utf8").trim().split(/\r?\n/);
  expect(lines.slice(-3).map((line) => line.split(",").slice(-2).join())).toEqual([
    "13.4,true",
    "0.3000000000000000001,true",
    "0.3000000000000000001,false",
  ]);
});

it("asks whether 1.234 of money means thousands", () => {
  const data = write("points.tsv", "net\ttax\tpaid\n1.234\t0.5\t2.25\n");
  expect(reckon(["run", rules, "--data", data]).stderr).toMatch(
    /^warning: .*"net" fit either decimal mark.*\n$/,
  );
});

it("keeps every digit through a stream and an exported module", () => {
  const input = `{"net":${LONG},"tax":0.12,"paid":${GROSS}}\n`;
  expect(reckon(["run", rules, "--stream"], { input }).stdout).toBe(
    `{"gross":${GROSS},"settled":true}\n`,
  );
  reckonJson(["export", rules, "--format", "js", "--out", path("invoice.mjs")]);
  const script = `import { run } from "./invoice.mjs";
    console.log(String(run({ set: { net: "${LONG}", tax: 0.12 } }).outputs.gross));`;
  expect(String(execFileSync(NODE, [write("use.mjs", script)]))).toBe(`${GROSS}\n`);
});

it("compares cases exactly", () => {
  const cases = [
    [LONG, GROSS],
    [LONG, "12345678901234568.02"],
    ["1", "1.1200000000001"],
  ].map(([net, gross]) => `{"set":{"net":${net},"tax":0.12},"expect":{"gross":${gross}}}`);
  const { stdout } = reckon(["test", rules, write("cases.json", `[${cases.join()}]`), "--json"]);
  expect(JSON.parse(stdout)).toMatchObject({ passed: 1, failed: 2 });
});

it.each(["parquet", "arrow", "xlsx"])("keeps every digit through a %s file", (ending) => {
  const data = write("long.csv", `net,tax,paid\n${LONG},0.12,${GROSS}\n1.10,2.20,3.30\n`);
  const out = path(`long.${ending}`);
  reckon(["run", rules, "--data", data, "--out", out]);
  expect(reckon(["run", rules, "--data", out]).stdout).toMatch(`${GROSS}  true`);
});

it("shows every digit of a Decimal, and the warnings of the checks", () => {
  const source = `ruleset Rates {
    class Rate { Decimal exact; Double rough; }
    variables { Decimal[] rates = [0.123456789012]; Double spare; } outputs { rates };
    void process() { : wm.assert(new Rate(rates[0], rates[0])); } }`;
  const { stdout, stderr } = reckon(["run", write("rates.arl", source), "--dump", "Rate"]);
  expect(stdout).toMatch(/\[0\.123456789012\][^]*0\.123456789012 +0\.1235\b/);
  expect(stderr).toMatch(/line 3.*spare/);
});
