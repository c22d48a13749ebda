import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { reckon, reckonJson } from "../../support/cli";
import { scratchFolder } from "../../support/scratch";
import { PAIR } from "../../support/spiking";

const { write, path } = scratchFolder();

describe("reckon spike", { timeout: 120_000 }, () => {
  const pair = write("pair.json", JSON.stringify(PAIR));

  it("lists spikes, and writes them and a Brian 2 script", () => {
    const flags = ["--out", path("spikes.csv"), "--brian", path("pair.py")];
    expect(reckonJson(["spike", pair, "--until", "20", ...flags])).toMatchObject({
      spikes: [{ neuron: "n", time: 3 }],
      warnings: [],
    });
    expect(readFileSync(path("spikes.csv"), "utf8")).toMatch(/neuron,time\r?\nn,3\r?\n$/);
    expect(readFileSync(path("pair.py"), "utf8")).toContain("import brian2");
    expect(reckon(["spike", pair, "--until", "20"]).stdout).toBe("neuron  time\nn       3\n");
  });

  it("tells wrong usage from a runaway network", () => {
    expect(reckon(["spike", pair]).status).toBe(2);
    const busy = write(
      "busy.json",
      JSON.stringify({ neurons: { n: { threshold: 0, refractory: 1e-6 } } }),
    );
    expect(reckon(["spike", busy, "--until", "1e9"])).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/busy.json: The network may fire without end/),
    });
  });
});

it("reckon predict --spiking follows the model, and warns of clamping", () => {
  const rows = Array.from({ length: 60 }, (_, at) => `${at / 2},${at < 30 ? "low" : "high"}`);
  reckonJson([
    "train",
    write("levels.csv", ["x,level", ...rows].join("\n")),
    "--target",
    "level",
    "--algorithm",
    "adam",
    "--embedding",
    "0",
    "--out",
    path("model.json"),
  ]);
  const predict = ["predict", path("model.json"), write("new.csv", "x\n14.2\n900\n")];
  const own = reckonJson(predict);
  for (const flags of [["--spiking"], ["--spiking", "--stream", "--out", path("scored.csv")]]) {
    const { rows, warnings } = reckonJson([...predict, ...flags]);
    expect(rows[0].scores.low).toBeCloseTo(own.rows[0].scores.low, 6);
    expect(warnings).toContainEqual(
      expect.stringMatching(/"x" is outside the range seen in training in 1 row,/),
    );
  }
}, 120_000);
