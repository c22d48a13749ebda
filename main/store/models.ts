import * as z from "zod";
import type { Table } from "../../core/data";
import type { Evaluation, Metrics, Model, Run } from "../../core/learning";
import {
  parseModel,
  splitModel,
  trainingSettingsSchema,
  withColumnsRenamed,
} from "../../core/learning";
import { packContent, readContent } from "./content";
import type { StoreClient } from "./protocol";
import { followColumns, renamesOf } from "./renamesSchema";
import { reportSchema } from "./reportSchema";
import { damagedItem } from "./storeError";
import type { Content } from "./types";

/** An imported model has no run. */
export interface StoredModel {
  model: Model;
  run?: Run;
  evaluation?: Evaluation | null;
}

const dataVersion = z.object({
  item: z.int(),
  version: z.int(),
  name: z.string(),
  createdAt: z.number().optional(),
});
const numbers = z.instanceof(Float64Array);

const runSchema = z.looseObject({
  endedAt: z.number(),
  data: dataVersion,
  test: dataVersion.optional(),
  settings: trainingSettingsSchema,
  report: reportSchema,
});

/** What is kept beside a model. */
export const storedRunSchema = {
  run: runSchema.optional(),
  evaluation: z
    .looseObject({ rows: z.instanceof(Int32Array), truth: numbers, scores: numbers })
    .nullish(),
};

const bodySchema = z.looseObject({ model: z.looseObject({}), ...storedRunSchema });

/** Each field of the model's body goes into chunks, as JSON, so that versions share it. */
export async function packModel(
  store: StoreClient,
  { model, ...rest }: StoredModel,
  note: string,
): Promise<Content> {
  const { frame, body } = splitModel(model);
  const fields = Object.entries(body)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]): [string, Uint8Array] => [
      name,
      new TextEncoder().encode(JSON.stringify(value)),
    ]);
  const content = await packContent(store, {
    model: frame,
    ...Object.fromEntries(fields),
    ...rest,
  });
  const metrics = rest.run?.edited ? undefined : rest.run?.report.metrics;
  const sources = Object.entries({ rows: rest.run?.data, test: rest.run?.test }).flatMap(
    ([role, table]) => (table ? { role, version: table.version } : []),
  );
  return { ...content, note, caption: metrics ? captionOf(metrics) : "", sources };
}

export async function loadStoredModel(store: StoreClient, version: number): Promise<StoredModel> {
  const { data } = bodySchema.safeParse(await readContent(store, version));
  if (!data) throw damagedItem();
  const { model, run, evaluation, ...body } = data;
  const fields = Object.entries(body).map(([name, bytes]) => {
    if (!(bytes instanceof Uint8Array)) throw damagedItem();
    return `,${JSON.stringify(name)}:${new TextDecoder().decode(bytes)}`;
  });
  const file = `${JSON.stringify(model).slice(0, -1)}${fields.join("")}}`;
  return { run, evaluation, model: parseModel(file, "The project's model") } as StoredModel;
}

export async function loadModel(store: StoreClient, version: number): Promise<Model> {
  return (await loadStoredModel(store, version)).model;
}

/** The model, reading by their present names the columns that `table` has renamed. */
export function modelFor(model: Model, table: Table): Model {
  const steps = renamesOf(table);
  if (steps.length === 0) return model;
  const wanted = model.inputs.map(({ name }) => name);
  const present = table.columns.map(({ name }) => name);
  return withColumnsRenamed(model, followColumns(wanted, present, steps));
}

/** Reads neither weights nor scores, unless a long list of the run lies among them. */
export async function loadRun(store: StoreClient, version: number): Promise<Run | undefined> {
  const stored = await store.readVersion(version);
  const isWhole = stored.arrays.every(({ path }) => path[0] !== "run");
  const body = isWhole ? stored.body : await readContent(store, version);
  return z.object({ run: runSchema }).safeParse(body).data?.run as Run | undefined;
}

function captionOf(metrics: Metrics): string {
  if ("accuracy" in metrics) return `${(100 * metrics.accuracy).toFixed(1)}%`;
  return "r2" in metrics ? `R² ${metrics.r2.toFixed(2)}` : `F1 ${metrics.microF1.toFixed(2)}`;
}
