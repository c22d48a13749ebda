import { type Notice, ReckonError } from "../base";
import { numberColumn, type Table, textColumn } from "../data";
import { type Network, record, type Recording, Simulator, toCircuit } from "../spiking";

export interface Spike {
  neuron: string;
  time: number;
}

export interface SpikeResult {
  /** Of neurons, not inputs, in time order. */
  spikes: Spike[];
  /** Spikes, and corners of responses at neurons: what the run's cost follows. */
  events: number;
  notices: Notice[];
}

/** Runs a network from time 0 up to and including `until`. Throws after `mostEvents` events. */
export function simulateSpikes(network: Network, until: number, mostEvents?: number): SpikeResult {
  if (!(until >= 0)) throw new ReckonError("The time to simulate until must be 0 or more.");
  const circuit = toCircuit(network);
  const simulator = new Simulator(circuit);
  const spikes: Spike[] = [];
  simulator.start([...network.inputs.values()], {
    mostEvents,
    onSpike(node, time) {
      if (node >= circuit.inputCount) spikes.push({ neuron: circuit.names[node], time });
    },
  });
  simulator.runUntil(until);
  return { spikes, events: simulator.eventCount, notices: [] };
}

/** The same run for playing back, with the potential of the neuron `watch`, or else the first. */
export function recordSpikes(network: Network, until: number, watch?: string): Recording {
  const circuit = toCircuit(network);
  const node = Math.max(
    circuit.inputCount,
    circuit.names.findIndex((name) => name === watch),
  );
  return record(circuit, [...network.inputs.values()], { until, watch: node });
}

export function spikeTable(spikes: readonly Spike[]): Table {
  return {
    rowCount: spikes.length,
    columns: [
      textColumn(
        "neuron",
        spikes.map(({ neuron }) => neuron),
      ),
      numberColumn(
        "time",
        Float64Array.from(spikes, ({ time }) => time),
      ),
    ],
  };
}
