import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, renameSync, statSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { sleep } from "../../../core/agents/running/pace";
import { chain } from "../../support/agents";
import { NODE, RECKON } from "../../support/cli";
import { scratchFolder } from "../../support/scratch";

const { folder, path, write } = scratchFolder();
const ROUNDS = 100;
const loadAt = (n: number) => (n * 7919) % 101;

/** Writes each line in two halves. Told of a rotation, it keeps the old file for some lines more. */
const WRITER = `
  const fs = require("node:fs");
  const open = () => { const file = fs.openSync("log.csv", "a"); fs.writeSync(file, "n,load\\n"); return file; };
  let [file, n, rest, late, isDone] = [open(), 0, "", -1, false];
  process.on("message", (message) => message === "stop" ? (isDone = true) : (late = message));
  process.send("ready");
  const timer = setInterval(() => {
    if (rest) { fs.writeSync(file, rest); rest = ""; return; }
    if (late-- === 0) { fs.closeSync(file); file = open(); process.send("reopened"); }
    if (isDone) { clearInterval(timer); return process.send(n, () => process.disconnect()); }
    const line = n + "," + (${loadAt})(n++) + "\\n";
    fs.writeSync(file, line.slice(0, 2));
    rest = line.slice(2);
  }, 2);`;

it(
  "writes every due alert once through 100 kills and rotations under a writer",
  { timeout: 600_000 },
  async () => {
    write(
      "count.arl",
      `ruleset Count { variables { Boolean high; static Integer highs = 0; } inputs { high }; outputs { highs };
    void process() { : if (high) then highs = highs + 1; } }`,
    );
    const nodes = {
      log: { type: "source", file: "log.csv" },
      high: { type: "window", value: "load", test: "mean", window: 2, threshold: 50.5 },
      count: { type: "ruleset", file: "count.arl" },
      out: { type: "output", when: "high", on: "rise", file: "alerts.csv" },
    };
    const agent = write(
      "agent.json",
      JSON.stringify({ nodes, links: chain(...Object.keys(nodes)) }),
    );
    const writer = spawn(NODE, ["-e", WRITER], {
      cwd: folder,
      stdio: ["ignore", "inherit", "inherit", "ipc"],
    });
    onTestFinished(() => void writer.kill());
    await once(writer, "message");

    let seed = 16;
    const below = (limit: number) => (seed = (seed * 48_271) % 2_147_483_647) % limit;
    const stateTime = () => statSync(`${agent}.state`, { throwIfNoEntry: false })?.mtimeMs;
    let errors = "";
    async function start() {
      const before = stateTime();
      const child = spawn(NODE, [RECKON, "watch", agent, "--follow"]);
      child.stderr.on("data", (more) => (errors += more));
      const closed = once(child, "close");
      onTestFinished(() => void child.kill("SIGKILL"));
      while (stateTime() === before && child.exitCode === null) await sleep(2);
      expect(child.exitCode, errors).toBeNull();
      return (signal: NodeJS.Signals) => (child.kill(signal), closed);
    }
    async function rotate(round: number) {
      for (let age = round; age > 0; age--)
        renameSync(path(`log.csv.${age}`), path(`log.csv.${age + 1}`));
      renameSync(path("log.csv"), path("log.csv.1"));
      writer.send(below(8));
      await once(writer, "message");
    }
    for (let round = 0; round < ROUNDS; round++) {
      const stop = await start();
      const isRotatedLive = below(2) === 0;
      if (isRotatedLive) await rotate(round);
      if (below(10) === 0 && existsSync(path("alerts.csv")))
        renameSync(path("alerts.csv"), path(`alerts.csv.${100 + round}`));
      await sleep(below(2) * below(120));
      await stop(below(5) === 0 ? "SIGINT" : "SIGKILL");
      if (!isRotatedLive) await rotate(round);
    }
    const stop = await start();
    writer.send("stop");
    const [count] = await once(writer, "message");

    const isHigh = (n: number) => n >= 2 && loadAt(n) + loadAt(n - 1) + loadAt(n - 2) > 3 * 50.5;
    const due: string[] = [];
    for (let [n, highs] = [0, 0]; n < count; n++)
      if (isHigh(n) && ++highs && !isHigh(n - 1)) due.push(`${n},${n},${loadAt(n)},true,${highs}`);
    const texts = () =>
      [
        ...readdirSync(folder)
          .filter((name) => name.startsWith("alerts.csv."))
          .sort(),
        "alerts.csv",
      ]
        .filter((name) => existsSync(path(name)))
        .map((name) => readFileSync(path(name), "utf8"))
        .filter(Boolean);
    const written = () => texts().flatMap((text) => text.split("\n").slice(1, -1));
    await expect
      .poll(() => written().length, { timeout: 30_000 })
      .toBeGreaterThanOrEqual(due.length)
      .catch(() => {});
    await stop("SIGINT");
    expect(due.length).toBeGreaterThan(ROUNDS);
    expect(written()).toEqual(due);
    expect(new Set(texts().map((text) => text.split("\n")[0]))).toEqual(
      new Set(["row,n,load,high,highs"]),
    );
    expect(errors).not.toMatch(/skipped|gone|error/);
  },
);
