// Spiking networks: the simulator, time coding and pattern memories.
export type { NetworkBody, SpikingBody } from "./itemSchema";
export { newNetworkBody, parseSpikingBody, USUAL_UNTIL } from "./itemSchema";
export type { Network, Neuron, Synapse } from "./networkSchema";
export {
  cornersOf,
  parseNetwork,
  printNetwork,
  throughCorners,
  USUAL_REFRACTORY,
} from "./networkSchema";
export { filterOutput, meanSquaredDifference } from "./outputFilter";
export type { PiecewiseLinear } from "./piecewiseLinear";
export { describeFunction, endTime, finishedSegments, valueAt } from "./piecewiseLinear";

export { type Stage, toSpikingModel } from "./coding/spikingModel";
export { closeOf, valueOf } from "./coding/timeCoding";

export { HopfieldMemory } from "./memory/hopfield";
export type { PatternSet } from "./memory/patternSchema";
export {
  MOST_PATTERNS,
  parsePatterns,
  patternSchema,
  patternSetSchema,
} from "./memory/patternSchema";

export { toCircuit } from "./simulator/circuit";
export { record, type RecordedEvent, type Recording } from "./simulator/recording";
export { Simulator, USUAL_MOST_EVENTS } from "./simulator/simulator";
