import * as z from "zod";
import type { Agreement, Finding } from "../../../core/usecases";
import { expressionSchema } from "../debugSchema";
import { call } from "../define";
import { subjectInput } from "./debug";
import { runInput } from "./runs";

const name = z.string().max(1000);
const seconds = z.number().positive().max(600).optional();

/** Each stays near the rows of the set-up's table, and reports in words what it is doing. */
export const questionCalls = {
  /** With `fixed`, the smallest change to the subject's other inputs; otherwise any inputs. */
  "questions.find": call({
    ...subjectInput,
    goal: z.union([z.strictObject({ rule: name }), z.strictObject({ where: expressionSchema })]),
    fixed: z.array(name).optional(),
    seconds,
  }).returns<Finding, string>(),
  "questions.compare": call({ ...runInput, before: z.string(), seconds }).returns<
    Agreement,
    string
  >(),
};
