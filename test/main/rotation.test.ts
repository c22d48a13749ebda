// An agent follows a log that is rotated in every usual way, and each row reaches its output once.
import * as fs from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it, onTestFinished } from "vitest";
import { Pace, sleep } from "../../core/agents/running/pace";
import { watchAgent, type WatchOptions } from "../../main/files/agents/watchAgent";
import { scratchFolder } from "../support/scratch";

const { folder: parent } = scratchFolder();
const PATIENCE = { timeout: 30_000 };
const HEADER = "n,note\n";
const rows = (...numbers: number[]) => numbers.map((n) => `${n},row ${n}\n`).join("");
const upTo = (last: number, first = 1) =>
  Array.from({ length: last - first + 1 }, (_, at) => first + at);

function setUp(source: object = {}, name = "log.csv") {
  const folder = fs.mkdtempSync(join(parent, "agent-"));
  const at = (file: string) => join(folder, file);
  const [log, agent, output] = [at(name), at("agent.json"), at("alerts.csv")];
  const nodes = {
    log: { type: "source", file: name, ...source },
    out: { type: "output", file: "alerts.csv" },
  };
  fs.writeFileSync(agent, JSON.stringify({ nodes, links: [["log", "out"]] }));
  const codes: string[] = [];
  const lines = (file = output) =>
    fs.existsSync(file) ? fs.readFileSync(file, "utf8").split("\n").slice(1, -1) : [];
  const seen = () => lines().map((line) => Number(line.split(",")[1]));
  const watch = (options: Partial<WatchOptions> = {}) =>
    watchAgent(agent, {
      pace: new Pace(),
      deliver() {},
      note: ({ notice }) => notice && codes.push(notice.code),
      ...options,
    });
  function start() {
    const pace = new Pace();
    const done = watch({ pace, follow: true });
    const stop = () => ((pace.isStopped = true), done);
    onTestFinished(stop);
    return { pace, stop };
  }
  function rotate(fresh = HEADER) {
    for (let age = 8; age > 0; age--)
      if (fs.existsSync(`${log}.${age}`)) fs.renameSync(`${log}.${age}`, `${log}.${age + 1}`);
    fs.renameSync(log, `${log}.1`);
    fs.writeFileSync(log, fresh);
  }
  const reach = (numbers: number[]) => expect.poll(seen, PATIENCE).toEqual(numbers);
  const write = (text: string | Buffer) => fs.writeFileSync(log, text);
  const add = (text: string | Buffer) => fs.appendFileSync(log, text);
  return { at, log, agent, output, codes, lines, seen, watch, start, rotate, reach, write, add };
}

type Setup = ReturnType<typeof setUp>;

const pack = (file: string) => (
  fs.writeFileSync(`${file}.gz`, gzipSync(fs.readFileSync(file))),
  fs.rmSync(file)
);
const copyAndTruncate = ({ log, write }: Setup) => (fs.copyFileSync(log, `${log}.1`), write(""));

/** Each adds the rows 4 to 6 to a log that has 1 to 3. */
const CHANGES: Record<string, (setup: Setup) => unknown> = {
  "a rotation": ({ add, rotate }) => (add(rows(4)), rotate(HEADER + rows(5, 6))),
  "two rotations": ({ add, rotate }) => (add(rows(4)), rotate(HEADER + rows(5)), rotate(rows(6))),
  "rotations to dated names": ({ add, at, log, write }) => {
    add(rows(4));
    fs.renameSync(log, at("log-2026-03-01.csv"));
    fs.writeFileSync(at("log-2026-03-02.csv"), HEADER + rows(5));
    write(HEADER + rows(6));
  },
  "packed rotations": ({ add, rotate, log }) => {
    add(rows(4));
    rotate(HEADER + rows(5));
    rotate(HEADER + rows(6));
    [2, 1].forEach((age) => pack(`${log}.${age}`));
  },
  "a copy and a truncation": (setup) => (
    setup.add(rows(4)),
    copyAndTruncate(setup),
    setup.add(rows(5, 6))
  ),
  "a last line without its end": ({ add, rotate }) => (add("4,row 4"), rotate(HEADER + rows(5, 6))),
  "a save in place": ({ write }) => write(HEADER + rows(...upTo(6))),
  "a save under another name": ({ at, log }) => {
    fs.writeFileSync(at("draft"), HEADER + rows(...upTo(6)));
    fs.renameSync(at("draft"), log);
  },
  "a save with a backup": ({ log, write }) => (
    fs.renameSync(log, `${log}~`),
    write(HEADER + rows(...upTo(6)))
  ),
};

