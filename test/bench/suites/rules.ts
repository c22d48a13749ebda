import { deepStrictEqual } from "node:assert";
import { ZenEngine } from "@gorules/zen-engine";
import { Engine } from "json-rules-engine";
import { Random } from "../../../core/base/random";
import { tableFromRows } from "../../../core/data/rows";
import { runRules } from "../../../core/usecases/runRules";
import { bestSeconds, type Figure } from "../harness";
import { againstJavaScript } from "../rules/forward";
import { growth } from "../rules/growth";
import { tablesBySize } from "../rules/tables";

const RULES = 100;
const ROWS = 100_000;
/** The peers would take minutes over all the rows, so their rate is taken on the first ones. */
const JSON_RULES_ROWS = 1500;
const ZEN_ROWS = 20_000;
const ZEN_BATCH = 500;

const random = new Random(5);
const region = () => `region ${random.below(8)}`;
const rules = Array.from({ length: RULES }, (_, index) => ({
  region: region(),
  lowScore: 300 + random.below(500),
  highAmount: 1000 * (5 + random.below(45)),
  points: index + 1,
}));
const rows = Array.from({ length: ROWS }, () => ({
  region: region(),
  score: 300 + random.below(550),
  amount: Math.round(random.between(0, 6_000_000)) / 100,
}));
type Row = (typeof rows)[number];

/** MutEx gives the points of the first rule that holds; Forward adds those of all that hold. */
type Kind = "MutEx" | "Forward";

function reckonSource(kind: Kind) {
  const lines = rules.map(
    (rule, index) =>
      `R${index}: if (region == "${rule.region}" and score >= ${rule.lowScore} and amount < ${rule.highAmount})
         then points = points + ${rule.points};`,
  );
  return `ruleset Points {
    variables { String region; Integer score; Double amount; Integer points = 0; }
    inputs { region, score, amount };
    outputs { points };
    void process() using ${kind} { ${lines.join("\n")} }
  }`;
}

async function withJsonRules(kind: Kind, some: Row[]) {
  const engine = new Engine();
  rules.forEach((rule, index) =>
    engine.addRule({
      priority: kind === "MutEx" ? RULES - index : 1,
      conditions: {
        all: [
          { fact: "region", operator: "equal", value: rule.region },
          { fact: "score", operator: "greaterThanInclusive", value: rule.lowScore },
          { fact: "amount", operator: "lessThan", value: rule.highAmount },
        ],
      },
      event: { type: "points", params: { points: rule.points } },
    }),
  );
  if (kind === "MutEx") engine.on("success", () => void engine.stop());
  const answers: number[] = [];
  for (const row of some) {
    const { events } = await engine.run(row);
    answers.push(events.reduce((sum, event) => sum + event.params!.points, 0));
  }
  return answers;
}

/** Rows go in batches, so that the engine can use its own threads. */
async function withZen(kind: Kind, some: Row[]) {
  const column = (field: string) => ({ id: field, name: field, field });
  const table = {
    hitPolicy: kind === "MutEx" ? "first" : "collect",
    inputs: ["region", "score", "amount"].map(column),
    outputs: [column("points")],
    rules: rules.map((rule, index) => ({
      _id: `R${index}`,
      region: `"${rule.region}"`,
      score: `>= ${rule.lowScore}`,
      amount: `< ${rule.highAmount}`,
      points: `${rule.points}`,
    })),
  };
  const engine = new ZenEngine();
  const decision = engine.createDecision({
    nodes: [
      { id: "in", name: "in", type: "inputNode" },
      { id: "table", name: "table", type: "decisionTableNode", content: table },
      { id: "out", name: "out", type: "outputNode" },
    ],
    edges: [
      { id: "a", sourceId: "in", targetId: "table" },
      { id: "b", sourceId: "table", targetId: "out" },
    ],
  });
  const answers: number[] = [];
  for (let first = 0; first < some.length; first += ZEN_BATCH) {
    const batch = some.slice(first, first + ZEN_BATCH).map((row) => decision.evaluate(row));
    for (const { result } of await Promise.all(batch)) {
      answers.push([result].flat().reduce((sum, hit) => sum + (hit?.points ?? 0), 0));
    }
  }
  engine.dispose();
  return answers;
}

const perSecond = (rate: number) => `${Math.round(rate).toLocaleString("en-US")} rows/s`;

export async function* measure(): AsyncIterable<Figure> {
  yield* againstJavaScript();
  yield* tablesBySize();
  yield* growth();
  yield* againstEngines();
}

async function* againstEngines(): AsyncIterable<Figure> {
  const table = tableFromRows(rows);
  for (const kind of ["Forward", "MutEx"] as const) {
    const source = reckonSource(kind);
    let ours: unknown[] = [];
    // Checking and compiling the ruleset are part of the time.
    const seconds = await bestSeconds(() => {
      ours = runRules({ source, rows: table }).rows!.map(({ points }) => points);
    });
    const peers = [
      { name: "json-rules-engine", run: withJsonRules, count: JSON_RULES_ROWS, atLeast: 20 },
      { name: "zen-engine", run: withZen, count: ZEN_ROWS, atLeast: 2 },
    ];
    for (const { name, run, count, atLeast } of peers) {
      let theirs: number[] = [];
      const work = async () => (theirs = await run(kind, rows.slice(0, count)));
      const theirRate = count / (await bestSeconds(work, 2));
      deepStrictEqual(ours.slice(0, count), theirs);
      yield {
        name: `${RULES} ${kind} rules over 100,000 rows, against ${name}`,
        value: ROWS / seconds / theirRate,
        unit: "×",
        atLeast,
        detail: `${perSecond(ROWS / seconds)} against ${perSecond(theirRate)} (on ${count.toLocaleString("en-US")} rows)`,
      };
    }
  }
}
