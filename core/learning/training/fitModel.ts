import type { Dataset } from "../dataset/dataset";
import { fitInputs } from "../dataset/fitInputs";
import type { Details, FitJob, FitOptions } from "../kinds/kind";
import { kindOf } from "../kinds/kinds";
import type { Model, ModelInput } from "../model/model";
import type { Course } from "./course";
import { validationOf } from "./validation";

const ONE_STEP: Course = { history: [], bestEpoch: 0, ending: "finished", rowsPerSecond: 0 };

export function inputsFor({ columns }: Dataset, rows: Int32Array, algorithm: string): ModelInput[] {
  return kindOf(algorithm).fitInputs?.(columns, rows, algorithm) ?? fitInputs(columns, rows);
}

export interface Fitted {
  model: Model;
  course: Course;
  details?: Details;
}

/** Trains one model, of the recipe's kind. */
export async function fitModel(
  given: Omit<FitJob, "validation">,
  options: FitOptions,
): Promise<Fitted> {
  const job = { ...given, validation: validationOf(given) };
  const { inputs, from } = job;
  const { algorithm } = job.recipe;
  const { body, output, course = ONE_STEP, details } = await kindOf(algorithm).fit(job, options);
  const model: Model = {
    ...from,
    format: "reckon-model",
    version: 2,
    algorithm,
    inputs,
    ...body,
    output,
  };
  return { model, course, details };
}
