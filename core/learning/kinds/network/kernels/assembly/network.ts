import { PANEL } from "./vector";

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

  get width(): usize {
    return <usize>((this.units + 7) >> 3) * PANEL;
  }

  /** Where the panel that starts at byte `column` of a row lies in an array of parameters. */
  panel(column: usize): usize {
    return this.offset + column * <usize>(this.inputs + 1);
  }
}

@unmanaged
export class Network {
  layerCount: i32;
  loss: i32;
  tolerance: f32;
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

  /** The examples, at the pitches of the first layer's source and the last layer's outputs. */
  inputs: usize;
  targets: usize;
  rowWeights: usize;
  /** The loss of each row of the batch. */
  losses: usize;

  rate: f32;
  decay: f32;
  momentum: f32;
  epsilon: f32;
  averaging: f32;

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
  inputs: usize,
  targets: usize,
  rowWeights: usize,
  losses: usize,
): void {
  network.inputs = inputs;
  network.targets = targets;
  network.rowWeights = rowWeights;
  network.losses = losses;
}

export function setLoss(network: Network, loss: i32, tolerance: f32): void {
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
