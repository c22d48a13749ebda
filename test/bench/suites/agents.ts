import { appendFileSync, existsSync, renameSync, writeFileSync } from "node:fs";
import { Pace } from "../../../core/agents/running/pace";
import { countTo } from "../../../core/base/numbers";
import { Random } from "../../../core/base/random";
import { numberColumn } from "../../../core/data/columns";
import { selectRows } from "../../../core/data/rows";
import { serialiseModel } from "../../../core/learning/model/modelFile";
import { analyzeTable } from "../../../core/usecases/analyzeTable";
import { predictTable, withPredictions } from "../../../core/usecases/predict";
import { openAgent } from "../../../core/usecases/runAgent";
import { runRules } from "../../../core/usecases/runRules";
import { train } from "../../../core/usecases/train";
import { readAgentFolder } from "../../../main/files/agents/agentFolder";
import { alertJson } from "../../../main/files/agents/alertFiles";
import { readTable } from "../../../main/files/readTable";
import { NODE, RECKON } from "../../support/cli";
import { benchPath, type Figure, timeProcess } from "../harness";

const ROWS = 300_000;
const WINDOW = { value: "heat", time: "second", test: "mean", window: 60, threshold: 51 } as const;
const SCORING = Array.from({ length: 19 }, (_, at) => {
  const test = `${["heat", "load", "flow", "noise"][at % 4]} > ${10 + 4 * at}`;
  return `R${at}: if (${test} and ${at % 2 ? "hot" : "prediction == 1"}) then risk = risk + 1;`;
});
const RULES = `ruleset Plant {
  variables {
    Double heat; Double load; Double flow; Double noise; Boolean hot; Integer prediction;
    Integer risk = 0; Boolean alert = false;
  }
  inputs { heat, load, flow, noise, hot, prediction };
  outputs { risk, alert };
  void process() { ${SCORING.join("\n")} Raise: if (risk >= 17) then alert = true; }
}`;

function readings(rows: number) {
  const path = benchPath(`plant-${rows}.csv`);
  if (existsSync(path)) return path;
  const random = new Random(1);
  writeFileSync(`${path}.part`, "second,heat,load,flow,noise,fault\n");
  for (let first = 0; first < rows; first += 50_000) {
    const lines = Array.from({ length: 50_000 }, (_, at) => {
      const values = [0, 1, 2, 3].map(() => random.below(10_000) / 100);
      return `${first + at},${values.join()},${Number(values[0] + values[1] > 100)}\n`;
    });
    appendFileSync(`${path}.part`, lines.join(""));
  }
  renameSync(`${path}.part`, path);
  return path;
}

function agentOver(rows: number) {
  const nodes = {
    plant: { type: "source", file: readings(rows), time: "second" },
    hot: { type: "window", ...WINDOW },
    net: { type: "model", file: "plant.model.json" },
    rules: { type: "ruleset", file: "plant.arl" },
    alerts: { type: "output", when: "alert" },
  };
  const links = Object.keys(nodes).flatMap((name, at, names) =>
    at > 0 ? [[names[at - 1], name]] : [],
  );
  const path = benchPath(`plant-${rows}.json`);
  writeFileSync(path, JSON.stringify({ nodes, links }));
  return path;
}

/** The least processor time of five runs, which a busy machine disturbs less than the clock's. */
async function timed<Result>(work: () => Result | Promise<Result>) {
  let [seconds, result] = [Infinity, undefined as Result];
  for (let repeat = 0; repeat < 5; repeat++) {
    const start = process.cpuUsage();
    result = await work();
    const { user, system } = process.cpuUsage(start);
    seconds = Math.min(seconds, (user + system) / 1e6);
  }
  return { seconds, result };
}

async function watch(path: string) {
  const { agent, resources } = await readAgentFolder(path, {});
  let count = 0;
  const { run } = await openAgent(agent, resources, {
    deliver: (alerts) => void (count += alerts.map(alertJson).length),
    note() {},
  });
  await run(new Pace());
  return count;
}

export async function* measure(): AsyncIterable<Figure> {
  const path = agentOver(ROWS);
  const source = await timed(() => readTable(readings(ROWS)));
  const { table } = source.result;
  const settings = { targets: ["fault"], ignore: ["second"], epochs: 5 };
  const { model } = await train({ table: selectRows(table, countTo(5000)), settings });
  writeFileSync(benchPath("plant.model.json"), serialiseModel(model));
  writeFileSync(benchPath("plant.arl"), RULES);

  const window = await timed(() => analyzeTable(table, { ...WINDOW, ends: true }));
  const net = await timed(() => predictTable(model, table));
  const hot = new Float64Array(ROWS);
  for (const row of window.result) hot[row] = 1;
  const rows = withPredictions(table, model.output, net.result.scores);
  rows.columns.push(numberColumn("hot", hot));
  const rules = await timed(
    () =>
      runRules({ source: RULES, rows, time: "second" }).rows!.filter(({ alert }) => alert).length,
  );
  const agent = await timed(() => watch(path));
  if (agent.result !== rules.result)
    throw new Error(`The agent raised ${agent.result} alerts, and the batch ${rules.result}`);
  const parts = Object.entries({ source, window, model: net, rules, agent });
  const rates = parts.map(([name, { seconds }]) => `${name} ${(ROWS / seconds / 1e6).toFixed(2)}`);
  yield {
    name: "A whole agent against its slowest part in batch",
    value: Math.max(source.seconds, window.seconds, net.seconds, rules.seconds) / agent.seconds,
    unit: "×",
    atLeast: 0.5,
    detail: `million rows a second: ${rates.join(", ")}; ${agent.result} alerts`,
  };

  // A small network keeps the long run short.
  const tiny = await train({
    table: selectRows(table, countTo(5000)),
    settings: { ...settings, hidden: [4] },
  });
  writeFileSync(benchPath("plant.model.json"), serialiseModel(tiny.model));
  const [small, large] = [1_000_000, 10_000_000].map(
    (count) => timeProcess(NODE, [RECKON, "watch", agentOver(count)]).peakBytes / 1e6,
  );
  yield {
    name: "Peak memory of watch, 10 million rows against 1 million",
    value: large / small,
    unit: "×",
    atMost: 1.25,
    detail: `${large.toFixed(0)} MB and ${small.toFixed(0)} MB`,
  };
}
