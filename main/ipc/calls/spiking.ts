import * as z from "zod";
import { patternSchema, patternSetSchema, type Recording } from "../../../core/spiking";
import type { Recall, RowAsSpikes } from "../../../core/usecases";
import { call, id } from "../define";
import { readablePath, writablePath } from "../grants";

const run = { text: z.string(), until: z.number().nonnegative() };
/** `model` and `table` are versions. */
const modelRow = { model: id, table: id, row: z.int().nonnegative() };

export const spikingCalls = {
  "spiking.record": call({ ...run, watch: z.string().optional() }).returns<Recording>(),
  "spiking.writeSpikes": call({ ...run, path: writablePath }).returns(),
  "spiking.brianScript": call(run).returns<string>(),
  "spiking.isNetworkFile": call({ path: readablePath }).returns<boolean>(),
  /** The item that the model was trained on. */
  "spiking.trainingTable": call({ model: id }).returns<number | undefined>(),
  "spiking.runRow": call({ ...modelRow, watch: z.int().optional() }).returns<
    RowAsSpikes & { rowCount: number }
  >(),
  "spiking.writeRowSpikes": call({ ...modelRow, path: writablePath }).returns(),
  "spiking.recall": call({
    stored: patternSetSchema,
    cue: patternSchema,
    noise: z.number().min(0).max(1),
    seed: z.int(),
  }).returns<Recall>(),
};
