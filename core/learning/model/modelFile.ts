import * as z from "zod";
import { placed, ReckonError } from "../../base";
import { columnInfoSchema, preparationSchema } from "../../data";
import type { ForeignFiles } from "../kinds/kind";
import { allAlgorithms, KINDS } from "../kinds/kinds";
import { type Model, scoreNames } from "./model";
import { MOST_TRAININGS } from "./seenRows";

const VERSION = 2 as const;
const RETRAIN = "Use another copy of the file, or train the model again.";

const inputBase = {
  name: z.string(),
  flagged: z.boolean(),
  isForeign: z.boolean().optional(),
  preparation: preparationSchema.optional(),
};
const scaling = { center: z.number(), scale: z.number().positive() };
const distribution = z.object({
  rows: z.int().nonnegative(),
  missing: z.number().min(0).max(1),
  persistence: z.number().min(0).max(1).optional(),
});
const quantiles = z
  .array(z.number())
  .min(1)
  .max(1000)
  .refine((all) => all.every((each, at) => at === 0 || each >= all[at - 1]), "expected to ascend");
const seenRows = z.object({
  salt: z.int32(),
  share: z.number().positive().max(1),
  sizes: z.base64().min(1),
  marks: z.base64(),
  recipe: z.record(z.string(), z.unknown()).optional(),
});

const recordedRows = z.object({
  rows: z.int().nonnegative(),
  sha256: z.string().regex(/^[\da-f]{64}$/),
  isSample: z.boolean().optional(),
});
const figures = z.record(z.string(), z.number()).optional();
const training = z.object({
  data: recordedRows,
  test: recordedRows.optional(),
  settings: z.record(z.string(), z.unknown()),
  continued: z.boolean().optional(),
  judgedOn: z.enum(["holdout", "folds", "test", "none"]),
  figures,
  baseline: figures,
  edited: z.boolean().optional(),
});

const modelSchema = (body: object): z.ZodType<Model> =>
  z.object({
    format: z.literal("reckon-model"),
    // Version 1 differs in its derived columns, which `preparationSchema` brings up to date.
    version: z.literal([1, VERSION]).transform(() => VERSION),
    algorithm: z.enum(allAlgorithms()),
    inputs: z
      .array(
        z.discriminatedUnion("type", [
          z.object({
            ...inputBase,
            ...scaling,
            type: z.enum(["number", "date"]),
            median: z.number(),
            min: z.number(),
            max: z.number(),
            span: z.tuple([z.number(), z.number()]).optional(),
            distribution: distribution.extend({ mean: z.number(), quantiles }).optional(),
          }),
          z.object({
            ...inputBase,
            type: z.literal("category"),
            numeric: z.boolean(),
            categories: z.array(z.string()),
            shares: z.array(z.number().min(0).max(1)),
            distribution: distribution.optional(),
          }),
        ]),
      )
      .min(1),
    ...body,
    output: z.discriminatedUnion("task", [
      z.object({
        task: z.literal("classification"),
        target: z.string(),
        classes: z.union([z.array(z.string()).min(2), z.array(z.number()).min(2)]),
        normalise: z.enum(["softmax", "share"]),
        temperature: z.number().min(0.01).max(100).optional(),
        priors: z.array(z.number().min(1e-12).max(1)).optional(),
        positive: z
          .object({ index: z.int().nonnegative(), cutoff: z.number().min(0).max(1) })
          .optional(),
        costs: z
          .array(z.tuple([z.int().nonnegative(), z.int().nonnegative(), z.number()]))
          .optional(),
      }),
      z.object({
        task: z.literal("regression"),
        targets: z.array(z.object({ name: z.string(), ...scaling })).min(1),
      }),
      z.object({
        task: z.literal("multilabel"),
        labels: z.array(z.string()).min(1),
        threshold: z.array(z.float32()),
      }),
    ]),
    sourceMedians: z.array(z.tuple([z.string(), z.number().or(z.string())])).optional(),
    derivedTargets: z.array(columnInfoSchema).optional(),
    seen: z.array(seenRows).max(MOST_TRAININGS).optional(),
    training: training.optional(),
  });

