import type { Circuit } from "./circuit";
import { Simulator } from "./simulator";

/** A window waits for a recording, and holds all of it. */
const MOST_EVENTS = 20_000_000;
const MOST_SPIKES_AND_CORNERS = 100_000;

export interface RecordedEvent {
  kind: "spike" | "arrival" | "bend" | "end";
  time: number;
  node: number;
  /** The node whose spike this is, or is the response to. */
  source: number;
}

/** A run as a window plays it back. */
export interface Recording {
  names: string[];
  inputCount: number;
  until: number;
  eventCount: number;
  /** Of neurons. */
  spikeCount: number;
  spikes: { nodes: Int32Array; times: Float64Array };
  /** The first events, to step through. */
  events: RecordedEvent[];
  /** The corners of one neuron's potential. */
  watched?: { node: number; threshold: number; times: Float64Array; values: Float64Array };
}

export interface RecordOptions {
  until: number;
  /** The node of the neuron whose potential is kept. */
  watch?: number;
  /** Leaves the corners of responses out of `events`. */
  spikesOnly?: boolean;
}

export function record(
  circuit: Circuit,
  inputs: number[][],
  { until, watch = -1, spikesOnly }: RecordOptions,
): Recording {
  const { names, inputCount } = circuit;
  const simulator = new Simulator(circuit);
  const events: RecordedEvent[] = [];
  const [nodes, spikeTimes, times, values]: number[][] = [[], [], [0], [0]];
  const neuron = circuit.neurons[watch - inputCount] as Circuit["neurons"][number] | undefined;
  simulator.start(inputs, {
    mostEvents: MOST_EVENTS,
    onSpike(node, time) {
      nodes.push(node);
      spikeTimes.push(time);
      if (events.length < MOST_SPIKES_AND_CORNERS)
        events.push({ kind: "spike", time, node, source: node });
    },
    onCorner(node, time, source, begun) {
      if (node === watch && time !== times.at(-1)) {
        times.push(time);
        values.push(simulator.potential(node, time));
      }
      if (spikesOnly || events.length >= MOST_SPIKES_AND_CORNERS) return;
      events.push({ kind: begun > 0 ? "arrival" : begun < 0 ? "end" : "bend", time, node, source });
    },
  });
  simulator.runUntil(until);
  return {
    names,
    inputCount,
    until,
    eventCount: simulator.eventCount,
    spikeCount: nodes.reduce((count, node) => count + Number(node >= inputCount), 0),
    spikes: { nodes: Int32Array.from(nodes), times: Float64Array.from(spikeTimes) },
    events,
    watched: neuron && {
      node: watch,
      threshold: neuron.threshold,
      times: Float64Array.from([...times, until]),
      values: Float64Array.from([...values, simulator.potential(watch, until)]),
    },
  };
}
