import * as z from "zod";
import type { Notice } from "../../../core/base";
import { casesSchema } from "../debugSchema";
import { call, id, itemName } from "../define";
import { writablePath } from "../grants";
import { runInput } from "./runs";

/** Each writes an HTML page. */
export const reportCalls = {
  "reports.model": call({ model: id, name: itemName, path: writablePath }).returns(),
  /** Returns what failed, if the run or a case did. */
  "reports.ruleset": call({
    ...runInput,
    cases: z.optional(casesSchema),
    path: writablePath,
  }).returns<Notice[]>(),
};
