import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, readFileSync, renameSync } from "node:fs";
import { describe, expect, it, onTestFinished } from "vitest";
import { sleep } from "../../../core/agents/running/pace";
import { chain } from "../../support/agents";
import { NODE, RECKON, reckon, reckonJson } from "../../support/cli";
import { lacks, shared } from "../../support/peers";
import { scratchFolder } from "../../support/scratch";

const { path, write } = scratchFolder();
const PATIENCE = { timeout: 45_000 };
const linesOf = (text: string) =>
  text
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));

function agentFile(name: string, nodes: Record<string, object>) {
  return write(`${name}.json`, JSON.stringify({ nodes, links: chain(...Object.keys(nodes)) }));
}

function follow(agent: string) {
  const child = spawn(NODE, [RECKON, "watch", agent, "--follow"]);
  const heard = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const)
    child[stream].on("data", (more) => (heard[stream] += more));
  onTestFinished(() => void child.kill("SIGKILL"));
  const interrupt = async () => child.kill("SIGINT") && (await once(child, "close"))[0];
  return { heard, interrupt, events: () => linesOf(heard.stdout) };
}

describe("reckon watch", { timeout: 120_000 }, () => {
  const echo = (name: string, output = {}) =>
    agentFile(name, {
      data: { type: "source", file: `${name}.csv` },
      out: { type: "output", ...output },
    });

  it("keeps rows whose unread column changes type, and shows a first time of midnight", async () => {
    const file = write("web.csv", "at,day,status\n2025-03-01 00:00:00,2025-03-01,200\n");
    const watcher = follow(echo("web"));
    await expect.poll(() => watcher.events().length, PATIENCE).toBe(1);
    appendFileSync(file, "2025-03-01 00:00:05,2025-03-01,OK\n");
    await expect.poll(() => watcher.events().length, PATIENCE).toBe(2);
    expect(watcher.events().map(({ values }) => values)).toEqual([
      { at: "2025-03-01T00:00:00", day: "2025-03-01", status: 200 },
      { at: "2025-03-01T00:00:05", day: "2025-03-01", status: "OK" },
    ]);
    expect(watcher.heard.stderr).not.toContain("skipped");
  });

  it("shows a first time of midnight in a file that is not delimited", () => {
    write("night.jsonl", '{"at": "2025-03-01T00:00:00"}\n{"at": "2025-03-01T00:10:00"}\n');
    const nodes = { data: { type: "source", file: "night.jsonl" }, out: { type: "output" } };
    const { events } = reckonJson(["watch", agentFile("night", nodes)]);
    expect(events[0].values).toEqual({ at: "2025-03-01T00:00:00" });
  });

  it("reports each malformed row with its line, and goes on", () => {
    const good = (from: number) => [0, 1, 2, 3, 4, 5, 6, 7].map((step) => `${from + step},ok`);
    const lines = [
      "n,note",
      '1,"two, words" and more',
      ...good(10),
      "2,too,many",
      "oops,ok",
      ...good(20),
      '3,"never closed',
      ...good(30),
    ];
    write("bad.csv", `${lines.join("\n")}\n`);
    const { status, stdout, stderr } = reckon([
      "watch",
      agentFile("bad", {
        data: { type: "source", file: "bad.csv", time: "n" },
        out: { type: "output" },
      }),
    ]);
    expect(linesOf(stdout).map(({ values }) => `${values.n},${values.note}`)).toEqual([
      ...good(10),
      ...good(20),
      ...good(30),
    ]);
    expect(stderr.match(/bad.csv, line \d+/g)?.sort()).toEqual(
      [11, 12, 2, 21].map((line) => `bad.csv, line ${line}`),
    );
    expect(status).toBe(0);
  });

  it("prints one value with --json, and replays any format", () => {
    write("rows.jsonl", '{"n":1}\n{"n":2}\n');
    const agent = agentFile("json", {
      data: { type: "source", file: "rows.jsonl" },
      out: { type: "output" },
    });
    const events = [1, 2].map((n, row) => ({ node: "out", row, values: { n } }));
    expect(reckonJson(["watch", agent])).toEqual({ events, warnings: [], notices: [] });
  });

  it("will not add to a file that it reads", () => {
    write("loop.csv", "n\n1\n");
    const { status, stderr } = reckon(["watch", echo("loop", { file: "loop.csv" })]);
    expect([status, stderr]).toEqual([1, expect.stringContaining("a file that it reads")]);
  });

  it("adds to a table under its own header, and says what has no column", () => {
    write("moved.csv", "=b,fresh,a\n1,2,3\n4,5,6\n");
    write("earlier.csv", "\uFEFFrow,a,gone,'=b\n7,8,9,10");
    const { stderr } = reckon(["watch", echo("moved", { file: "earlier.csv" })]);
    expect(readFileSync(path("earlier.csv"), "utf8")).toBe(
      "\uFEFFrow,a,gone,'=b\n7,8,9,10\n0,3,,1\n1,6,,4\n",
    );
    expect(stderr.match(/no column for "\w+"/g)).toEqual(['no column for "fresh"']);
  });

  it("will not add to a table of something else", () => {
    write("some.csv", "n\n1\n");
    const other = write("prices.csv", "item,price\ntea,3\n");
    const { status, stderr } = reckon(["watch", echo("some", { file: "prices.csv" })]);
    expect([status, readFileSync(other, "utf8")]).toEqual([1, "item,price\ntea,3\n"]);
    expect(stderr).toContain("not a table of alerts");
  });

  it("takes the reading flags that its warnings advise", () => {
    write("gaps.csv", "n,m\n1,2\nERR,3\n4,5\n");
    expect(reckon(["watch", echo("gaps")]).stderr).toContain("--coerce n=number");
    const { stdout, stderr } = reckon(["watch", echo("gaps"), "--coerce", "n=number"]);
    expect([linesOf(stdout).map(({ values }) => values.n), stderr]).toEqual([[1, null, 4], ""]);
  });

  it("follows a file that is truncated, rewritten or replaced", async () => {
    const file = write("log.csv", "n,note\n1,a\n2,");
    const { events, heard, interrupt } = follow(echo("log"));
    const reach = (...wanted: number[]) =>
      expect.poll(() => events().map(({ values }) => values.n), PATIENCE).toEqual(wanted);
    await reach(1);
    appendFileSync(file, 'b\n9,"open\n3,c\n4,d\n5,e\n');
    await reach(1, 2, 3, 4, 5);
    write("log.csv", "6,f\n");
    await reach(1, 2, 3, 4, 5, 6);
    write("log.csv", "n,note\n7,longer than before\n");
    await reach(1, 2, 3, 4, 5, 6, 7);
    renameSync(write("next.csv", "note,n\nh,8\n"), file);
    await reach(1, 2, 3, 4, 5, 6, 7, 8);
    expect(await interrupt()).toBe(0);
    expect(heard.stderr).toMatch(/line 4: A quote[^]*truncated[^]*replaced/);
  });

  it.each([
    ["text.log", (n: number) => `2026-03-01 10:00:0${n} INFO Request took ${n}s\n`],
    ["lines.jsonl", (n: number) => `{"time": "2026-03-01T10:00:0${n}", "took": ${n}000}\n`],
  ])("follows %s through a rotation, as it replays it", async (file, line) => {
    const agent = agentFile(`${file}-agent`, {
      log: { type: "source", file, time: "time" },
      slow: { type: "condition", value: "took", compare: "GT", to: 2000 },
      out: { type: "output", when: "slow" },
    });
    write(file, line(1) + line(3) + line(4).slice(0, 25));
    const { events, interrupt } = follow(agent);
    const reach = (...wanted: number[]) =>
      expect.poll(() => events().map(({ values }) => values.took), PATIENCE).toEqual(wanted);
    await reach(3000);
    appendFileSync(path(file), line(4).slice(25));
    await reach(3000, 4000);
    expect(reckonJson(["watch", agent])).toEqual({ events: events(), warnings: [], notices: [] });
    renameSync(write("rotated", line(2) + line(5)), path(file));
    await reach(3000, 4000, 5000);
    expect(await interrupt()).toBe(0);
  });

  it("skips the rows that a followed file has already, if asked to", async () => {
    const file = write("old.csv", "n,m\n1,1\n2,2\n");
    const source = { type: "source", file, skipExisting: true };
    const { events } = follow(agentFile("old", { source, out: { type: "output" } }));
    // Nothing shows when the agent has opened the file, so rows are added until one is seen.
    const addAndCount = () => (appendFileSync(file, "3,3\n"), events().length);
    await expect.poll(addAndCount, PATIENCE).toBeGreaterThan(0);
    expect(events()[0]).toEqual({ node: "out", row: 0, values: { n: 3, m: 3 } });
  });

  it("begins a new line in an output that was cut short", () => {
    write("cut.csv", "n\n1\n");
    const output = write("cut.jsonl", '{"node":"ou');
    reckon(["watch", echo("cut", { file: output })]);
    expect(readFileSync(output, "utf8")).toBe(
      '{"node":"ou\n{"node":"out","row":0,"values":{"n":1}}\n',
    );
  });

  it("finishes its outputs and runs quitAll on Ctrl-C", async () => {
    write("sum.csv", "n\n1\n2\n");
    write(
      "sum.arl",
      `ruleset Sum { variables { Integer n; } inputs { n };
      void process() { : println("saw " + n); } void quitAll() { : println("bye"); } }`,
    );
    const { heard, interrupt } = follow(
      agentFile("sum", {
        data: { type: "source", file: "sum.csv" },
        rules: { type: "ruleset", file: "sum.arl" },
        out: { type: "output", file: "kept.csv" },
      }),
    );
    await expect.poll(() => heard.stderr, PATIENCE).toContain("saw 2");
    expect(await interrupt()).toBe(0);
    expect([readFileSync(path("kept.csv"), "utf8"), heard.stdout]).toEqual([
      "row,n\n0,1\n1,2\n",
      "",
    ]);
    expect(heard.stderr).toContain("rules: bye");
  });

  it.skipIf(lacks("shared"))("gives the same alerts replayed, followed and in batch", async () => {
    const data = shared("data/occupancy-test.txt");
    const model = path("room.model.json");
    reckonJson([
      "train",
      shared("data/occupancy-train.txt"),
      "--target",
      "Occupancy",
      "--ignore",
      "date",
      "--epochs",
      "3",
      "--out",
      model,
    ]);
    const rules = write(
      "air.arl",
      `ruleset Air {
      variables { Double CO2; Integer prediction; static Series recent = new Series(10); Boolean alert; }
      inputs { CO2, prediction }; outputs { alert };
      void process() { : recent.add(CO2); Stuffy: alert = prediction == 1 and recent.mean() > 1000; } }`,
    );
    reckonJson(["predict", model, data, "--out", path("scored.csv")]);
    const { rows } = reckonJson(["run", rules, "--data", path("scored.csv"), "--time", "date"]) as {
      rows: { alert: boolean }[];
    };
    const agentFor = (name: string, file: string) =>
      agentFile(name, {
        room: { type: "source", file, time: "date" },
        net: { type: "model", file: "room.model.json" },
        rules: { type: "ruleset", file: "air.arl" },
        alerts: { type: "output", when: "alert" },
      });

    const replayed = linesOf(reckon(["watch", agentFor("replay", data)]).stdout);
    expect(replayed.length).toBeGreaterThan(100);
    expect(replayed.map(({ row }) => row)).toEqual(
      rows.flatMap(({ alert }, row) => (alert ? [row] : [])),
    );

    const { events, heard, interrupt } = follow(agentFor("live", "live.csv"));
    await expect.poll(() => heard.stderr, PATIENCE).toContain("waits for it");
    const bytes = readFileSync(data);
    for (let [first, piece] = [0, 0]; first < bytes.length; await sleep(20))
      appendFileSync(path("live.csv"), bytes.subarray(first, (first += piece++ < 20 ? 17 : 4999)));
    await expect.poll(() => events().length, PATIENCE).toBe(replayed.length);
    await interrupt();
    expect(events()).toEqual(replayed);
  });
});
