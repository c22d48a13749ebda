import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { NODE, RECKON, reckon, reckonJson } from "../../support/cli";
import { KIOSK_HEADER, KIOSK_RULES, kioskDays, trainKiosk } from "../../support/kiosk";
import { scratchFolder } from "../../support/scratch";

const scratch = scratchFolder();
const { path, write } = scratch;
let model: string;

beforeAll(() => void (model = trainKiosk(scratch)), 60_000);

/** Starts the command, and keeps what it prints. */
function start(args: string[]) {
  const child = spawn(NODE, [RECKON, ...args]);
  const printed = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"] as const)
    child[name].on("data", (text) => (printed[name] += text));
  const until = (name: keyof typeof printed, text: string) =>
    expect.poll(() => printed[name], { timeout: 20_000 }).toContain(text);
  return { child, printed, until };
}

describe("reckon predict --reasons", { timeout: 60_000 }, () => {
  it("gives the same reasons as JSON, in blocks, in a file and in a table", () => {
    const args = [
      "predict",
      model,
      write("new.csv", "heat,place\n2,beach\n"),
      "--reasons",
      "2",
      "--positive",
      "busy",
    ];
    const { rows } = reckonJson(args);
    expect(rows).toMatchObject([
      {
        prediction: "quiet",
        reasons: [
          { column: "heat", value: 2 },
          { column: "place", value: "beach" },
        ],
      },
    ]);
    const [heat, place] = rows[0].reasons;
    expect([Math.sign(heat.effect), Math.sign(place.effect)]).toEqual([-1, 1]);
    expect(reckonJson([...args, "--stream"]).rows).toEqual(rows);
    reckon([...args, "--out", path("out.csv")]);
    expect(readFileSync(path("out.csv"), "utf8")).toContain(
      `,heat,2,${heat.effect},place,beach,${place.effect}`,
    );
    expect(reckon(args).stdout).toMatch(
      /reason_1 for busy.*\n.* -[\d.]+ heat = 2 +\+[\d.]+ place = beach/,
    );
  });
});

describe("drift while the command runs", { timeout: 60_000 }, () => {
  it("is told once by an agent that follows a file, and not for a sorted backlog", async () => {
    const sorted = kioskDays(3000, 2)
      .split(/(?<=\n)/)
      .sort((a, b) => parseFloat(a) - parseFloat(b));
    const log = write("live.csv", `${KIOSK_HEADER}${sorted.join("")}15.05,town,busy\n`);
    const nodes = {
      days: { type: "source", file: "live.csv" },
      kiosk: { type: "model", file: "kiosk.json" },
      out: { type: "output" },
    };
    const agent = write(
      "agent.json",
      JSON.stringify({
        version: 2,
        nodes,
        links: [
          ["days", "kiosk"],
          ["kiosk", "out"],
        ],
      }),
    );
    const { child, printed, until } = start(["watch", agent, "--follow"]);
    try {
      await until("stdout", "15.05");
      appendFileSync(log, `${kioskDays(20, 3)}15.06,town,busy\n`);
      await until("stdout", "15.06");
      expect(printed.stderr).not.toContain("training");
      appendFileSync(log, kioskDays(60, 4, "F"));
      await until("stderr", '"heat" is above its training range');
      appendFileSync(log, `${kioskDays(60, 5, "F")}75.07,town,busy\n`);
      await until("stdout", "75.07");
    } finally {
      child.kill("SIGINT");
    }
    await once(child, "close");
    expect(printed.stderr.match(/training range/g)).toHaveLength(1);
  });

  it("is told by a stream of inputs to rules", async () => {
    const rules = write("stock.arl", KIOSK_RULES);
    const { child, printed, until } = start([
      "run",
      rules,
      "--model",
      `kiosk=${model}`,
      "--stream",
    ]);
    child.stdin.write('{"heat": 86, "place": "beach"}\n');
    await until("stderr", '"heat" is 86, far outside its training range').finally(() =>
      child.stdin.end(),
    );
    await once(child, "close");
    expect(printed.stdout).toContain("busy because of heat (86)");
    expect(printed.stderr.match(/training range/g)).toHaveLength(1);
  });
});
