import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { brianScript } from "../../../core/export/brianScript";
import { newNetworkBody, parseSpikingBody } from "../../../core/spiking/itemSchema";
import { type Network, parseNetwork, printNetwork } from "../../../core/spiking/networkSchema";
import { recordSpikes, simulateSpikes, type Spike } from "../../../core/usecases/simulateSpikes";
import { lacks } from "../../support/peers";
import { scratchFolder } from "../../support/scratch";
import { largestGap, PAIR, runBrian, tangledNetwork } from "../../support/spiking";

const scratch = scratchFolder();
const changed = (changes: object) =>
  parseNetwork(JSON.stringify({ ...PAIR, ...changes }), "n.json");
const timesOf = (changes: object, until = 50) =>
  simulateSpikes(changed(changes), until).spikes.map(({ time }) => time);
const direct = { from: "a", to: "n", response: "k" };

/** Sums every response afresh at every step, and shares no code with the simulator. */
function fixedStep({ responses, inputs, neurons, synapses }: Network, until: number, step: number) {
  const fired = new Map([
    ...inputs,
    ...[...neurons.keys()].map((name): [string, number[]] => [name, []]),
  ]);
  const cells = [...neurons].map(([name, neuron]) => ({
    name,
    ...neuron,
    own: fired.get(name)!,
    feeds: synapses
      .filter(({ to }) => to === name)
      .map((synapse) => ({
        ...synapse,
        ...responses.get(synapse.response)!,
        sent: fired.get(synapse.from)!,
      })),
  }));
  const spikes: Spike[] = [];
  for (let tick = 0; tick * step <= until; tick++) {
    const time = tick * step;
    for (const { name, threshold, refractory, own, feeds } of cells) {
      if (own.length > 0 && time < own[own.length - 1] + refractory!) continue;
      let potential = 0;
      for (const { weight, delay, times, gradients, sent } of feeds) {
        for (const sentAt of sent) {
          const age = time - sentAt - delay;
          const last = times.length - 1;
          let value = 0;
          for (let at = 0; at < last; at++)
            value += gradients[at] * Math.max(0, Math.min(age, times[at + 1]) - times[at]);
          const final = value + gradients[last] * Math.max(0, age - times[last]);
          if (final * value > 0) potential += weight * final;
        }
      }
      if (potential < threshold) continue;
      own.push(time);
      spikes.push({ neuron: name, time });
    }
  }
  return spikes;
}

describe("the simulator", () => {
  it("solves the crossings worked by hand", () => {
    expect(simulateSpikes(changed({}), 20).spikes).toEqual([{ neuron: "n", time: 3 }]);
    expect(
      timesOf({ neurons: { n: { threshold: 2, refractory: 1.5 } }, synapses: [direct] }),
    ).toEqual([2, 3.5, 5]);
  });

  it("includes a spike at the very end, and none after", () => {
    expect([timesOf({}, 3), timesOf({}, 2.999)]).toEqual([[3], []]);
  });

  it("fires when a peak only touches the threshold", () => {
    for (const start of [0, 0.1, 0.7, 1000.3]) {
      const responses = { k: { times: [0, 0.3], gradients: [0.7, -1] } };
      const times = timesOf(
        {
          responses,
          inputs: { a: [start] },
          neurons: { n: { threshold: 0.21 } },
          synapses: [direct],
        },
        2000,
      );
      expect(times).toEqual([expect.closeTo(start + 0.3, 9)]);
    }
  });

  it("fires a windowed neuron once a window: at the crossing, the opening or the close", () => {
    const neurons = { n: { threshold: 2, window: { start: 1, length: 2, period: 4 } } };
    expect(timesOf({ neurons, synapses: [direct] }, 12)).toEqual([2, 5, 11]);
    expect(timesOf({ neurons: { n: { threshold: 9, window: { start: 1, length: 2 } } } })).toEqual([
      3,
    ]);
  });

  it("orders simultaneous spikes as the neurons are listed", () => {
    const neurons = { z: PAIR.neurons.n, y: PAIR.neurons.n, x: PAIR.neurons.n };
    const synapses = ["x", "z", "y"].map((to) => ({ ...direct, to }));
    expect(
      simulateSpikes(changed({ neurons, synapses }), 9).spikes.map(({ neuron }) => neuron),
    ).toEqual(["z", "y", "x"]);
  });

  it("spends no events on silent time", () => {
    const { spikes, events } = simulateSpikes(
      changed({ inputs: { a: [0, 1e12], b: [1, 1e12 + 1] } }),
      1e15,
    );
    expect(spikes.map(({ time }) => time)).toEqual([3, 1e12 + 3]);
    expect(events).toBe(4 + 4 * 3 + 2);
  });

  it("agrees with a fine fixed step on generated networks", () => {
    let compared = 0;
    for (let seed = 1; seed <= 25; seed++) {
      const network = tangledNetwork(seed);
      const { spikes } = simulateSpikes(network, 15);
      expect(largestGap(spikes, fixedStep(network, 15, 1e-4)), `seed ${seed}`).toBeLessThan(0.01);
      compared += spikes.length;
    }
    expect(compared).toBeGreaterThan(200);
  }, 120_000);

  it("records a potential and the events to step through", () => {
    const { watched, events } = recordSpikes(changed({}), 12, "n");
    expect([...watched!.times]).toEqual([0, 1, 2, 5, 6, 9, 10, 12]);
    expect([...watched!.values]).toEqual([0, 0, 1, 7, 7, 1, 0, 0]);
    expect(events.map(({ kind }) => kind).join(" ")).toBe(
      "spike arrival spike arrival spike bend bend end end",
    );
  });

  it("stops a network that fires without end", () => {
    expect(() => timesOf({ neurons: { n: { threshold: 3, refractory: 0 } } })).toThrow(
      /"n" fires without end at time 3/,
    );
    const loop = changed({
      neurons: { n: { threshold: 1 } },
      synapses: [direct, { ...direct, from: "n" }],
    });
    expect(() => simulateSpikes(loop, 1e9, 1000)).toThrow(/limit of 1,000 events.*"n" fired most/);
  });

  it.each([
    ["example/direction", ["from left", "ahead", "from right"]],
    ["starters/spiking/coincidence", ["both", "both"]],
    ["starters/spiking/ring", Array(3).fill(["first", "second", "third"]).flat()],
  ])("runs %s as it is described", (file, expected) => {
    const { spikes } = simulateSpikes(
      parseNetwork(readFileSync(`resources/${file}.json`, "utf8")),
      30,
    );
    expect(spikes.map(({ neuron }) => neuron)).toEqual(expected);
  });
});

