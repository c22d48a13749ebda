// A trained model as files: the model file, which every command reads, and the report of its run.
import * as z from "zod";
import { ReckonError } from "../../core/base";
import { parseModel, serialiseModel } from "../../core/learning";
import { readModel } from "../files/readModel";
import { readText } from "../files/readText";
import { storedRunSchema } from "../store/models";
import { checked, jsonText, parseJson } from "./jsonText";
import type { Trained } from "./project";

const TYPED_ARRAYS = { $Float64Array: Float64Array, $Int32Array: Int32Array };

const reportSchema = z.object(storedRunSchema);

/** Both files have the order of keys that reading gives, so opening and writing changes neither. */
export const modelText = ({ model }: Trained): string =>
  jsonText(parseModel(serialiseModel(model)));

export function reportText(trained: Trained): string {
  const stored = JSON.parse(JSON.stringify(trained.run)) as unknown;
  const { run, evaluation } = reportSchema.parse({ run: stored, evaluation: trained.evaluation });
  const plain = JSON.stringify(
    { run: { ...run, keep: undefined }, evaluation },
    (_, part: unknown) =>
      part instanceof Float64Array || part instanceof Int32Array
        ? { [`$${part.constructor.name}`]: [...part] }
        : part,
  );
  return jsonText(JSON.parse(plain));
}

export async function readTrained(modelFile: string, file?: string): Promise<Trained> {
  const model = await readModel(modelFile);
  if (file === undefined) return { model };
  function revive(_: string, part: unknown): unknown {
    if (typeof part !== "object" || part === null) return part;
    const found = Object.entries(TYPED_ARRAYS).find(([key]) => Object.hasOwn(part, key));
    if (!found) return part;
    const list: unknown = Reflect.get(part, found[0]);
    return Array.isArray(list) ? new found[1](list.map((each) => Number(each ?? NaN))) : null;
  }
  const json = parseJson(await readText(file), file, (text) => JSON.parse(text, revive));
  const report = checked(reportSchema, json, file);
  if (!report.run) throw new ReckonError("The report has no run.", { file });
  return { model, ...report } as Trained;
}
