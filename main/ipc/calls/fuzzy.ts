import * as z from "zod";
import type { FuzzyResponse } from "../../../core/usecases";
import { call } from "../define";

export const fuzzyCalls = {
  "fuzzy.response": call({
    text: z.string(),
    block: z.string(),
    output: z.string(),
    axes: z.array(z.string()).min(1).max(2),
    held: z.array(z.tuple([z.string(), z.union([z.number(), z.boolean(), z.string(), z.null()])])),
  }).returns<FuzzyResponse>(),
};
