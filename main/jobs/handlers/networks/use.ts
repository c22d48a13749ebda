import { basename, dirname, join } from "node:path";
import { checkWritable } from "../../../../core/data";
import { createPredictor, serialiseModel, startsAsModel } from "../../../../core/learning";
import { exportModel, predictData } from "../../../../core/usecases";
import { readModel } from "../../../files/readModel";
import { startOf } from "../../../files/startOf";
import { writeTable } from "../../../files/writeTable";
import { writeWhole } from "../../../files/writeWhole";
import { packModel } from "../../../store/models";
import { originOf } from "../data/openTables";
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

  async "networks.snippets"({ model: version, format, name }, context) {
    const { model, run } = await openModel(context, version);
    // The table may have been deleted since.
    const table = run && (await context.store.readVersion(run.data.version).catch(() => undefined));
    const { snippets, notices } = exportModel(model, format, name, originOf(table?.body));
    return { snippets, notices };
  },

  async "networks.export"({ format, path, ...input }, context) {
    const { model } = await openModel(context, input.model);
    const name = basename(path);
    const files =
      format === "model"
        ? [{ name, content: serialiseModel(model) }]
        : exportModel(model, format, name).files;
    for (const file of files) await writeWhole(join(dirname(path), file.name), file.content);
    return files.map((file) => file.name);
  },
} satisfies Partial<NetworkHandlers>;

async function isModelFile(path: string): Promise<boolean> {
  return startsAsModel((await startOf(path, SNIFFED_BYTES)).toString());
}
