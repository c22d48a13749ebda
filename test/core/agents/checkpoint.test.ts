import { describe, expect, it } from "vitest";
import { parseAgent } from "../../../core/agents/definition/agentFile";
import type { Alert } from "../../../core/agents/nodes/output";
import type { AgentState } from "../../../core/agents/running/checkpoint";
import { unreadRows } from "../../../core/agents/running/feeds";
import { Pace } from "../../../core/agents/running/pace";
import { tableFromRows } from "../../../core/data/rows";
import { openAgent } from "../../../core/usecases/runAgent";
import { chain, runInMemory } from "../../support/agents";

const RULES = `ruleset Count {
  variables { Double x; static Integer seen = 0; static Series recent = new Series(3); static Integer ticks = 0; Double mean; Boolean alert; }
  inputs { x }; outputs { alert, seen, mean, ticks };
  void process() { : seen = seen + 1; : recent.add(x); : mean = recent.mean(); : alert = mean > 4; }
  void processTimerEvent() { : ticks = ticks + 1; } }`;
const ROWS = Array.from({ length: 40 }, (_, t) => ({ t: 2 * t, x: (Math.floor(t / 3) * 7) % 10 }));
const source = { type: "source", file: "data", time: "t" };
const high = { type: "window", value: "x", test: "mean", window: 4, threshold: 4 };
const rules = { type: "ruleset", file: "rules" };

/** One run over the first `count` rows, from a state that has been through JSON. */
async function run(definition: object, count: number, saved?: string, text = RULES) {
  const [alerts, notes] = [[] as Alert[], [] as string[]];
  const table = tableFromRows(ROWS.slice(0, count));
  const opened = await openAgent(
    parseAgent(JSON.stringify(definition), "agent.json"),
    {
      model: () => Promise.reject(new Error("no models")),
      rules: async () => ({ source: text }),
      feed: async (_node, _settings, _options, resumption) => ({
        isFollowed: false,
        increments: unreadRows("data", () => [{ table, notices: [] }], resumption),
      }),
    },
    {
      deliver: (more) => void alerts.push(...more),
      note: ({ notice }) => notice && notes.push(notice.code),
    },
    { state: saved ? (JSON.parse(saved) as AgentState) : undefined },
  );
  await opened.run(new Pace(), {
    isOwed: false,
    commit: async (state) => void (saved = JSON.stringify(state)),
  });
  return { alerts, notes, saved };
}

const chained = (nodes: Record<string, object>) => ({ nodes, links: chain(...Object.keys(nodes)) });

describe("an agent that is stopped after every row gives the alerts of one run", () => {
  const timed = chained({ source, rules, out: { type: "output", when: "alert" } });
  it.each([
    [
      "a window, alerting once",
      chained({ source, high, out: { type: "output", when: "high", on: "rise" } }),
    ],
    ["a filter", chained({ source, calm: { type: "filter" }, out: { type: "output" } })],
    [
      "a filter that passes one row",
      chained({ source, calm: { type: "filter", forwardMany: false }, out: { type: "output" } }),
    ],
    [
      "rules and a timer",
      {
        nodes: { ...timed.nodes, tick: { type: "timer", every: 5 } },
        links: [...timed.links, ["tick", "rules"]],
      },
    ],
  ])("with %s", async (_, definition) => {
    const whole = await runInMemory(definition, { data: tableFromRows(ROWS), rules: RULES });
    const alerts = [];
    let saved;
    for (let count = 1; count <= ROWS.length; count++) {
      const part = await run(definition, count, saved);
      alerts.push(...part.alerts);
      saved = part.saved;
    }
    expect(whole.alerts.length).toBeGreaterThan(0);
    expect(alerts).toEqual(whole.alerts);
  });
});

it("keeps the place and the window over a renamed source and a new threshold", async () => {
  const out = { type: "output", when: "high" };
  const { saved } = await run(chained({ source, high, out }), 20);
  const edited = chained({ renamed: source, high: { ...high, threshold: -1 }, out });
  expect((await run(edited, 22, saved)).alerts.map(({ row }) => row)).toEqual([20, 21]);
});

it("starts changed rules afresh, says so, and keeps the place", async () => {
  const agent = chained({ source, rules, out: { type: "output" } });
  const { saved } = await run(agent, 20);
  const { alerts, notes } = await run(agent, 21, saved, RULES.replace("> 4", "> 5"));
  expect([alerts.map(({ row, values }) => [row, values.seen]), notes]).toEqual([
    [[20, 1]],
    ["state-dropped"],
  ]);
});

it("finds an outage in a log whose lines are a few seconds out of order", async () => {
  const rows = Array.from({ length: 1800 }, (_, at) => ({
    t: new Date(Date.UTC(2026, 2, 1) + 1000 * (at - (at % 7 === 6 ? 4 : 0))),
    status: at >= 300 && at < 1500 ? 503 : 200,
  }));
  const down = { type: "window", value: "status", test: "value", window: "10m", threshold: 499 };
  const agent = chained({ source, down, out: { type: "output", when: "down", on: "rise" } });
  const tick = { type: "timer", every: 1 };
  const withTimer = {
    nodes: { ...agent.nodes, tick, beat: { type: "output" } },
    links: [...agent.links, ["tick", "beat"]],
  };
  const { alerts, problems } = await runInMemory(withTimer, { data: tableFromRows(rows) });
  expect(alerts.filter(({ node }) => node === "out").map(({ row }) => row)).toEqual([900]);
  expect([alerts.filter(({ node }) => node === "beat").length, problems]).toEqual([1799, []]);
});
