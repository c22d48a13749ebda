import type { Dataset } from "../dataset/dataset";
import { fitInputs } from "../dataset/fitInputs";
import type { Details, FitJob, FitOptions } from "../kinds/kind";
import { kindOf } from "../kinds/kinds";
import type { Model, ModelInput } from "../model/model";
import { calibrated } from "./calibration";
import { Pacer } from "./control";
import { type Course, ONE_STEP } from "./course";
import { validationOf } from "./validation";

export function inputsFor({ columns }: Dataset, rows: Int32Array, algorithm: string): ModelInput[] {
  return kindOf(algorithm).fitInputs?.(columns, rows, algorithm) ?? fitInputs(columns, rows);
}

export interface Fitted {
  model: Model;
  course: Course;
  details?: Details;
  heldOutputs?: Float64Array;
}

/** Trains one model, of the recipe's kind. */
export async function fitModel(
  given: Omit<FitJob, "validation">,
  options: FitOptions,
): Promise<Fitted> {
  const job = { ...given, validation: validationOf(given) };
  const { inputs, from } = job;
  const fit = await kindOf(job.recipe.algorithm).fit(job, options);
  // Lets the helpers report back, or the next training would wait for them.
  if (options.recruit) await new Pacer().breathe();
  const { algorithm = job.recipe.algorithm, body, course = ONE_STEP, details, heldOutputs } = fit;
  const model: Model = {
    ...from,
    format: "reckon-model",
    version: 2,
    algorithm,
    inputs,
    ...body,
    output: calibrated(job, fit),
  };
  const coefficients = kindOf(algorithm).coefficients?.(model);
  return {
    model,
    course,
    details: { ...details, ...(coefficients && { coefficients }) },
    heldOutputs,
  };
}
