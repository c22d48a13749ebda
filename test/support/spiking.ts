import { spawnSync } from "node:child_process";
import { Random } from "../../core/base/random";
import type { Network } from "../../core/spiking/networkSchema";
import type { Spike } from "../../core/usecases/simulateSpikes";
import { BRIAN_PYTHON } from "./peers";

/** Two inputs that make one neuron fire at time 3. */
export const PAIR = {
  responses: { k: { times: [0, 4], gradients: [1, -1] } },
  inputs: { a: [0], b: [1] },
  neurons: { n: { threshold: 3, refractory: 100 } },
  synapses: [
    { from: "a", to: "n", weight: 1, delay: 1, response: "k" },
    { from: "b", to: "n", weight: 1, delay: 1, response: "k" },
  ],
};

/** A small network with loops, inhibition and a response that changes sign. */
export function tangledNetwork(seed: number): Network {
  const random = new Random(seed);
  const inputs = ["a", "b", "c"];
  const neurons = ["p", "q", "r", "s", "t"];
  const pick = (names: string[]) => names[random.below(names.length)];
  const times = () => Array.from({ length: 3 }, () => random.between(0, 12)).sort((a, b) => a - b);
  return {
    responses: new Map([
      ["peak", { times: [0, random.between(0.5, 2)], gradients: [1.5, -0.7] }],
      ["swing", { times: [0.3, 1.3, 2, 3.5], gradients: [2, 0, -2, 0.5] }],
    ]),
    inputs: new Map(inputs.map((name) => [name, times()])),
    neurons: new Map(
      neurons.map((name) => [
        name,
        { threshold: random.between(0.5, 2), refractory: random.between(1, 3) },
      ]),
    ),
    synapses: Array.from({ length: 16 }, (_, at) => ({
      from: pick(at < 9 ? inputs : neurons),
      to: pick(neurons),
      weight: random.between(-0.6, 1.2),
      delay: at % 3 === 0 ? 0 : random.between(0, 2),
      response: pick(["peak", "swing"]),
    })),
  };
}

/** Runs Python code that prints spikes as CSV, with plain names. */
export function runBrian(args: string[]): { spikes: Spike[]; stderr: string } {
  const { status, stdout, stderr } = spawnSync(BRIAN_PYTHON, args, {
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  if (status !== 0) throw new Error(`Brian 2 failed: ${stderr}`);
  const rows = stdout
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(","));
  return { spikes: rows.map(([neuron, time]) => ({ neuron, time: Number(time) })), stderr };
}

export function timesByNeuron(spikes: Spike[]) {
  const times = new Map<string, number[]>();
  for (const { neuron, time } of spikes) times.set(neuron, [...(times.get(neuron) ?? []), time]);
  return times;
}

/** The largest gap between corresponding spikes: infinity if a neuron's counts differ. */
export function largestGap(a: Spike[], b: Spike[]) {
  if (a.length !== b.length) return Infinity;
  const others = timesByNeuron(b);
  const gaps = [...timesByNeuron(a)].flatMap(([neuron, times]) =>
    times.map((time, at) => Math.abs(time - (others.get(neuron)?.[at] ?? Infinity))),
  );
  return Math.max(0, ...gaps);
}