describe.each(["running", "paused", "stopped"])(
  "while the agent is %s",
  { timeout: 60_000 },
  (state) => {
    it.each(Object.keys(CHANGES))("%s loses and repeats nothing", async (change) => {
      const setup = setUp();
      const { at, write, add, start, reach, watch, seen } = setup;
      fs.writeFileSync(at("log.csv.5"), HEADER + rows(99));
      fs.writeFileSync(at("log-2.csv"), HEADER + rows(98));
      write(HEADER + rows(1, 2));
      let run = start();
      await reach([1, 2]);
      run.pace.isPaused = state === "paused";
      add(rows(3));
      await (state === "paused" ? sleep(150) : reach([1, 2, 3]));
      if (state === "stopped") await run.stop();
      CHANGES[change](setup);
      run.pace.isPaused = false;
      if (state === "stopped") run = start();
      await reach(upTo(6));
      await run.stop();
      add(rows(7));
      await watch();
      expect(seen()).toEqual(upTo(7));
    });
  },
);

describe("an agent's place", { timeout: 60_000 }, () => {
  it("stays with a writer that keeps the old file, also over a restart and in mid-line", async () => {
    const { log, write, add, rotate, start, reach } = setUp();
    write(HEADER + rows(1, 2));
    const run = start();
    await reach([1, 2]);
    add("3,ro");
    rotate();
    await sleep(300);
    fs.appendFileSync(`${log}.1`, "w 3\n");
    add(rows(4));
    await reach(upTo(4));
    await run.stop();
    start();
    fs.appendFileSync(`${log}.1`, rows(5));
    await reach(upTo(5));
  });

  it("is kept through two rotations during a backlog", async () => {
    const { write, rotate, start, seen } = setUp();
    write(HEADER + rows(...upTo(20_000)));
    const { pace } = start();
    pace.isPaused = true;
    await sleep(300);
    rotate(HEADER + rows(20_001));
    rotate(HEADER + rows(20_002));
    pace.isPaused = false;
    await expect.poll(() => seen().length, PATIENCE).toBe(20_002);
    expect(seen().join()).toBe(upTo(20_002).join());
  });

  it("is kept while a file is slowly saved again", async () => {
    const { write, add, start, reach } = setUp();
    write(HEADER + rows(1, 2, 3));
    start();
    await reach([1, 2, 3]);
    write("");
    await sleep(200);
    add(HEADER + rows(...upTo(4)));
    await reach(upTo(4));
  });

  it("skips existing rows at the first start only, and is forgotten on request", async () => {
    const { at, write, add, start, reach, watch, seen } = setUp({ skipExisting: true });
    write(HEADER + rows(1));
    const run = start();
    await expect.poll(() => fs.existsSync(at("agent.json.state")), PATIENCE).toBe(true);
    await run.stop();
    add(rows(2));
    const again = start();
    await reach([2]);
    await again.stop();
    await watch({ fromStart: true });
    expect(seen()).toEqual([2, 1, 2]);
  });

  it("is kept by a replay that writes a file, in the middle of a slow one too", async () => {
    const { write, watch, seen, codes } = setUp();
    write(HEADER + rows(...upTo(50)));
    const pace = Object.assign(new Pace(), { rowsPerSecond: 5 });
    await watch({ pace, deliver: () => void (pace.isStopped = true) });
    expect(seen().length).toBeLessThan(50);
    await watch();
    await watch();
    expect([seen(), codes]).toEqual([upTo(50), ["resumed", "resumed"]]);
  });

  it("is kept in a document that is saved again with more rows", async () => {
    const { write, watch, seen } = setUp({}, "log.json");
    for (const numbers of [[1, 2], [1, 2, 3], [7]]) {
      write(
        JSON.stringify(
          numbers.map((n) => ({ n })),
          null,
          1,
        ),
      );
      await watch();
    }
    expect(seen()).toEqual([1, 2, 3, 7]);
  });

  it("is kept in UTF-16, and inside a quoted value", async () => {
    const { write, add, start, reach, lines } = setUp();
    const bytes = Buffer.from(`\uFEFF${HEADER}1,Ċ\n2,b\n3,"two\nlines"\n`, "utf16le");
    write(bytes.subarray(0, -7));
    const run = start();
    await reach([1, 2]);
    await run.stop();
    add(bytes.subarray(-7));
    start();
    await expect.poll(() => lines().join("\n"), PATIENCE).toBe('0,1,Ċ\n1,2,b\n2,3,"two\nlines"');
  });

  it("is refused to a second run at the same time, and when it is damaged", async () => {
    const { at, write, start, reach, watch } = setUp();
    write(HEADER + rows(1, 2));
    const run = start();
    await reach([1, 2]);
    await expect(watch()).rejects.toThrow("running already");
    await run.stop();
    fs.truncateSync(at("agent.json.state"), 40);
    await expect(watch()).rejects.toThrow("state is damaged");
    await expect(watch({ state: at("log.csv"), fromStart: true })).rejects.toThrow(
      "not an agent's state",
    );
  });
});

