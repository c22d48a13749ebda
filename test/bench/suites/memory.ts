// Peak memory of the commands that go through a file's rows. ROWS=10000000 gives the full size.
import {
  closeSync,
  existsSync,
  openSync,
  readSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { Random } from "../../../core/base";
import { NODE, RECKON } from "../../support/cli";
import { benchPath, type Figure, timeProcess } from "../harness";

const ROWS = Number(process.env.ROWS ?? 2_000_000);
const MOST_MB = 400;
const REGIONS = ["north", "south", "east", "west"];

const each = (count: number, make: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => make(at));
const OUTPUTS = [
  ["String", "decision"],
  ...each(12, (at) => `n${at}`).map((name) => ["Double", name]),
  ...each(4, (at) => `t${at}`).map((name) => ["String", name]),
  ...each(3, (at) => `b${at}`).map((name) => ["Boolean", name]),
];

const rules = (limit: number) => `ruleset Loans {
  variables { Double income; Double debt; String region; ${OUTPUTS.map((output) => `${output.join(" ")};`).join(" ")} }
  inputs { income, debt, region };
  outputs { ${OUTPUTS.map(([, name]) => name).join(", ")} };
  void process() using Script {
    Limit: if (debt > income * ${limit}) then decision = "refuse"; else decision = "accept";
    ${each(12, (at) => `: n${at} = ${at % 2 ? `income + ${at}` : `debt * ${at + 1}`};`).join("\n")}
    ${each(4, (at) => `: if (debt > ${at * 10_000}) then t${at} = region; else t${at} = "low";`).join("\n")}
    ${each(3, (at) => `: b${at} = debt > ${at * 15_000};`).join("\n")}
  }
}`;

function* applicants(count: number) {
  const random = new Random(1);
  for (let id = 0; id < count; id++) {
    const [income, debt] = [10_000 + random.below(90_000), random.below(5_000_000) / 100];
    const bad = debt / income + random.next() > 1.2 ? "yes" : "no";
    yield { id, income, debt, region: REGIONS[random.below(4)], bad };
  }
}

function dataFile(count: number) {
  const path = benchPath(`applicants-${count}.csv`);
  if (existsSync(path)) return path;
  const file = openSync(path, "w");
  let text = "id,income,debt,region,bad\n";
  for (const row of applicants(count)) {
    text += `${Object.values(row).join()}\n`;
    if (text.length > 1e6) text = (writeSync(file, text), "");
  }
  writeSync(file, text);
  closeSync(file);
  return path;
}

function lastLine(path: string) {
  const [file, end] = [openSync(path, "r"), Buffer.alloc(1000)];
  readSync(file, end, 0, end.length, statSync(path).size - end.length);
  closeSync(file);
  return String(end).split("\n").at(-2)!;
}

function check(what: string, found: unknown, wanted: unknown) {
  if (found !== wanted) throw new Error(`${what}: ${String(found)}, not ${String(wanted)}`);
}

export async function* measure(): AsyncIterable<Figure> {
  const [data, out, model] = [dataFile(ROWS), benchPath("memory.csv"), benchPath("memory.json")];
  const [old, next] = [0.5, 0.6].map((limit) => {
    writeFileSync(benchPath(`memory-${limit}.arl`), rules(limit));
    return benchPath(`memory-${limit}.arl`);
  });
  let [refused, moved, last] = [0, 0, ""];
  for (const row of applicants(ROWS)) {
    refused += Number(row.debt > row.income * 0.5);
    moved += Number(row.debt > row.income * 0.5 && !(row.debt > row.income * 0.6));
    if (row.id === ROWS - 1) last = Object.values(row).join();
  }
  const reckon = (...args: string[]) => timeProcess(NODE, [RECKON, ...args]);
  const figure = (name: string, { peakBytes, seconds }: ReturnType<typeof reckon>): Figure => ({
    name: `${name}, ${ROWS / 1e6} million rows`,
    value: peakBytes / 1e6,
    unit: "MB",
    atMost: MOST_MB,
    detail: `${seconds.toFixed(1)} s`,
  });

  const run = reckon("run", old, "--data", data, "--out", out);
  const [, income, debt] = last.split(",").map(Number);
  const start = `${last},${debt > income * 0.5 ? "refuse" : "accept"},${debt},${income + 1},${debt * 3},`;
  check("run's last row", lastLine(out).slice(0, start.length), start);
  yield figure("run with 20 outputs", run);

  reckon(
    "train",
    dataFile(5000),
    "--target",
    "bad",
    "--ignore",
    "id",
    "--algorithm",
    "linear",
    "--out",
    model,
  );
  const predict = reckon("predict", model, data, "--out", out);
  check("predict's last row", lastLine(out).slice(0, last.length), last);
  yield figure("predict", predict);
  rmSync(out);

  const compare = reckon(
    "compare",
    old,
    next,
    "--data",
    data,
    "--outcome",
    "bad",
    "--by",
    "region",
    "--json",
  );
  const found = JSON.parse(compare.stdout) as {
    changed: number;
    decisions: { decision: string; before: { rows: number } }[];
  };
  check("changed rows", found.changed, moved);
  check(
    "refused rows",
    found.decisions.find(({ decision }) => decision === "refuse")?.before.rows,
    refused,
  );
  yield figure("compare with 20 outputs", compare);
}
