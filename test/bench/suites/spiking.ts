import { writeFileSync } from "node:fs";
import { Random } from "../../../core/base/random";
import { brianScript } from "../../../core/export/brianScript";
import type { Network } from "../../../core/spiking/networkSchema";
import { toCircuit } from "../../../core/spiking/simulator/circuit";
import { Simulator } from "../../../core/spiking/simulator/simulator";
import { simulateSpikes, type Spike } from "../../../core/usecases/simulateSpikes";
import { lacks } from "../../support/peers";
import { runBrian, timesByNeuron } from "../../support/spiking";
import { benchPath, type Figure } from "../harness";

const NEURONS = 10_000;
const INPUTS = 1000;
const SPAN = 100;
const STEPS = [0.01, 0.005, 0.002, 0.001];
const ENOUGH_GOOD = 0.95;

/** Prints the processor time of Brian's main loop, which leaves out building and compiling. */
const TIMED = `import runpy, sys, time, types, brian2
brian2.core.network.time = types.SimpleNamespace(time=time.process_time)
sys.argv = sys.argv[1:]
runpy.run_path(sys.argv[0])
print("seconds", brian2.get_device()._last_run_time, file=sys.stderr)`;

/** Each neuron hears 10 inputs and 10 neurons, each through a delay of its own. */
function sparseNetwork(span: number): Network {
  const random = new Random(1);
  const inputs = new Map<string, number[]>();
  for (let input = 0; input < INPUTS; input++) {
    const times = Array.from({ length: span / 25 }, () => random.between(0, span));
    inputs.set(
      `i${input}`,
      times.sort((a, b) => a - b),
    );
  }
  const names = Array.from({ length: NEURONS }, (_, neuron) => `n${neuron}`);
  return {
    responses: new Map([["k", { times: [0, 1], gradients: [1, -0.5] }]]),
    inputs,
    neurons: new Map(names.map((name) => [name, { threshold: 1.5, refractory: 5 }])),
    synapses: names.flatMap((to) =>
      Array.from({ length: 20 }, (_, at) => ({
        from: at < 10 ? `i${random.below(INPUTS)}` : names[random.below(NEURONS)],
        to,
        weight: at < 10 ? random.between(0.4, 1) : random.between(-0.3, 0.2),
        delay: random.between(0.5, 3),
        response: "k",
      })),
    ),
  };
}

/** Like Brian's figure, this is processor time, and leaves out building the network. */
function timeRun(network: Network, until: number) {
  const simulator = new Simulator(toCircuit(network));
  let seconds = Infinity;
  for (let repeat = 0; repeat < 4; repeat++) {
    const before = process.cpuUsage();
    const spikes: number[] = [];
    simulator.start([...network.inputs.values()], {
      onSpike: (node, time) => spikes.push(node, time),
    });
    simulator.runUntil(until);
    const { user, system } = process.cpuUsage(before);
    seconds = Math.min(seconds, (user + system) / 1e6);
  }
  const events = simulator.eventCount;
  return { seconds, events, detail: `${events} events in ${seconds.toFixed(3)} s` };
}

function shareWithin(tolerance: number, exact: Spike[], stepped: Spike[]) {
  const times = timesByNeuron(stepped);
  const good = exact.filter(({ neuron, time }) =>
    times.get(neuron)?.some((other) => Math.abs(other - time) <= tolerance),
  );
  return good.length / Math.max(exact.length, stepped.length);
}

export async function* measure(): AsyncIterable<Figure> {
  const network = sparseNetwork(SPAN);
  const own = timeRun(network, SPAN);
  yield {
    name: "Sparse network of 10,000 neurons",
    value: own.events / own.seconds / 1e6,
    unit: "million events/s",
    detail: own.detail,
  };

  const long = timeRun(sparseNetwork(10 * SPAN), 10 * SPAN);
  yield {
    name: "Time for ten times the events",
    value: (10 * (long.seconds / long.events)) / (own.seconds / own.events),
    unit: "×",
    atMost: 13,
    detail: `${long.detail}; ${own.detail}`,
  };

  const late = new Map(
    [...network.inputs].map(([name, times]) => [name, times.map((time) => time + 1e6)]),
  );
  const silent = timeRun({ ...network, inputs: late }, 1e6 + SPAN);
  yield {
    name: "Time with 10,000 times as much silence first",
    value: silent.seconds / own.seconds,
    unit: "×",
    atMost: 1.3,
    detail: silent.detail,
  };

  if (lacks("brian")) return;
  const script = benchPath("sparse.py");
  writeFileSync(script, brianScript(network, SPAN));
  const exact = simulateSpikes(network, SPAN).spikes;
  for (const step of STEPS) {
    const { spikes, stderr } = runBrian([
      "-c",
      TIMED,
      script,
      "--step",
      String(step),
      "--target",
      "cython",
    ]);
    const good = shareWithin(0.01, exact, spikes);
    if (good < ENOUGH_GOOD && step !== STEPS.at(-1)) continue;
    const seconds = Number(/^seconds (\S+)/m.exec(stderr)?.[1]);
    yield {
      name: "Events a second, against Brian 2 (Cython)",
      value: seconds / own.seconds,
      unit: "×",
      atLeast: 1,
      detail: `Brian ${seconds.toFixed(2)} s at step ${step}, with ${(100 * good).toFixed(1)} % of ${exact.length} spikes within 0.01; Reckon ${own.seconds.toFixed(3)} s`,
    };
    return;
  }
}
