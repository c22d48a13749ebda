import * as z from "zod";
import type { Notice } from "../../../core/base";
import type { Example } from "../../../core/rules";
import type {
  Agreement,
  Finding,
  GeneratedCases,
  GuaranteeResult,
  Side,
} from "../../../core/usecases";
import type { Source } from "../../store/types";
import { caseSchema, expressionSchema } from "../debugSchema";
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
  /** `sides` have the inputs that differ as far as each version has them, and an output to explain. */
  "questions.compare": call({ ...runInput, before: z.string(), seconds }).returns<
    Agreement & { sides: Record<Side, { inputs: Example; variable?: string }>; sources: Source[] },
    string
  >(),
  /** Gives only what `cases` lack. */
  "questions.generate": call({ ...runInput, cases: z.array(caseSchema), seconds }).returns<
    GeneratedCases,
    string
  >(),
  "questions.guarantees": call({ ...runInput, seconds }).returns<
    { guarantees: GuaranteeResult[]; notices: Notice[]; sources: Source[] },
    string
  >(),
};
