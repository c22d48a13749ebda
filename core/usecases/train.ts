import type { DataSet, Table } from "../data";
import type { PlanRequest, SearchOptions, TrainOptions, TrainResult } from "../learning";
import { findSettings, recordOf, recordRows, sampleForTraining, trainTable } from "../learning";

export interface TrainRequest extends Omit<PlanRequest, "table"> {
  /** Of a data set, only a sample is held in memory. */
  table: Table | DataSet;
  /** Seconds to spend first on finding good settings. */
  search?: number;
}

/** Samples a huge file, searches for settings if asked, and trains and judges a model. */
export async function train(
  { search, table, ...given }: TrainRequest,
  options: TrainOptions & SearchOptions = {},
): Promise<TrainResult> {
  const { notices, ...rows } =
    "blocks" in table ? await sampleForTraining(table, given) : { table, notices: [] };
  const request = { ...given, ...rows };
  const found =
    search === undefined ? undefined : await findSettings({ ...request, seconds: search }, options);
  const { settings } = found ?? request;
  const [recorded, result] = await Promise.all([
    recordRows(request.table, request.test, "blocks" in table || !!request.rest),
    trainTable({ ...request, settings }, options),
  ]);
  const training = recordOf({ rows: recorded, settings, continued: !!request.from }, result);
  return {
    ...result,
    model: { ...result.model, training },
    ...(found && { search: { trials: found.trials.length, isBetter: found.chosen > 0 } }),
    notices: [...notices, ...result.notices],
  };
}
