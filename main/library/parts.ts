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
  removeConnection,
  resetNetwork,
  resetNeuron,
  restoreConnection,
} from "../../core/learning/kinds/network/inspect/edits";
import { neuronAt } from "../../core/learning/kinds/network/inspect/neurons";
import { traceNetwork } from "../../core/learning/kinds/network/inspect/trace";
import { createNetwork } from "../../core/learning/kinds/network/stepwise/createNetwork";
import { learnExample } from "../../core/learning/kinds/network/stepwise/learnExample";
import {
  describeFunction,
  endTime,
  finishedSegments,
  valueAt,
} from "../../core/spiking/piecewiseLinear";
import { type Data, isDataSet, toTable } from "./arguments";

/** Fits to every row of `data`. A data set is read block by block. */
async function fit(data: Data | DataSet, options: EncodingOptions = {}): Promise<Encoding> {
  refuseUnknown(options, ["columns", "scaling"]);
  return fitEncoding(isDataSet(data) ? data : toTable(data), options);
}

/** Turns rows into numbers and back, for a learner of your own. */
export const encoding = { fit, encodeRow, decodeRow };

/** Builds, teaches, reads and edits a model by hand. Each change gives a new model. */
export const network = {
  create: createNetwork,
  learn: learnExample,
  trace: traceNetwork,
  neuronAt,
  removeConnection,
  restoreConnection,
  resetNeuron,
  reset: resetNetwork,
};

/** Reads the piecewise-linear functions that the responses of spiking neurons are made of. */
export const piecewiseLinear = { valueAt, endTime, finishedSegments, describe: describeFunction };
