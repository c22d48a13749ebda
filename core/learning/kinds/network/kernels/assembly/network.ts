import { PANEL } from "./vector";

/** 1 − β₂ of Adam. */
export const FORGET_SQUARE: f32 = 0.001;

/**
 * Weights lie in panels of 8 units: for each input, and last for the bias, 8 floats.
 * Every array of parameters has this layout, and a layer starts at the same `offset` in each.
 */
@unmanaged
export class Layer {
  inputs: i32;
  units: i32;
  activation: i32;
  offset: usize;
  /** The weights in panels of 8 inputs, for passing errors back. */
  transposed: usize;
  /** A row for each row of the batch: what enters the layer, what leaves it, and ∂loss/∂net. */
  source: usize;
  sourcePitch: usize;
  outputs: usize;
  errors: usize;
  pitch: usize;

  get panels(): i32 {
    return (this.units + 7) >> 3;
  }

  get width(): usize {
    return <usize>this.panels * PANEL;
  }

  get panelSize(): usize {
    return <usize>(this.inputs + 1) * PANEL;
  }

  /** Where the panel that starts at byte `column` of a row lies in an array of parameters. */
  panel(column: usize): usize {
    return this.offset + column * <usize>(this.inputs + 1);
  }
}

/** One input's learnt units: `rows` rows among the parameters, and a spare one. */
@unmanaged
export class Lookup {
  offset: usize;
  pitch: usize;
  rows: i32;
  /** How many of the rows are a number's knots. */
  knots: i32;
  units: i32;
  /** Where its units start in the first layer's source. */
  unit: usize;
}

@unmanaged
export class Network {
  layerCount: i32;
  loss: i32;
  tolerance: f32;
  /** See `Growth` in ../../forward.ts. The mean is 0 if there is none. */
  growthMean: f32;
  growthMost: f32;
  one: f32;

  weights: usize;
  /** The last change of each weight. */
  deltas: usize;
  /** Adam's moments, and a running average of the weights. */
  means: usize;
  squares: usize;
  averages: usize;
  /** 0 for a removed connection and 1 for the others; no array if none is removed. */
  kept: usize;

  lookups: usize;
  lookupCount: i32;
  /** ∂loss/∂unit, laid out as the first layer's source. Only with lookups. */
  inputErrors: usize;

  /** The examples: units, or places in the lookups, and targets at the last layer's pitch. */
  inputs: usize;
  inputPitch: usize;
  targets: usize;
  rowWeights: usize;
  /** The loss of each row of the batch. */
  losses: usize;

  rate: f32;
  decay: f32;
  momentum: f32;
  epsilon: f32;
  averaging: f32;
  /** See `Step` in ../kernelNetwork.ts. */
  shrink: f32;
  fade: f32;
  rowPenalty: f32;
  /** The share of hidden outputs that are silenced, and what decides which. */
  dropout: f32;
  noise: i32;

  lookup(index: i32): Lookup {
    return changetype<Lookup>(this.lookups + <usize>index * offsetof<Lookup>());
  }

  /** Layers follow the network in memory. */
  layer(index: i32): Layer {
    return changetype<Layer>(
      changetype<usize>(this) + offsetof<Network>() + <usize>index * offsetof<Layer>(),
    );
  }

  get last(): Layer {
    return this.layer(this.layerCount - 1);
  }
}

export function networkSize(layerCount: i32): usize {
  return offsetof<Network>() + <usize>layerCount * offsetof<Layer>();
}

export function addLayer(
  network: Network,
  inputs: i32,
  units: i32,
  activation: i32,
  offset: usize,
  transposed: usize,
  source: usize,
  sourcePitch: usize,
  outputs: usize,
  errors: usize,
  pitch: usize,
): void {
  const layer = network.layer(network.layerCount++);
  layer.inputs = inputs;
  layer.units = units;
  layer.activation = activation;
  layer.offset = offset;
  layer.transposed = transposed;
  layer.source = source;
  layer.sourcePitch = sourcePitch;
  layer.outputs = outputs;
  layer.errors = errors;
  layer.pitch = pitch;
}

export function setParameters(
  network: Network,
  weights: usize,
  deltas: usize,
  means: usize,
  squares: usize,
  averages: usize,
  kept: usize,
): void {
  network.one = 1;
  network.weights = weights;
  network.deltas = deltas;
  network.means = means;
  network.squares = squares;
  network.averages = averages;
  network.kept = kept;
}

export function setExamples(
  network: Network,
  inputPitch: usize,
  inputs: usize,
  targets: usize,
  rowWeights: usize,
  losses: usize,
): void {
  network.inputPitch = inputPitch;
  network.inputs = inputs;
  network.targets = targets;
  network.rowWeights = rowWeights;
  network.losses = losses;
}

export function setLoss(
  network: Network,
  loss: i32,
  tolerance: f32,
  growthMean: f32,
  growthMost: f32,
): void {
  network.growthMean = growthMean;
  network.growthMost = growthMost;
  network.loss = loss;
  network.tolerance = tolerance;
}

export function setStep(
  network: Network,
  rate: f32,
  decay: f32,
  momentum: f32,
  epsilon: f32,
  averaging: f32,
): void {
  network.rate = rate;
  network.decay = decay;
  network.momentum = momentum;
  network.epsilon = epsilon;
  network.averaging = averaging;
}

export function setRestraint(network: Network, shrink: f32, fade: f32, rowPenalty: f32): void {
  network.shrink = shrink;
  network.fade = fade;
  network.rowPenalty = rowPenalty;
}

export function setDropout(network: Network, dropout: f32, noise: i32): void {
  network.dropout = dropout;
  network.noise = noise;
}

export function lookupsSize(count: i32): usize {
  return <usize>count * offsetof<Lookup>();
}

/** `lookups` is room for those that `addLookup` will add. */
export function setLookups(network: Network, lookups: usize, inputErrors: usize): void {
  network.lookups = lookups;
  network.inputErrors = inputErrors;
}

export function addLookup(
  network: Network,
  offset: usize,
  pitch: usize,
  rows: i32,
  knots: i32,
  units: i32,
  unit: usize,
): void {
  const lookup = network.lookup(network.lookupCount++);
  lookup.offset = offset;
  lookup.pitch = pitch;
  lookup.rows = rows;
  lookup.knots = knots;
  lookup.units = units;
  lookup.unit = unit;
}
