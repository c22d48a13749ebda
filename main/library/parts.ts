// The parts that training and spiking are made of, grouped so that their short names stay clear.
import { decodeRow, encodeRow, fitEncoding } from "../../core/data/encoding";
import {
  removeConnection,
  resetNetwork,
  resetNeuron,
  restoreConnection,
} from "../../core/networks/inspect/edits";
import { neuronAt } from "../../core/networks/inspect/neurons";
import { traceNetwork } from "../../core/networks/inspect/trace";
import { createNetwork } from "../../core/networks/stepwise/createNetwork";
import { learnExample } from "../../core/networks/stepwise/learnExample";
import {
  describeFunction,
  endTime,
  finishedSegments,
  valueAt,
} from "../../core/spiking/piecewiseLinear";

/** Turns rows into numbers and back, for a learner of your own. */
export const encoding = { fit: fitEncoding, encodeRow, decodeRow };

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
