// The parts that training and spiking are made of, grouped so that their short names stay clear.
import { refuseUnknown } from "../../core/base";
import type { DataSet } from "../../core/data";
import type { Encoding, EncodingOptions, Model, NetworkModel } from "../../core/learning";
import {
  asNetwork,
  createNetwork,
  decodeRow,
  encodeRow,
  fitEncoding,
  learnExample,
  neuronAt,
  removeConnection,
  resetNetwork,
  resetNeuron,
  restoreConnection,
  traceNetwork,
} from "../../core/learning";
import { describeFunction, endTime, finishedSegments, valueAt } from "../../core/spiking";
import { useFastKernels } from "../threads/fastKernels";
import { checkedModel, type Data, isDataSet, toTable } from "./arguments";

/** Fits to every row of `data`. A data set is read block by block. */
async function fit(data: Data | DataSet, options: EncodingOptions = {}): Promise<Encoding> {
  refuseUnknown(options, ["columns", "scaling"]);
  return fitEncoding(isDataSet(data) ? data : toTable(data), options);
}

/** Turns rows into numbers and back, for a learner of your own. */
export const encoding = { fit, encodeRow, decodeRow };

/** Lets `work` take any model, and refuse one that is no network. */
function onNetwork<Rest extends unknown[], Result>(
  work: (model: NetworkModel, ...rest: Rest) => Result,
): (model: Model, ...rest: Rest) => Result {
  return (model, ...rest) => work(asNetwork(checkedModel(model)), ...rest);
}

const learn: typeof learnExample = (...given) => {
  useFastKernels();
  return learnExample(...given);
};

/** Builds, teaches, reads and edits a network by hand. Each change gives a new model. */
export const network = {
  create: createNetwork,
  learn: onNetwork(learn),
  trace: onNetwork(traceNetwork),
  neuronAt: onNetwork(neuronAt),
  removeConnection: onNetwork(removeConnection),
  restoreConnection: onNetwork(restoreConnection),
  resetNeuron: onNetwork(resetNeuron),
  reset: onNetwork(resetNetwork),
};

/** Reads the piecewise-linear functions that the responses of spiking neurons are made of. */
export const piecewiseLinear = { valueAt, endTime, finishedSegments, describe: describeFunction };
