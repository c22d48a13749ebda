import { countOf, ReckonError } from "../../base";
import { USUAL_REFRACTORY } from "../networkSchema";
import { type Bundle, type Circuit, wire, type Wiring } from "./circuit";
import { EventQueue } from "./eventQueue";
import { Membranes } from "./membranes";

export const USUAL_MOST_EVENTS = 100_000_000;
/** What memory allows, whatever the limit on events. */
const MOST_SPIKES = 5_000_000;
const MOST_WAVES = 2_000_000;

export interface RunOptions {
  /** An event is a spike, or one corner of a response at one neuron. */
  mostEvents?: number;
  /** For inputs and neurons, in order of time and then of node. */
  onSpike(node: number, time: number): void;
  /** `begun` is 1 at a response's first corner, −1 at its last and 0 between. */
  onCorner?(node: number, time: number, source: number, begun: number): void;
}

/** One corner of one spike's response, on its way along a bundle in order of delay. */
interface Wave {
  bundle: Bundle;
  firedAt: number;
  corner: number;
  synapse: number;
}

/** Jumps from event to event. At one instant, corners come first and then spikes, by node. */
export class Simulator {
  eventCount = 0;
  private readonly wiring: Wiring;
  private readonly membranes: Membranes;
  private readonly waves: Wave[] = [];
  private spareWaves: number[] = [];
  private readonly corners = new EventQueue();
  /** When to look whether a node fires. An alarm that is not at `alarmAt` is out of date. */
  private readonly alarms = new EventQueue();
  private readonly alarmAt: Float64Array;
  /** When a node fires whatever its potential: an input's next spike, or a window's close. */
  private readonly forcedAt: Float64Array;
  private readonly spikeCounts: Int32Array;
  private spikeCount = 0;
  private inputs: readonly (readonly number[])[] = [];
  private options: RunOptions = { onSpike() {} };

  constructor(private readonly circuit: Circuit) {
    const nodeCount = circuit.names.length;
    this.wiring = wire(circuit);
    this.membranes = new Membranes(nodeCount);
    this.alarmAt = new Float64Array(nodeCount);
    this.forcedAt = new Float64Array(nodeCount);
    this.spikeCounts = new Int32Array(nodeCount);
  }

  /** Goes back to rest at time 0, with each input's spike times in order. */
  start(inputs: readonly (readonly number[])[], options: RunOptions): void {
    const { names, inputCount, neurons } = this.circuit;
    this.inputs = inputs;
    this.options = options;
    this.eventCount = this.spikeCount = this.corners.size = this.alarms.size = 0;
    this.spareWaves = this.waves.map((_, index) => this.waves.length - 1 - index);
    this.spikeCounts.fill(0);
    this.alarmAt.fill(Infinity);
    for (let node = 0; node < names.length; node++) {
      this.membranes.rest(node, node < inputCount ? 1 : neurons[node - inputCount].threshold);
      this.prepare(node, 0);
    }
  }

  /** Handles every event up to and including `until`. A later call goes on from there. */
  runUntil(until: number): void {
    const { corners, alarms } = this;
    const { mostEvents = USUAL_MOST_EVENTS } = this.options;
    for (;;) {
      const cornerAt = corners.firstTime;
      const alarmAt = alarms.firstTime;
      const now = cornerAt <= alarmAt ? cornerAt : alarmAt;
      if (now > until || now === Infinity) return;
      if (cornerAt <= alarmAt) this.advanceWave(now);
      else this.answerAlarm(now);
      if (this.eventCount > mostEvents) throw this.runaway(now, countOf(mostEvents, "event"));
    }
  }

  /** `time` lies between the last event that was handled and the next. */
  potential(node: number, time: number): number {
    return this.membranes.potential(node, time);
  }