export function serialiseModel(model: Model): string {
  try {
    return `${JSON.stringify(model)}\n`;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new ReckonError("The model is too large for a file, which holds about 500 MB.", {
      hint: "Train one kind of model alone, or a smaller one.",
    });
  }
}

const foreignTo = (text: string): ForeignFiles | undefined =>
  KINDS.find(({ foreign }) => foreign?.recognises(text))?.foreign;

/** Whether a file that starts with `text` says that it is a model, rather than other JSON or text. */
export function startsAsModel(text: string): boolean {
  return /"format"\s*:\s*"reckon-model"/.test(text) || foreignTo(text) !== undefined;
}

/** Whether `text` is meant as a model file, sound or damaged, rather than as a ruleset. */
export function looksLikeModel(text: string): boolean {
  return /^\s*[{[]/.test(text) || foreignTo(text) !== undefined;
}

/** Reads a model file, Reckon's or another library's. Whatever it returns is safe to predict with. */
export function parseModel(text: string, file?: string): Model {
  const refuse = (reason: string, hint = RETRAIN): never => {
    throw new ReckonError(reason, { file, hint });
  };
  let json: unknown;
  try {
    json = foreignTo(text)?.read(text) ?? JSON.parse(text);
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw placed(error, { file });
    if (looksLikeModel(text)) refuse("The model file is damaged: its JSON is broken or cut short.");
  }
  const header = z.object({
    format: z.literal("reckon-model"),
    version: z.unknown().optional(),
    algorithm: z.unknown().optional(),
  });
  const { success, data } = header.safeParse(json);
  if (!success) {
    refuse(
      "This is not a Reckon model file.",
      "Train a model and save it to get one. LightGBM's text file and XGBoost's JSON serve too.",
    );
  }
  if (typeof data?.version === "number" && data.version > VERSION) {
    refuse(`The model has version ${data.version}, from a newer Reckon.`, "Update Reckon.");
  }
  const kind = KINDS.find(({ algorithms }) => algorithms.includes(data?.algorithm as string));
  const parsed = modelSchema(kind?.body ?? {}).safeParse(json);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    return refuse(`The model file is damaged at ${path.join(".")} (${message}).`);
  }
  const fault = inputFault(parsed.data) ?? kind?.faultIn(parsed.data) ?? outputFault(parsed.data);
  return fault ? refuse(`The model file is damaged: ${fault}.`) : parsed.data;
}

const repeats = (names: readonly string[]): boolean => new Set(names).size < names.length;

function inputFault({ inputs }: Model): string | undefined {
  if (repeats(inputs.map(({ name }) => name))) return "two inputs have one name";
  const unsound = inputs.find(
    (input) =>
      input.type === "category" &&
      (input.shares.length !== input.categories.length || repeats(input.categories)),
  );
  return unsound && `the categories of "${unsound.name}" do not fit together`;
}

function outputFault({ output }: Model): string | undefined {
  const names = scoreNames(output);
  if (repeats(names)) return "two outputs have one name";
  if (output.task === "multilabel" && output.threshold.length !== names.length + 1) {
    return "the threshold does not fit the labels";
  }
  if (output.task !== "classification") return undefined;
  const { normalise, temperature, priors } = output;
  if (normalise === "share" && (temperature ?? priors)) return "shares cannot be calibrated";
  if (priors && priors.length !== names.length) return "the priors do not fit the classes";
  if (output.costs?.some(([actual, predicted]) => Math.max(actual, predicted) >= names.length))
    return "a cost is for a class that does not exist";
  const known = (output.positive?.index ?? 0) < names.length;
  return known ? undefined : "the positive class does not exist";
}
