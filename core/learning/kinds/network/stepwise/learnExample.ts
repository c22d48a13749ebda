import { ReckonError } from "../../../../base/errors";
import { traceNetwork } from "../inspect/trace";
import type { Layer, Model } from "../../../model/model";
import { TRAINERS } from "../trainers/trainers";
import { checkSettings } from "../../../training/settings";

/** With one example there are no rows to divide BP-MLL's usual decay among. */
const ASSUMED_ROWS = 20_000;

export interface StepSettings {
  /** The default is 0.2 for backprop and 0.05 for bpmll. */
  rate?: number;
  /** The share of each weight's last change that is added again: 0.7 for backprop, 0 for bpmll. */
  momentum?: number;
  /** The share of each weight that is lost: 0 for backprop; for bpmll 0.00001, and in (0, 1]. */
  decay?: number;
  /** For backprop: an output this close to its target adds no error. The default is 0. */
  tolerance?: number;
}

export interface LearningStep {
  /** The model after the step. Its `deltas` carry the momentum into the next. */
  model: Model;
  /** The example's loss before the step. NaN, and the same model, if bpmll skips the example. */
  loss: number;
}

/**
 * One step of a backprop or bpmll model, the same that `train` takes for each row. `units` and
 * `truth` are as for `traceNetwork`. For a whole table, `train` is far faster.
 */
export function learnExample(
  model: Model,
  units: ArrayLike<number>,
  truth: ArrayLike<number>,
  settings: StepSettings = {},
): LearningStep {
  const step = resolveStep(model, settings);
  const { inputs, layers, loss } = traceNetwork(model, units, truth, step.tolerance);
  if (loss === null || Number.isNaN(loss)) return { model, loss: NaN };
  const changed = model.layers.map((layer, at) =>
    stepLayer(layer, layers[at - 1]?.outputs ?? inputs, layers[at].errors ?? [], step),
  );
  if (changed.every(({ weights }) => weights.every((neuron) => neuron.every(Number.isFinite)))) {
    return { model: { ...model, layers: changed }, loss };
  }
  throw new ReckonError(`Training diverged: at rate ${step.rate} a weight grew past all bounds.`, {
    hint: "Lower the rate, or scale the inputs.",
  });
}

function resolveStep(model: Model, settings: StepSettings): Required<StepSettings> {
  const { algorithm, layers, output } = model;
  const trainer = TRAINERS[algorithm];
  if (trainer.update !== "online") {
    throw new ReckonError(`${algorithm} learns from batches, not from one example at a time.`, {
      hint: "Go on training it with `train`, giving the model as `from`.",
    });
  }
  checkSettings(settings);
  const [inputs, outputs] = [
    layers[0].weights[0].length - 1,
    layers[layers.length - 1].weights.length,
  ];
  const shape = { task: output.task, rows: ASSUMED_ROWS, inputs, outputs };
  const usual = trainer.defaults(shape, {});
  const { rate = usual.rate, momentum = usual.momentum, decay = usual.decay } = settings;
  trainer.check?.({ decay }, shape);
  return { rate, momentum, decay, tolerance: settings.tolerance ?? 0 };
}

function stepLayer(
  layer: Layer,
  entering: readonly number[],
  errors: readonly number[],
  { rate, momentum, decay }: Required<StepSettings>,
): Layer {
  const deltas = layer.weights.map((neuron, unit) =>
    neuron.map(
      (_, input) =>
        momentum * (layer.deltas?.[unit][input] ?? 0) +
        rate * errors[unit] * (entering[input] ?? 1),
    ),
  );
  for (const [unit, input] of layer.removed ?? []) deltas[unit][input] = 0;
  const weights = layer.weights.map((neuron, unit) =>
    neuron.map((weight, input) => Math.fround((1 - decay) * weight + deltas[unit][input])),
  );
  return { ...layer, weights, deltas };
}
