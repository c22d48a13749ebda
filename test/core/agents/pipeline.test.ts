import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseAgent, serialiseAgent } from "../../../core/agents/definition/agentFile";
import { Pace } from "../../../core/agents/running/pace";
import { deriveColumn } from "../../../core/analytics/prepareTable";
import { tableFromRows } from "../../../core/data/rows";
import { analyzeTable } from "../../../core/usecases/analyzeTable";
import { debugTape } from "../../../core/usecases/debugTape";
import { predictionsOf, predictTable } from "../../../core/usecases/predict";
import { train } from "../../../core/usecases/train";
import { chain, runInMemory } from "../../support/agents";
import { drawTable } from "../../support/networks";

const source = { type: "source", file: "data" };
const rules = { type: "ruleset", file: "rules" };
const out = { type: "output", when: "alert" };
const tableOf = (values: (number | null)[], times?: number[]) =>
  tableFromRows(values.map((x, row) => ({ x, t: times?.[row] ?? row })));
const ruleset = (variables: string, outputs: string, blocks: string) =>
  `ruleset R { variables { Double x; Boolean alert = false; ${variables} } inputs { x }; outputs { alert ${outputs} }; ${blocks} }`;
const HIGH = ruleset("", "", "void process() { High: alert = x > 5; }");
const simple = { nodes: { source, rules, out }, links: chain("source", "rules", "out") };

