// The parts that training and spiking are made of, grouped so that their short names stay clear.
import { refuseUnknown } from "../../core/base/choices";
import type { DataSet } from "../../core/data/dataSet";
import {
  decodeRow,
  encodeRow,
  type Encoding,
  type EncodingOptions,
  fitEncoding,
} from "../../core/learning/dataset/encoding";
import {
  neuronAt,
  removeConnection,
  resetNetwork,
  resetNeuron,
  restoreConnection,
} from "../../core/learning/kinds/network/inspect/neurons";
import { traceNetwork } from "../../core/learning/kinds/network/inspect/trace";
import { asNetwork, type NetworkModel } from "../../core/learning/kinds/network/layers";
import { createNetwork, learnExample } from "../../core/learning/kinds/network/stepwise";
import type { Model } from "../../core/learning/model/model";
import {
  describeFunction,
  endTime,
  finishedSegments,
  valueAt,
} from "../../core/spiking/piecewiseLinear";
import { useRelaxedSimd } from "../threads/relaxedSimd";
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
  useRelaxedSimd();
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
