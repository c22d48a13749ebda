import { checkChoice, Random, ReckonError, refuseUnknown } from "../../../base";
import type { ModelOutput, NumberInput } from "../../model/model";
import { checkSettings } from "../../training/settings";
import { ACTIVATIONS } from "./forward";
import { lossFor } from "./inspect/trace";
import { Workspace } from "./kernels/workspace";
import { type Activation, type NetworkModel, widthsOf } from "./layers";
import { planNetwork } from "./settings";
import { TRAINERS } from "./trainers";
import { Learner } from "./training/learner";
import { randomLayers } from "./training/newModel";

export interface NetworkDesign {
  /** The units of every layer, from the inputs to the outputs, such as `[2, 4, 1]`. */
  shape: readonly number[];
  /** `backprop`, the default, has logistic outputs for values; `bpmll` has tanh ones for labels. */
  algorithm?: "backprop" | "bpmll";
  /** Of the hidden neurons, or of the outputs if there are none. By default the algorithm's own. */
  activation?: Activation;
  /** Of the output neurons. */
  outputActivation?: Activation;
  /** Decides the first weights. The default is 1. */
  seed?: number;
}

/**
 * An untrained model without a table, for `learnExample` to teach. It takes its inputs, `x1`,
 * `x2`, …, and gives its outputs, `y1`, `y2`, …, without scaling them.
 */
export function createNetwork(design: NetworkDesign): NetworkModel {
  if (design.shape === undefined) {
    throw new ReckonError("A network needs a shape.", { hint: "Write: { shape: [2, 4, 1] }." });
  }
  refuseUnknown(design, ["shape", "algorithm", "activation", "outputActivation", "seed"]);
  const { shape, algorithm = "backprop", activation, seed = 1 } = design;
  if (shape.length < 2 || !shape.every((units) => Number.isInteger(units) && units > 0)) {
    throw new ReckonError(`[${shape.join(", ")}] is not the shape of a network.`, {
      hint: "Give the units of each layer from the inputs to the outputs, each 1 or more.",
    });
  }
  const hidden = shape.slice(1, -1);
  checkChoice(algorithm, ["backprop", "bpmll"], "algorithm");
  checkSettings({ seed, hidden });
  const task = algorithm === "bpmll" ? "multilabel" : "regression";
  const ends = { task, inputs: shape[0], outputs: shape[shape.length - 1] } as const;
  const usual = planNetwork(algorithm, { ...ends, rows: 1 }, { hidden }).settings.activation;
  const last = design.outputActivation ?? (hidden.length === 0 ? activation : undefined) ?? usual;
  for (const name of [activation ?? usual, last])
    checkChoice(name, Object.keys(ACTIVATIONS), "activation");
  const layers = randomLayers(
    ends,
    { algorithm, hidden, activation: activation ?? usual },
    new Random(seed),
  );
  layers[hidden.length].activation = last;
  const names = numbered("y", ends.outputs);
  const output: ModelOutput =
    task === "multilabel"
      ? { task, labels: names, threshold: [...names.map(() => 0), last === "logistic" ? 0.5 : 0] }
      : { task, targets: names.map((name) => ({ name, center: 0, scale: 1 })) };
  const inputs = numbered("x", ends.inputs).map(unscaledInput);
  return { format: "reckon-model", version: 2, algorithm, inputs, layers, output };
}

function numbered(stem: string, count: number): string[] {
  return Array.from({ length: count }, (_, at) => `${stem}${at + 1}`);
}

function unscaledInput(name: string): NumberInput {
  return { name, type: "number", flagged: false, center: 0, scale: 1, median: 0, min: -1, max: 1 };
}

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
  model: NetworkModel;
  /** The example's loss before the step. NaN, and the same model, if bpmll skips the example. */
  loss: number;
}

/**
 * One step of a backprop or bpmll model, the same that `train` takes for each row. `units` and
 * `truth` are as for `traceNetwork`. For a whole table, `train` is far faster.
 */
export function learnExample(
  model: NetworkModel,
  units: ArrayLike<number>,
  truth: ArrayLike<number>,
  settings: StepSettings = {},
): LearningStep {
  const step = resolveStep(model, settings);
  const { inputs, targets, loss } = lossFor(model, units, truth, step.tolerance);
  if (Number.isNaN(loss)) return { model, loss };
  const workspace = new Workspace(model, 1);
  workspace.examples.inputs.set(inputs);
  workspace.examples.targets.set(targets);
  const learner = new Learner(workspace, model, { ...step, batch: 1 });
  const { network } = learner;
  network.layout.pack("deltas", network.array("deltas"));
  learner.learn(Int32Array.of(0), step.rate);
  const changed = network.layout.unpack(network.array("weights"), network.array("deltas"), {
    isExact: true,
  });
  workspace.close();
  if (changed.every(({ weights }) => weights.every((neuron) => neuron.every(Number.isFinite)))) {
    return { model: { ...model, layers: changed }, loss };
  }
  throw new ReckonError(`Training diverged: at rate ${step.rate} a weight grew past all bounds.`, {
    hint: "Lower the rate, or scale the inputs.",
  });
}

function resolveStep(model: NetworkModel, settings: StepSettings): Required<StepSettings> {
  const { algorithm, layers, output } = model;
  const trainer = TRAINERS[algorithm];
  if (trainer.update !== "online") {
    throw new ReckonError(`${algorithm} learns from batches, not from one example at a time.`, {
      hint: "Go on training it with `train`, giving the model as `from`.",
    });
  }
  checkSettings(settings);
  const widths = widthsOf(layers);
  const shape = {
    task: output.task,
    rows: ASSUMED_ROWS,
    inputs: widths[0],
    outputs: widths[layers.length],
  };
  const usual = trainer.defaults(shape, {});
  const { rate = usual.rate, momentum = usual.momentum, decay = usual.decay } = settings;
  trainer.check?.({ decay }, shape);
  return { rate, momentum, decay, tolerance: settings.tolerance ?? 0 };
}