describe("the network file", () => {
  it.each([
    [
      { responses: { k: { times: [4, 0], gradients: [1, -1] } } },
      /^n.json: Response "k" has times out of order: 0 comes after 4/,
    ],
    [{ responses: { k: { times: [0, 4], gradients: [1, 0] } } }, /"k" never returns to 0/],
    [{ responses: { k: { times: [0, 4], gradients: [1] } } }, /one gradient for each/],
    [{ inputs: { a: [2, 1], b: [] } }, /Input "a" has times out of order/],
    [{ inputs: { a: [], b: [], n: [] } }, /"n" is both an input and a neuron/],
    [{ synapses: [{ ...direct, delay: -1 }] }, /Synapse 1: delay cannot be negative/],
    [
      { synapses: [direct, { ...direct, to: "nn" }] },
      /Synapse 2 leads to the unknown neuron "nn". Did you mean "n"/,
    ],
    [{ synapses: [{ ...direct, from: "constructor" }] }, /unknown neuron or input "constructor"/],
    [{ synapses: [{ ...direct, to: "b" }] }, /leads to the input "b"/],
    [{ synapses: [{ ...direct, response: "j" }] }, /unknown response "j"/],
    [{ neurons: { n: { treshold: 1 } } }, /unknown key "treshold".*threshold, refractory/],
    [{ neurons: { n: { threshold: "1" } } }, /Neuron "n": threshold must be a number/],
    [{ neurons: { n: { threshold: 1, window: { start: 0, length: 2, period: 1 } } } }, /overlap/],
    [{ version: 2 }, /newer Reckon/],
  ])("refuses %j", (changes, message) => {
    expect(() => changed(changes)).toThrow(message);
  });

  it("gives the line of a fault in the JSON", () => {
    expect(() => parseNetwork('{\n"neurons": {}\n"inputs": {}}', "n.json")).toThrow(
      /^n.json, line 3:/,
    );
  });

  it("keeps any name through printing", () => {
    const network = parseNetwork(
      JSON.stringify(PAIR).replaceAll('"n"', '"__proto__"').replaceAll('"a"', '"x\\n \\"y"'),
    );
    expect(parseNetwork(printNetwork(network))).toEqual(network);
    expect(simulateSpikes(network, 9).spikes).toEqual([{ neuron: "__proto__", time: 3 }]);
  });

  it("is stored with a version", () => {
    const body = newNetworkBody("{", 5);
    expect(parseSpikingBody(body)).toEqual(body);
    expect(() => parseSpikingBody({ ...body, version: 2 })).toThrow(/newer Reckon/);
  });
});

describe("the Brian 2 script", () => {
  it("is refused for a windowed neuron", () => {
    const neurons = { n: { threshold: 1, window: { start: 0, length: 1 } } };
    expect(() => brianScript(changed({ neurons }), 5)).toThrow(/"n" is windowed/);
  });

  it.skipIf(lacks("brian"))(
    "gives the same spikes in Brian 2",
    () => {
      const network = tangledNetwork(5);
      network.inputs.set("a", [1, 1, 6]);
      for (const neuron of network.neurons.values()) neuron.threshold /= 2;
      network.neurons.set("'''\\n{x}", { threshold: 0, refractory: 4 });
      const { spikes } = simulateSpikes(network, 15);
      const brian = runBrian([
        scratch.write("network.py", brianScript(network, 15)),
        "--target",
        "numpy",
      ]);
      expect(spikes.length).toBeGreaterThan(10);
      expect(largestGap(spikes, brian.spikes)).toBeLessThan(0.01);
    },
    240_000,
  );
});