  private advanceWave(now: number): void {
    const { corners, membranes } = this;
    const { targets, weights, delays } = this.wiring;
    const { onCorner } = this.options;
    const index = corners.first;
    const wave = this.waves[index];
    const { bundle, firedAt, corner, synapse: first } = wave;
    const delay = delays[first];
    const change = bundle.changes[corner];
    const isLast = corner === bundle.times.length - 1;
    const begun = isLast ? -1 : Number(corner === 0);
    const nextCorner = isLast ? now : firedAt + bundle.times[corner + 1] + delay;
    let synapse = first;
    do {
      const node = targets[synapse];
      const crossing = membranes.bend(node, now, weights[synapse] * change, begun, nextCorner);
      if (crossing < Infinity) this.setAlarm(node, crossing);
      onCorner?.(node, now, bundle.source, begun);
    } while (++synapse < bundle.end && delays[synapse] === delay);
    this.eventCount += synapse - first;
    if (synapse < bundle.end) {
      wave.synapse = synapse;
      corners.replaceFirst(firedAt + bundle.times[corner] + delays[synapse], index);
    } else {
      corners.removeFirst();
      this.spareWaves.push(index);
    }
    if (first === bundle.first && !isLast) this.launch(bundle, firedAt, corner + 1);
  }

  private launch(bundle: Bundle, firedAt: number, corner: number): void {
    const index = this.spareWaves.pop() ?? this.waves.length;
    if (index === MOST_WAVES)
      throw this.runaway(firedAt, `${countOf(MOST_WAVES, "spike")} under way`);
    this.waves[index] = { bundle, firedAt, corner, synapse: bundle.first };
    this.corners.push(firedAt + bundle.times[corner] + this.wiring.delays[bundle.first], index);
  }

  private answerAlarm(now: number): void {
    const node = this.alarms.first;
    this.alarms.removeFirst();
    if (this.alarmAt[node] !== now) return;
    this.alarmAt[node] = Infinity;
    const due = Math.min(this.membranes.crossesAt(node), this.forcedAt[node]);
    if (due > now) return this.setAlarm(node, due);
    this.eventCount++;
    this.spikeCounts[node]++;
    if (++this.spikeCount > MOST_SPIKES) throw this.runaway(now, countOf(MOST_SPIKES, "spike"));
    this.options.onSpike(node, now);
    for (const bundle of this.wiring.bundles[node]) this.launch(bundle, now, 0);
    this.prepare(node, now);
  }

  /** Readies a node for its next spike, at the start or just after it fired. */
  private prepare(node: number, now: number): void {
    const { names, inputCount, neurons } = this.circuit;
    const fired = this.spikeCounts[node];
    let opensAt = Infinity;
    let forcedAt = Infinity;
    if (node < inputCount) forcedAt = this.inputs[node].at(fired) ?? Infinity;
    else {
      const { window: frame, refractory = USUAL_REFRACTORY } = neurons[node - inputCount];
      if (frame) {
        opensAt = frame.start + (fired === 0 ? 0 : fired * (frame.period ?? Infinity));
        forcedAt = opensAt + frame.length;
      } else {
        opensAt = fired === 0 ? 0 : now + refractory;
        if (fired > 0 && opensAt === now) throw endlessFiring(names[node], now);
      }
    }
    this.forcedAt[node] = Math.max(now, forcedAt);
    this.membranes.openAt(node, Math.max(now, opensAt));
    this.setAlarm(node, Math.min(this.membranes.crossesAt(node), this.forcedAt[node]));
  }

  /** An alarm that turns out early is set again when it rings, which is cheaper than moving it. */
  private setAlarm(node: number, time: number): void {
    if (time >= this.alarmAt[node]) return;
    this.alarmAt[node] = time;
    this.alarms.push(time, node);
  }

  private runaway(now: number, limit: string): ReckonError {
    const counts = this.spikeCounts;
    const busiest = counts.reduce((best, count, node) => (count > counts[best] ? node : best), 0);
    return new ReckonError(
      `The network may fire without end: it passed the limit of ${limit} at time ${Number(now.toPrecision(6))}.`,
      {
        hint: `"${this.circuit.names[busiest]}" fired most, ${countOf(counts[busiest], "time")}. Lengthen its refractory time, weaken the loop that drives it, or simulate a shorter time.`,
      },
    );
  }
}

function endlessFiring(name: string, now: number): ReckonError {
  return new ReckonError(
    `Neuron "${name}" fires without end at time ${Number(now.toPrecision(6))}, past any limit on events.`,
    { hint: "Firing does not reset its potential, so it needs a longer refractory time." },
  );
}
