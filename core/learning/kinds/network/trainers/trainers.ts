import type { Loss } from "../kernels/kernels";
import type { Model } from "../../../model/model";
import { adam } from "./adam";
import { backprop } from "./backprop";
import { bpmll } from "./bpmll";
import type { Algorithm } from "./catalog";
import type { Trainer } from "./trainer";

export const TRAINERS: Record<Algorithm, Trainer> = { adam, backprop, bpmll };

export function lossOf({ algorithm, output }: Pick<Model, "algorithm" | "output">): Loss {
  return TRAINERS[algorithm].output(output.task).loss;
}