describe("the file of alerts", { timeout: 60_000 }, () => {
  it("gets a header again when it is rotated", async () => {
    const { output, write, add, start, reach } = setUp();
    write(HEADER + rows(1, 2));
    start();
    await reach([1, 2]);
    fs.renameSync(output, `${output}.1`);
    add(rows(3));
    await reach([3]);
    expect(fs.readFileSync(output, "utf8")).toBe("row,n,note\n2,3,row 3\n");
  });

  it.each(
    [0, 4, 14, 31].flatMap((bytes) =>
      [false, true].map((isRotated) => [bytes, isRotated] as const),
    ),
  )("is made good after a kill at byte %i (rotated since: %s)", async (bytes, isRotated) => {
    const { at, output, write, watch, lines } = setUp();
    write(HEADER + rows(1, 2));
    await watch();
    const [header, alerts] = ["row,n,note\n", "0,1,row 1\n1,2,row 2\n"];
    const inode = String(fs.statSync(output, { bigint: true }).ino);
    const owed = [{ node: "out", inode, offset: 0, lead: header, lines: alerts, header }];
    fs.appendFileSync(at("agent.json.state"), JSON.stringify(owed));
    fs.truncateSync(output, bytes);
    if (isRotated) fs.renameSync(output, `${output}.1`);
    await watch();
    expect([...lines(`${output}.1`), ...lines()]).toEqual(["0,1,row 1", "1,2,row 2"]);
  });
});

it("names a rotated file that cannot be unpacked, and reads the others", async () => {
  const { log, write, rotate, watch, seen, codes } = setUp();
  write(HEADER + rows(1));
  await watch();
  rotate(HEADER + rows(...upTo(3000, 10)));
  rotate(HEADER + rows(2));
  pack(`${log}.1`);
  const packed = fs.readFileSync(`${log}.1.gz`);
  fs.writeFileSync(`${log}.1.gz`, packed.fill(0, packed.length - 8));
  await watch();
  expect(seen()).toEqual([1, 2]);
  expect(codes.filter((code) => code === "file-gone")).toHaveLength(1);
});