describe("a window node", () => {
  it("marks the rows that analyze --ends gives, however the rows are cut", async () => {
    const reading = fc.tuple(
      fc.option(fc.integer({ min: 0, max: 4 })),
      fc.integer({ min: 0, max: 3 }),
    );
    const settings = fc.record({
      test: fc.constantFrom("value", "mean", "slope", "monotonic", "transition"),
      compare: fc.constantFrom("LT", "LE", "EQ", "GE", "GT", "NE"),
      window: fc.integer({ min: 0, max: 8 }),
      threshold: fc.integer({ min: 0, max: 3 }),
      allowResets: fc.boolean(),
    });
    const sizes = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 1 });
    const property = fc.asyncProperty(
      fc.array(reading, { minLength: 20, maxLength: 50 }),
      settings,
      sizes,
      async (readings, test, sizes) => {
        let time = 0;
        const data = tableOf(
          readings.map(([x]) => x),
          readings.map(([, step]) => (time += step)),
        );
        const request = { ...test, value: "x", time: "t" };
        const nodes = { source, alert: { type: "window", ...request }, out };
        const { rows } = await runInMemory(
          { nodes, links: chain("source", "alert", "out") },
          { data },
          { sizes },
        );
        expect(rows).toEqual([...analyzeTable(data, { ...request, ends: true })]);
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it("starts afresh where time goes back", async () => {
    const alert = { type: "window", value: "x", time: "t", test: "value", window: 1, threshold: 0 };
    const data = tableOf([1, 1, 1, 1, 1], [5, 6, 7, 1, 2]);
    const run = await runInMemory(
      { nodes: { source, alert, out }, links: chain("source", "alert", "out") },
      { data },
    );
    expect([run.rows, run.problems]).toEqual([
      [1, 2, 4],
      [expect.stringMatching(/^row 3: The time is earlier/)],
    ]);
  });
});

it.each([
  [2, 3, []],
  [1, 2, []],
  [undefined, "2", [expect.stringContaining("this window holds 3 rows")]],
])("in an agent of version %s, a window of %s is three rows", async (version, window, said) => {
  const alert = { type: "window", value: "x", test: "value", window, threshold: 4 };
  const agent = { version, nodes: { source, alert, out }, links: chain("source", "alert", "out") };
  const data = tableOf([1, 5, 6, 7, 2, 8, 9, 9, 1]);
  const { rows, problems } = await runInMemory(agent, { data });
  expect([rows, problems]).toEqual([[3, 7], said]);
});

describe("a model node", () => {
  it("predicts as in batch, even from inputs that depend on earlier rows", async () => {
    const data = drawTable(80, (random) => ({ x: random.next(), y: random.next() }));
    const x = { column: "x" };
    const test = { test: "mean" as const, window: 4, threshold: 0.5 };
    const derived = [
      deriveColumn(data, "step", { op: "delta", args: [x] }),
      deriveColumn(data, "high", { op: "window", args: [x, { op: "rowNumber", args: [] }], test }),
    ];
    const table = { ...data, columns: [...data.columns, ...derived] };
    const { model } = await train({ table, settings: { targets: ["y"], epochs: 2 } });
    expect(model.inputs.map(({ name }) => name)).toEqual(["x", "step", "high"]);
    const nodes = { source, net: { type: "model", file: "model" }, out: { type: "output" } };
    const { alerts } = await runInMemory(
      { nodes, links: chain("source", "net", "out") },
      { data, model },
      { sizes: [1, 7] },
    );
    const expected = [...predictionsOf(model.output, (await predictTable(model, data)).scores)];
    expect(alerts.map(({ values }) => values.prediction)).toEqual(
      expected.map(({ prediction }) => prediction),
    );
  });
});

describe("rows", () => {
  const data = tableOf([1, 6, 7, 2, 8]);

  it("reach an output each time, or on the rise", async () => {
    const nodes = { ...simple.nodes, first: { ...out, on: "rise" } };
    const { alerts } = await runInMemory(
      { nodes, links: [...simple.links, ["rules", "first"]] },
      { data, rules: HIGH },
      { sizes: [2] },
    );
    expect(alerts.map(({ node, row }) => `${node} ${row}`)).toEqual([
      "out 1",
      "first 1",
      "out 2",
      "out 4",
      "first 4",
    ]);
    expect(alerts[0].values).toEqual({ x: 6, t: 1, alert: true });
  });

  it("are joined where branches meet, without those that a filter held back", async () => {
    const settled = { type: "filter", values: ["x"], limit: 2 };
    const links = [...simple.links, ...chain("source", "settled", "out")];
    const { rows } = await runInMemory(
      { nodes: { ...simple.nodes, settled }, links },
      { data, rules: HIGH },
    );
    expect(rows).toEqual([2]);
  });

  it("of several sources arrive in order of time", async () => {
    const nodes = {
      a: { ...source, file: "a", time: "t" },
      b: { ...source, file: "b", time: "t" },
      out: { type: "output" },
    };
    const files = { a: tableOf([1, 1, 1], [1, 4, 5]), b: tableOf([2, 2, 2], [2, 3, 6]) };
    const { alerts } = await runInMemory(
      {
        nodes,
        links: [
          ["a", "out"],
          ["b", "out"],
        ],
      },
      files,
    );
    expect(alerts.map(({ values }) => values.t)).toEqual([1, 2, 3, 4, 5, 6]);
  });

  it("go on after one on which the rules fail", async () => {
    const text = ruleset(
      "Integer[] list = [1];",
      "",
      "void process() { : if (x == 7) then x = list[3]; : alert = x > 5; }",
    );
    const { rows, problems } = await runInMemory(simple, { data, rules: text });
    expect([rows, problems]).toEqual([[1, 4], [expect.stringMatching(/^rules, line 1.*row 2/)]]);
  });

  it("must have the fields that the nodes need", async () => {
    const nodes = { ...simple.nodes, out: { ...out, when: "alret" } };
    await expect(runInMemory({ ...simple, nodes }, { data, rules: HIGH })).rejects.toThrow(
      /"out" needs "alret".*"alert"/,
    );
    nodes.out.when = "overheated";
    await expect(runInMemory({ ...simple, nodes }, { data, rules: HIGH })).rejects.toThrow(
      'a window test named "overheated"',
    );
  });
});

describe("a ruleset's blocks", () => {
  it("hear every event, and the end", async () => {
    const text = ruleset(
      "",
      "",
      `void process() { : println(x); } void quitAll() { : println("quit"); }
      void processAbleEvent(String kind) { : println(kind); }`,
    );
    const { printed } = await runInMemory(simple, { data: tableOf([1.5]), rules: text });
    expect(printed).toEqual(["DATACHANGED", "1.5", "EOF", "CLOSED", "quit"]);
  });

  it.each([[1], [100]])(
    "are woken by a timer on the data's clock (batches of %i)",
    async (size) => {
      const text = ruleset(
        "static Integer quiet = 0;",
        "",
        `void process() { : quiet = 0; : println("row"); }
      void processTimerEvent() { : quiet = quiet + 1; : println("tick"); : alert = quiet >= 2; }`,
      );
      const nodes = {
        ...simple.nodes,
        source: { ...source, time: "t" },
        clock: { type: "timer", every: "1m" },
      };
      const files = { data: tableOf([1, 1, 1, 1], [0, 59, 60, 250]), rules: text };
      const { printed, alerts } = await runInMemory(
        { nodes, links: [...simple.links, ["clock", "rules"]] },
        files,
        { sizes: [size] },
      );
      expect(printed.join(" ")).toBe("row row tick row tick tick tick row");
      expect(alerts).toMatchObject([
        { row: 2, values: { clock: "1970-01-01T00:03:00", alert: true } },
      ]);
    },
  );

  it("are woken by the machine's clock without one", async () => {
    const pace = Object.assign(new Pace(), { rowsPerSecond: 10 });
    const nodes = { source, clock: { type: "timer", every: "5ms" }, out: { type: "output" } };
    const { alerts } = await runInMemory(
      { nodes, links: [["clock", "out"]] },
      { data: tableOf([1, 2, 3, 4]) },
      { pace },
    );
    expect(alerts.length).toBeGreaterThan(3);
  });

  it("answer a transaction before the next row", async () => {
    const asker = ruleset(
      "static Double told = 0;",
      ", told",
      "void process() { : alert = x > 5; } void take(Double y) { : told = y; }",
    );
    const helper = "ruleset H { void process() { } Double twice(Double x) { : return 2 * x; } }";
    const nodes = { source, rules, helper: { ...rules, file: "helper" }, out: { type: "output" } };
    const links = [
      ...simple.links,
      ["rules", "helper", { action: "twice", when: "alert", replyAction: "take" }],
    ];
    const { alerts } = await runInMemory(
      { nodes, links },
      { data: tableOf([6, 1, 7, 1]), rules: asker, helper },
    );
    expect(alerts.map(({ values }) => values.told)).toEqual([0, 12, 12, 14]);
  });
});

describe("the cycle that raised an alert", () => {
  const text = `ruleset R {
    class Seen { Double size; }
    variables { Double x; static Double total = 0; Boolean alert = false; }
    inputs { x }; outputs { alert, total };
    void process() { Add: total = total + x + random(); : wm.assert(new Seen(x)); High: alert = x > 5; }
  }`;
  const data = tableOf([9, 1, 1, 1, 1, 1, 1, 1, 1, 1, 8, 1]);

  it("opens in the debugger with the state that it had, until the ring forgets it", async () => {
    const { alerts, pipeline } = await runInMemory(
      simple,
      { data, rules: text },
      { ring: { snapshots: 2, stepsEach: 4 } },
    );
    const [old, recent] = alerts.map(({ cause }) =>
      pipeline.wiring.rulesets.get(cause!.node)!.tape(cause!.step),
    );
    expect([old, recent?.firstRow]).toEqual([undefined, 8]);
    const session = debugTape({ source: text }, structuredClone(recent!));
    expect(session.position().row).toBe(10);
    expect(session.factCounts()).toEqual([{ class: "Seen", count: 10 }]);
    session.jump(Infinity);
    expect(session.why({ variable: "total" })).toMatchObject({
      rule: "Add",
      value: alerts[1].values.total,
    });
  });
});

describe("an agent's file", () => {
  const parse = (changes: object) =>
    parseAgent(JSON.stringify({ ...simple, ...changes }), "a.json");

  it("is written as it is read, whatever its nodes are called", () => {
    const agent = parseAgent(
      '{"nodes":{"__proto__":{"type":"source","file":"f"},"o":{"type":"output"}},"links":[["__proto__","o"]]}',
      "a",
    );
    expect(agent.nodes[0].name).toBe("__proto__");
    expect(parseAgent(serialiseAgent(agent), "a")).toEqual(agent);
  });

  it.each([
    [{ links: [["source", "rule"]] }, /no node "rule".*"rules"/],
    [{ links: [...simple.links, ["out", "rules"]] }, /no link leaves it/],
    [{ links: [["rules", "source"]] }, /no link leads to it/],
    [{ links: [["source", "rules"]] }, /Nothing reaches "out"/],
    [{ nodes: { source, a: rules, b: rules }, links: chain("source", "a", "b", "a") }, /cycle/],
    [{ nodes: { source: { ...source, tme: "t" } } }, /"source" is not valid.*"time"/],
    [{ nodes: { tick: { type: "timer" } } }, /at "every". A number or a text is needed/],
    [{ version: 3 }, /newer Reckon/],
  ])("is refused with a reason: %j", (changes, reason) => {
    expect(() => parse(changes)).toThrow(reason);
  });
});
