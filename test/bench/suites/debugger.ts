import { deepStrictEqual, strictEqual } from "node:assert";
import { Random } from "../../../core/base/random";
import { tableFromRows } from "../../../core/data/rows";
import { programSource } from "../../../core/rules/run/compile";
import { startDebugSession, repeatableRun } from "../../../core/usecases/debugRules";
import { prepareRules, runRules, type RunRequest } from "../../../core/usecases/runRules";
import { bestSeconds, type Figure } from "../harness";

const random = new Random(3);
const rowsOf = <Row extends Record<string, unknown>>(length: number, make: (row: number) => Row) =>
  tableFromRows(Array.from({ length }, (_, row) => make(row)));
const milliseconds = (seconds: number) => `${Math.round(1000 * seconds)} ms`;

const million: RunRequest = {
  source: `ruleset Million {
    class Counter { Integer id; Integer n; }
    variables { static Integer total = 0; }
    void process() using PatternMatch {
      Count: when (Counter c (c.n < 1000)) do { c.n = c.n + 1; total = total + 1; }
    }
  }`,
  facts: [["Counter", rowsOf(1000, (id) => ({ id, n: 0 }))]],
};

const table = (engine: string): RunRequest => ({
  source: `ruleset Bands {
    variables { Integer score; Double amount; Integer points = 0; }
    inputs { score, amount }; outputs { points };
    void process() using ${engine} {
      ${Array.from({ length: 30 }, (_, at) => `R${at}: if (score >= ${30 * at} and amount < ${3000 - 90 * at}) then points = points + ${at};`).join("\n")}
    }
  }`,
  rows: rowsOf(50_000, () => ({ score: random.below(900), amount: random.between(0, 3000) })),
});

const shop: RunRequest = {
  source: `ruleset Shop {
    class Customer { Integer id; String tier; }
    class Order { Integer id; Integer customer; Double total; Double discount = 0; }
    class Ban { Integer customer; }
    void process() using PatternMatch {
      Discount: when (Order o (o.total > 100) & Customer c (c.id == o.customer and c.tier == "Gold")
                    & Ban b ! (b.customer == c.id)) do { o.discount = 5; }
      Gift: when (Order o (o.total > 500) & Customer c (c.id == o.customer and c.tier == "gold")
                    & Ban b ! (b.customer == c.id)) do { println(o.id); }
    }
  }`,
  facts: [
    ["Customer", rowsOf(19_000, (id) => ({ id, tier: id % 2 ? "Gold" : "plain" }))],
    [
      "Order",
      rowsOf(80_000, (id) => ({ id, customer: random.below(19_000), total: random.below(1000) })),
    ],
    ["Ban", rowsOf(1000, (at) => ({ customer: 19 * at }))],
  ],
};

const proof: RunRequest = {
  source: `ruleset Fibonacci { void process() using Predicate(ARL.Goal = fib(23, F)) {
    : fib(0, 0).
    : fib(1, 1).
    : fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, X), fib(B, Y), F is X + Y.
  } }`,
};

const fuzzy: RunRequest = {
  source: `ruleset Valve {
    variables {
      Fuzzy level = new Fuzzy(0, 10) { Triangle low = new Triangle(-1, 0, 6); Triangle high = new Triangle(4, 10, 11); };
      Fuzzy valve = new Fuzzy(0, 1) { Triangle shut = new Triangle(0, 0.2, 0.5); Triangle wide = new Triangle(0.4, 0.8, 1); };
    }
    inputs { level }; outputs { valve };
    void process() using Fuzzy { Low: if (level is low) then valve is wide; High: if (level is high) then valve is shut; }
  }`,
  rows: rowsOf(20_000, () => ({ level: random.between(0, 10) })),
};

async function overhead(name: string, request: RunRequest): Promise<Figure> {
  const record = () => repeatableRun(request, Infinity).record({ changes: [] });
  deepStrictEqual(record().result, runRules(request));
  let [plain, debugged] = [Infinity, Infinity];
  for (let round = 0; round < 3; round++) {
    plain = Math.min(plain, await bestSeconds(() => runRules(request), 1));
    debugged = Math.min(debugged, await bestSeconds(record, 1));
  }
  const detail = `${milliseconds(debugged)} against ${milliseconds(plain)}`;
  return {
    name: `Debugged run over plain: ${name}`,
    value: debugged / plain,
    unit: "×",
    atMost: 3,
    detail,
  };
}

async function* travel(): AsyncIterable<Figure> {
  const session = startDebugSession(million);
  const { lastStep, firings } = session.overview();
  strictEqual(firings, 1_000_000);
  let slowest = 0;
  for (const step of [
    lastStep,
    0,
    lastStep,
    ...Array.from({ length: 12 }, () => random.below(lastStep)),
  ]) {
    const jump = () => [
      session.jump(step),
      session.variables(),
      session.facts({ limit: 50 }),
      session.marks(),
      session.stack(),
    ];
    slowest = Math.max(slowest, await bestSeconds(jump, 1));
  }
  const detail = `${lastStep.toLocaleString("en-US")} steps; with variables, facts, tests and stack`;
  yield {
    name: "Slowest jump in a million firings",
    value: 1000 * slowest,
    unit: "ms",
    atMost: 200,
    detail,
  };
  const peak = process.resourceUsage().maxRSS / 1024;
  yield {
    name: "Memory for a million firings",
    value: peak,
    unit: "MB",
    atMost: 1000,
    detail: "peak of the whole process",
  };
}

async function whyNot(): Promise<Figure> {
  const session = startDebugSession(shop);
  session.jump(Infinity);
  const ask = () =>
    deepStrictEqual((({ reason, cutShort }) => [reason, cutShort])(session.whyNot("Gift")), [
      "no-match",
      false,
    ]);
  const seconds = await bestSeconds(ask, 1);
  return {
    name: "Why not over 100,000 facts",
    value: seconds,
    unit: "s",
    atMost: 1,
    detail: "first asking; whole search",
  };
}

function probesInPlainBuild(): Figure {
  const count = (debug: boolean) =>
    [million, shop, table("Forward")].flatMap(
      (request) => programSource(prepareRules(request).ruleset, { debug }).match(/\bp\.\w+/g) ?? [],
    ).length;
  return {
    name: "Probes in a plain build",
    value: count(false),
    unit: "",
    atMost: 0,
    detail: `${count(true)} in a debugged one`,
  };
}

export async function* measure(): AsyncIterable<Figure> {
  yield* travel();
  yield await whyNot();
  yield probesInPlainBuild();
  yield await overhead("Rete, a million firings", million);
  yield await overhead("Rete, 100,000 facts", shop);
  for (const engine of ["Script", "Forward", "MutEx"])
    yield await overhead(`${engine}, 50,000 rows`, table(engine));
  yield await overhead("Predicate", proof);
  yield await overhead("Fuzzy", fuzzy);
}
