import { checkWritable } from "../../../../core/data";
import { createPredictor, serialiseModel, startsAsModel } from "../../../../core/learning";
import { predictData } from "../../../../core/usecases";
import { readModel } from "../../../files/readModel";
import { startOf } from "../../../files/startOf";
import { writeTable } from "../../../files/writeTable";
import { writeWhole } from "../../../files/writeWhole";
import { packModel } from "../../../store/models";
import { readToScore } from "../steps/rawRows";
import { type NetworkHandlers, openModel } from "./openModels";
import { score } from "./score";

const SNIFFED_BYTES = 1 << 14;

export const useHandlers = {
  async "networks.predict"({ model: version, values, explained }, context) {
    const { model } = await openModel(context, version);
    const predictor = await context.remember("predictor", version, () => createPredictor(model));
    return {
      ...predictor.predict(values),
      filledIn: predictor.filledIn(values),
      explanation: predictor.explain(values, undefined, explained),
    };
  },

  "networks.score": score,

  async "networks.scoreFile"({ model: version, path, out, reasons, positive }, context) {
    const { model } = await openModel(context, version);
    checkWritable(out);
    const { data, notices } = await readToScore(context, version, model, path);
    const onProgress = (done: number): void => context.progress(done / data.rowCount);
    const scored = predictData(model, data, { reasons, positive, onProgress });
    await writeTable(out, scored.tables());
    return { notices: [...notices, ...scored.notices()] };
  },

  "networks.isModelFile": ({ path }) => isModelFile(path).catch(() => false),

  async "networks.import"({ path, name }, { store }) {
    return store.createItem(
      "model",
      name,
      await packModel(store, { model: await readModel(path) }, "Import"),
    );
  },

  async "networks.save"({ model: version, path }, context) {
    await writeWhole(path, serialiseModel((await openModel(context, version)).model));
  },
} satisfies Partial<NetworkHandlers>;

async function isModelFile(path: string): Promise<boolean> {
  return startsAsModel((await startOf(path, SNIFFED_BYTES)).toString());
}
